"""From a certificate's file to a theorem's."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from ...errors import InputError
from ...files import atomic_writer, check_writable
from ...verifier import read_certificate
from ...verifier.verify import Failure, Verdict
from .file import plan_theorem
from .plans import TooLarge


def export_theorem(certificate: str, output: Path, verify: Callable[[str], Verdict]) -> None:
    """The size is judged first, since a certificate that is too large may also take long to verify."""
    check_writable(output)
    try:
        document = read_certificate(certificate)
    except Failure as failure:
        raise InputError(
            f"a theorem is made from a certificate, and {certificate} is not one ({failure}); run `certify prove` first"
        ) from None
    if "claims" in document:
        names = ", ".join(claim["claim"] for claim in document["claims"])
        raise InputError(
            f"an exported theorem states only the code and its distance, and {certificate} claims more ({names}); "
            "`certify verify --formal` checks all of it in Lean, or prove the input again without those claims "
            "and export that"
        )
    try:
        plan = plan_theorem(document)
    except (Failure, ValueError) as failure:
        raise InputError(f"{certificate} does not hold: {failure}") from None
    except TooLarge as need:
        raise InputError(
            f"{certificate} is too large for Lean's kernel: it would take {need}; "
            "`certify verify --formal` checks it with the compiled checker that is proved in Lean"
        ) from None
    if not (verdict := verify(certificate)):
        raise InputError(f"{certificate}: {verdict}")
    with atomic_writer(output) as file:
        for paragraph in plan.lemmas():
            file.write(f"{paragraph}\n\n".encode())
