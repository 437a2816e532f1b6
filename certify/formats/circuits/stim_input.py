"""The door for Stim's circuits and detector error models, as text or as Python objects. Stim is imported on use."""

import re
from typing import Any

from certify.codes.error_model import ErrorModel
from certify.errors import InputError
from certify.formats.circuits import stim_circuits, stim_models

SUFFIXES = (".stim", ".dem")
MAX_NESTING = 64
# Earlier releases name the wrong Pauli when they explain a fault.
OLDEST_STIM = (1, 16)

_TAG = r"(?:\[[^\]\n]*\])?"
_MODEL_LINE = re.compile(
    rf"^[ \t]*(?:error{_TAG}\(|shift_detectors\b|logical_observable\b|detector{_TAG}(?:\([^)\n]*\))?[ \t]+D\d)",
    re.MULTILINE | re.IGNORECASE,
)
_CIRCUIT_LINE = re.compile(
    r"^[ \t]*(?:(?:DETECTOR|OBSERVABLE_INCLUDE|QUBIT_COORDS|DEPOLARIZE[12]|[XYZ]_ERROR)[\[(]|DETECTOR[ \t]+rec\["
    r"|TICK[ \t]*$|(?:CX|CNOT|CZ|M|MR|MZ|MX|R|RX)(?:[ \t]+\d+)+[ \t]*$|MPP[ \t]+[XYZ]\d)",
    re.MULTILINE,
)
# Text that follows a carriage return, or one of Unicode's line breaks in UTF-8, within what Stim takes for a comment.
_HIDDEN_LINE = re.compile(rb"^[^#\n]*#.*?(?:\r|\xc2\x85|\xe2\x80[\xa8\xa9])[ \t]*\S", re.MULTILINE)
_HEAD_CHARACTERS = 1 << 16
_BRACE_OR_TEXT = re.compile(r"[{}]|#.*|\[[^\]\n]*")


def recognises(text: str, suffix: str) -> bool:
    if suffix in SUFFIXES:
        return True
    return any(pattern.search(text, 0, _HEAD_CHARACTERS) for pattern in (_MODEL_LINE, _CIRCUIT_LINE))


def refuse_hidden_lines(data: bytes) -> None:
    """Stim ends a comment only at a line feed. A file that has none is plainly saved with another line ending."""
    if b"\n" in data.rstrip() and (hidden := _HIDDEN_LINE.search(data)):
        number = data.count(b"\n", 0, hidden.start()) + 1
        raise InputError(
            f"line {number}: a comment ends in a line break that Stim reads on past; save the file with LF"
        )


def is_stim_object(value: object) -> bool:
    kind = type(value)
    return kind.__module__.partition(".")[0] == "stim" and kind.__name__ in ("Circuit", "DetectorErrorModel")


def read_text(text: str) -> ErrorModel:
    """The text of a `.stim` or `.dem` file. Its content shows which."""
    return read_object(parse(text))


def read_object(value: Any) -> ErrorModel:
    """A `stim.Circuit` or a `stim.DetectorErrorModel`."""
    stim = _import_stim()
    is_circuit = isinstance(value, stim.Circuit)
    name = "circuit" if is_circuit else "error model"
    model = stim_circuits.analyse(value) if is_circuit else value
    faults = stim_models.faults_of(model)
    if not model.num_observables:
        line = "an OBSERVABLE_INCLUDE instruction" if is_circuit else "a target such as L0"
        raise InputError(f"the {name} has no observable, so it has no distance; an observable is declared by {line}")
    if not faults:
        raise InputError(
            f"the {name} has no noise that flips a detector or an observable, so it has no distance"
            + ("; add noise channels such as DEPOLARIZE1(0.001)" if is_circuit else "")
        )
    detectors = model.num_detectors
    if all(fault[-1] < detectors for fault in faults):
        raise InputError(f"no fault of the {name} flips an observable, so it has no distance")
    return ErrorModel(detectors, model.num_observables, faults, value.copy())


def parse(text: str) -> Any:
    """The `stim.Circuit` or `stim.DetectorErrorModel` that the text spells."""
    stim = _import_stim()
    if "\0" in text:
        raise InputError("the text holds a null character, after which Stim would read nothing")
    _check_nesting(text)
    parser = stim.DetectorErrorModel if _MODEL_LINE.search(text) else stim.Circuit
    try:
        parsed = parser(text + "\n")
    except (ValueError, IndexError) as error:
        raise InputError(f"{_place_of_error(parser, text)}Stim cannot read this: {_first_line(error)}") from None
    if not len(parsed):
        raise InputError("the file is empty, or holds only comments")
    return parsed


def _import_stim() -> Any:
    """It is left out of an install on ARM Linux, where it has no wheel."""
    needed = ".".join(map(str, OLDEST_STIM))
    advice = f'run `pip install "stim>={needed}"`, which on ARM Linux or with musl needs a C++ compiler'
    try:
        import stim
    except ImportError:
        raise InputError(f"reading a circuit needs Stim, which is not installed: {advice}") from None
    if tuple(map(int, re.findall(r"\d+", stim.__version__)[:2])) < OLDEST_STIM:
        raise InputError(f"reading a circuit needs Stim {needed}, and this is {stim.__version__}: {advice}")
    return stim


def _check_nesting(text: str) -> None:
    """Stim's parser is recursive, and would overflow its stack."""
    if text.count("{") <= MAX_NESTING:
        return
    depth = 0
    for match in _BRACE_OR_TEXT.finditer(text):
        depth += {"{": 1, "}": -1}.get(match.group(), 0)
        if depth > MAX_NESTING:
            raise InputError(f"repeat blocks are nested more than {MAX_NESTING} deep, which is the limit")


def _first_line(error: Exception) -> str:
    line = str(error).partition("\n")[0][:200]
    return "".join(character if character.isprintable() else "?" for character in line)


def _place_of_error(parser: Any, text: str) -> str:
    """Stim's messages name no line, so look for one that it refuses alone."""
    for number, line in enumerate(text.split("\n"), start=1):
        braces = _BRACE_OR_TEXT.findall(line)
        if "}" in braces:
            continue
        try:
            parser(line + "\n" + "}\n" * braces.count("{"))
        except (ValueError, IndexError):
            return f"line {number}: "
    return ""
