"""The warnings that go with a true certificate, because its input may not mean what a reader takes it to."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from certify.verifier import Verdict

MOST_NOTED = 20
LONGEST_NOTED = 500


def strict_refusal(doubts: Sequence[str]) -> str:
    return f"the reading is doubtful, which --strict refuses: {'; '.join(doubts)}"


def noted_doubts(document: Mapping[str, Any]) -> tuple[str, ...]:
    """Those that the prover wrote down. Anyone can edit a certificate's notes, so they may hold anything."""
    noted = document.get("notes", {}).get("warnings")
    texts = [text for text in noted if isinstance(text, str)] if isinstance(noted, list) else []
    return tuple(text[:LONGEST_NOTED] for text in texts[:MOST_NOTED])


def doubts_in(document: Mapping[str, Any], known: Sequence[str] = ()) -> tuple[str, ...]:
    """What the certificate's own faults show, and what its notes say beyond that and the known doubts."""
    from certify.verifier.verify import without_success_word

    shown: tuple[str, ...] = ()
    if document.get("kind") == "circuit":
        from certify.circuits.faults import quiet_observables

        code = document["code"]
        shown = quiet_observables(code["faults"], code["detectors"], code["observables"])
    noted = (text for text in noted_doubts(document) if text not in (*shown, *known))
    return (*shown, *(f"the certificate's notes say: {without_success_word(ascii(text)[1:-1])}" for text in noted))


def with_doubts(verdict: Verdict, of_reading: Sequence[str], circuit: str | None, strict: bool) -> Verdict:
    """Adds to the verifier's warnings. Given the circuit, this examines the witness anew, and needs no notes."""
    from certify.verifier.verify import Verdict

    doubts = list(of_reading)
    if verdict.kind == "circuit" and circuit is None:
        doubts += doubts_in(verdict.document, verdict.warnings)
    elif verdict.kind == "circuit" and circuit is not None:
        from certify.circuits.faults import examine_witness
        from certify.codes.error_model import format_fault

        code, witness = verdict.document["code"], verdict.document["distance"]["witness"]
        flips = [format_fault(code["faults"][column], code["detectors"]) for column in witness]
        doubts += examine_witness(circuit, flips, wants_places=False).doubts
    if not verdict or not doubts:
        return verdict
    if strict:
        return Verdict("unreadable", strict_refusal(doubts))
    return replace(verdict, warnings=tuple(dict.fromkeys([*verdict.warnings, *doubts])))
