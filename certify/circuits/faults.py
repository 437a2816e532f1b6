"""The faults of a circuit or an error model, and the doubts about its distance. This asks Stim, and never loads it."""

import re
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from typing import Any, NamedTuple, cast

from certify.algebra.words import Matrix
from certify.circuits.printed_models import faults_of
from certify.codes.error_model import ErrorModel
from certify.errors import InputError

# Earlier releases name the wrong Pauli when they explain a fault.
OLDEST_STIM = (1, 16)
_NEEDED = ".".join(map(str, OLDEST_STIM))
# It is left out of an install on ARM Linux, where it has no wheel.
_ADVICE = f'run `pip install "stim>={_NEEDED}"`, which on ARM Linux or with musl needs a C++ compiler'
_NO_STIM = f"reading a circuit needs Stim, which is not installed: {_ADVICE}"
_MOST_NAMED = 8

Explanation = dict[str, Any]


class Analysis(NamedTuple):
    model: str
    """As Stim prints it, without tags."""
    detectors: int
    observables: int
    circuit: str | None = None
    doubts: tuple[str, ...] = ()


class Examination(NamedTuple):
    notes: dict[str, Any]
    """For the certificate. It is empty if no fault has a known place."""
    doubts: tuple[str, ...]


def read_text(text: str, is_circuit: bool) -> tuple[ErrorModel, tuple[str, ...]]:
    """The text of a `.stim` or `.dem` file."""
    return _model_and_doubts(_ask_stim("analyse_text", text, is_circuit))


def read_object(value: Any) -> tuple[ErrorModel, tuple[str, ...]]:
    """A `stim.Circuit` or a `stim.DetectorErrorModel`."""
    require_recent(sys.modules["stim"])
    printed = str(value.without_tags())
    if type(value).__name__ == "Circuit":
        return _model_and_doubts(_ask_stim("analyse_printed", printed))
    return _model_and_doubts(Analysis(printed, value.num_detectors, value.num_observables))


def examine_witness(circuit: str, flips: Sequence[str], wants_places: bool) -> Examination:
    """`circuit` is that of an `ErrorModel`. No proof rests on the answer."""
    return cast(Examination, _ask_stim("examine_witness", circuit, flips, wants_places))


def quiet_observables(faults: Matrix, detectors: int, observables: int) -> tuple[str, ...]:
    """The warning, if one is due."""
    flipped = {entry for fault in faults if fault[-1] >= detectors for entry in fault}
    quiet = [f"L{index}" for index in range(observables) if detectors + index not in flipped]
    named = ", ".join(quiet[:_MOST_NAMED]) + f" and {len(quiet) - _MOST_NAMED:,} more" * (len(quiet) > _MOST_NAMED)
    subject, pronoun = ("observable", "it") if len(quiet) == 1 else ("observables", "them")
    return (f"no fault flips the {subject} {named}, so the distance says nothing of {pronoun}",) * bool(quiet)


def require_installed() -> None:
    """For a job that needs Stim only after long work."""
    if find_spec("stim") is None:
        raise InputError(_NO_STIM)


def require_recent(stim: Any) -> None:
    if tuple(map(int, re.findall(r"\d+", stim.__version__)[:2])) < OLDEST_STIM:
        raise InputError(f"reading a circuit needs Stim {_NEEDED}, and this is {stim.__version__}: {_ADVICE}")


def _model_and_doubts(analysis: Analysis) -> tuple[ErrorModel, tuple[str, ...]]:
    printed, detectors, observables, circuit, doubts = analysis
    name = "error model" if circuit is None else "circuit"
    faults = faults_of(printed, detectors, observables)
    if not observables:
        line = "a target such as L0" if circuit is None else "an OBSERVABLE_INCLUDE instruction"
        raise InputError(f"the {name} has no observable, so it has no distance; an observable is declared by {line}")
    if not faults:
        raise InputError(
            f"the {name} has no noise that flips a detector or an observable, so it has no distance"
            + ("" if circuit is None else "; add noise channels such as DEPOLARIZE1(0.001)")
        )
    if all(fault[-1] < detectors for fault in faults):
        raise InputError(f"no fault of the {name} flips an observable, so it has no distance")
    if circuit is None and "error(0.5) D" in printed:
        doubts += (
            "some errors have probability 0.5, which is how Stim writes gauge detectors; they count as faults, "
            "though a gauge costs nothing, so the true distance may be lower",
        )
    doubts += quiet_observables(faults, detectors, observables)
    return ErrorModel(detectors, observables, faults, circuit), doubts


def _ask_stim(function: str, *arguments: Any) -> Any:
    from certify.runtime.processes import call_in_child

    try:
        return call_in_child("certify.circuits.stim_child", function, *arguments)
    except ModuleNotFoundError as error:
        if error.name != "stim":
            raise
        raise InputError(_NO_STIM) from None
