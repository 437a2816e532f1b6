"""The door for Stim's circuits and detector error models, as text or as Python objects."""

import re
from typing import Any

from certify.errors import InputError
from certify.formats.source import Source

SUFFIXES = (".stim", ".dem")

_TAG = r"(?:\[[^\]\n]*\])?"
_MODEL_LINE = re.compile(
    rf"^[ \t}}]*(?:repeat{_TAG}[ \t]+\d+[ \t]*\{{[ \t]*)*+"
    rf"(?:error{_TAG}\(|shift_detectors\b|logical_observable\b|detector{_TAG}(?:\([^)\n]*\))?[ \t]+D\d)",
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
_REPR = re.compile(
    r"""(\s*(?:\w+ *= *)?stim\.(?:Circuit|DetectorErrorModel)\(\s*)('{3}|"{3})(.*)\2\s*\)\s*""", re.DOTALL
)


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


def read_text(text: str, name: str) -> Source:
    """The text of a `.stim` or `.dem` file, or the `repr` of either object. Its content shows which."""
    from certify.circuits import faults

    if wrapped := _REPR.fullmatch(text):
        text = "\n" * wrapped[1].count("\n") + wrapped[3]
    model, doubts = faults.read_text(text, is_circuit=not _MODEL_LINE.search(text))
    return Source(name, model, warnings=doubts)


def read_object(value: Any) -> Source:
    from certify.circuits import faults

    model, doubts = faults.read_object(value)
    return Source("circuit", model, warnings=doubts)
