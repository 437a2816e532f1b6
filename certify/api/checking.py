"""`verify` and its kin. Nothing of the prover is imported unless a code has to be read."""

from __future__ import annotations

import json
import math
import numbers
import os
import time
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

from certify import verifier
from certify.api.arguments import holds_supports, require_count, require_seconds, source_of
from certify.errors import Abandoned, InputError
from certify.interval import Distance, Interval
from certify.verifier.verify import Code, Failure, OnClaims, Run, all_cores, is_model_file
from certify.verifier.verify import verify as verify_in_run

if TYPE_CHECKING:
    from certify.files import PathLike
    from certify.prover.certificate import Certificate


@dataclass(frozen=True)
class Verdict(verifier.Verdict):
    """True only if `status` is "verified". Otherwise `reason` says why not, and no claim is set.

    It has the sizes, distance and claims that a `Certificate` has, and `sha256`, `basis_weight`, `check_weight`,
    `girth`, `symbol_girth`, `basis_from_cofactors`, `logged_nodes`, `replayed_nodes`, `contradictions`, `warnings`,
    `formal` and `formal_claim`. Without a cycle a girth is `math.inf`. `to_json()` is what `verify --json` prints.
    """

    # The verifier shares no code with the prover, so its own bounds are another class.
    distance: Distance | None = None  # type: ignore[assignment]
    width: Interval | None = None  # type: ignore[assignment]
    logical_class: Interval | None = None  # type: ignore[assignment]
    flipping: Interval | None = None  # type: ignore[assignment]

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        from certify.display import card

        if not self:
            is_open = self.status == "incomplete"
            return card(self.status, "Nothing is established", [self.reason or ""], "open" if is_open else "bad")
        headline, *lines = str(self).split("\n  ")
        is_clean = not self.warnings and not self.contradictions
        return card(self.status, headline.removeprefix("verified: "), lines, "good" if is_clean else "open")


_OUT_OF_TIME = Verdict("incomplete", "the time limit was reached")


def verify(
    certificate: Certificate | PathLike | Mapping[str, Any],
    *,
    code: Any = None,
    expect: str | list[str] | None = None,
    jobs: int | None = None,
    time_limit: float | None = None,
    pure: bool = False,
    replay: bool = True,
    form: str | None = None,
    repeated: str | None = None,
    formal: bool = False,
    strict: bool = False,
) -> Verdict:
    """Checks every claim of a `Certificate`, of a file, or of the `dict` of one, and returns a `Verdict`.

    A bad certificate gives a verdict too, never an exception.

    - `code`, `form`, `repeated`: what it must be about. Give two matrices as a pair.
    - `expect`: what it must prove, such as "[[448,112,18]]" or ["d>=10", "basis<=27"].
    - `strict`: a warning, or a contradiction of the code's file, is a failure.
    - `pure`: run no compiled code. `replay=False`: accept only a complete log.
    - `formal`: the checker that is proved in Lean must accept too. Without Lean, this raises `InputError`.
    - `jobs`, `time_limit`: as for `prove`.
    """
    require_count("jobs", jobs)
    if not isinstance(time_limit, numbers.Real):  # A limit that has run out gives a verdict.
        require_seconds(time_limit)
    claims = [] if expect is None else expect if isinstance(expect, list) else [expect]
    if not all(isinstance(claim, str) for claim in claims):
        raise InputError(f'expect must be text such as "[[144,12,12]]" or "d=12", not {expect!r}')
    if formal and pure:
        raise InputError("formal runs compiled code, which pure forbids")
    began = time.monotonic()
    given = circuit = None
    if code is not None:
        try:
            with _stopping_stim(began, time_limit):
                given, circuit = _given(code, form, repeated)
        except Abandoned:
            return _OUT_OF_TIME

    def check(path: PathLike) -> Verdict:
        run = Run(jobs or all_cores(), time_limit, None if pure else verifier.compiled_library(), replay)

        def check_ordinarily(on_claims: OnClaims | None) -> verifier.Verdict:
            return verify_in_run(path, run, given, expect, strict, on_claims)

        verdict = _check_formally(path, check_ordinarily, run) if formal else check_ordinarily(None)
        if verdict.kind != "circuit":
            return _public(verdict)
        from certify.doubts import with_doubts

        try:
            with _stopping_stim(began, time_limit):
                return _public(with_doubts(verdict, (), circuit, strict))
        except Abandoned:
            return _OUT_OF_TIME

    if isinstance(certificate, str | bytes | os.PathLike):
        return check(os.fsdecode(certificate))
    from tempfile import TemporaryDirectory

    with TemporaryDirectory() as folder:
        path = os.path.join(folder, "certificate.json")
        write_certificate(certificate, path)
        return check(path)


def verify_file(
    path: PathLike,
    *,
    code: Any = None,
    expect: str | list[str] | None = None,
    jobs: int | None = None,
    time_limit: float | None = None,
    pure: bool = False,
    replay: bool = True,
    strict: bool = False,
) -> Verdict:
    """`verify`, for a file."""
    return verify(
        path, code=code, expect=expect, jobs=jobs, time_limit=time_limit, pure=pure, replay=replay, strict=strict
    )


def load(path: PathLike) -> Certificate:
    """Reads a saved certificate, and checks only its shape.

    Its `complete` says whether the distance is exact, and with it any class, flipping weight or count.
    """
    from certify.prover.stored import load_certificate

    if not isinstance(path, str | os.PathLike):
        raise InputError(f"load takes the path of a certificate, not a {type(path).__name__}")
    return load_certificate(path)


def _stopping_stim(began: float, time_limit: float | None) -> AbstractContextManager[None]:
    from certify.runtime.overruns import Overrun, giving_up_when

    return giving_up_when(Overrun(math.inf if time_limit is None else began + time_limit))


def _check_formally(
    path: PathLike, check_ordinarily: Callable[[OnClaims], verifier.Verdict], run: Run
) -> verifier.Verdict:
    from certify.formal.checker import verify_formally
    from certify.formal.toolchain import build_checker

    try:
        program = run.supervise(build_checker)
    except Failure as failure:
        return verifier.Verdict(failure.status, str(failure))
    return verify_formally(check_ordinarily, os.fspath(path), program, run)


def write_certificate(certificate: object, path: str) -> None:
    from certify.files import write_atomically
    from certify.prover.certificate import Certificate

    if isinstance(certificate, Certificate):
        certificate.save(path)
    elif isinstance(certificate, Mapping):
        try:
            text = json.dumps(dict(certificate))
        except (TypeError, ValueError) as error:
            raise InputError(f"the certificate is not JSON: {error}") from None
        write_atomically(path, text)
    else:
        raise InputError(f"verify takes a Certificate, a path or a dict, not a {type(certificate).__name__}")


def _given(code: Any, form: str | None, repeated: str | None) -> tuple[Any, str | None]:
    """What the verifier takes as a code, and the circuit if it is one."""
    if holds_supports(code):
        return Code(code.n, code.hx, code.hz), None
    if form is None and isinstance(code, str | os.PathLike) and is_model_file(code):
        return code, None  # The verifier reads it, so that Stim need not be trusted.
    from certify.prover.given import given_code

    source = source_of(code, None, form, repeated)
    return given_code(source), getattr(source.code, "circuit", None)


def _public(verdict: verifier.Verdict) -> Verdict:
    found = {field.name: getattr(verdict, field.name) for field in fields(verdict)}
    if (bounds := verdict.distance) is not None:
        sides = [Interval(side.lower, side.upper) for side in (bounds.x, bounds.z) if side]
        found["distance"] = Distance(bounds.lower, bounds.upper, *sides)
    for name in ("width", "logical_class", "flipping"):
        if found[name] is not None:
            found[name] = Interval(found[name].lower, found[name].upper)
    return Verdict(**found)
