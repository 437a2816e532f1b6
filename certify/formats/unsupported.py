"""Files that people bring and that hold no code we can read. Each is named, with what to do about it."""

import re

from certify.errors import InputError

_PICKLE = "the file is a Python pickle, which is never loaded because it can run code: save it with numpy.savez"
_MATLAB = "MATLAB and HDF5 files are not supported: write each matrix as CSV or Matrix Market"
_ARCHIVE = "the file is compressed in a way that is not supported: unpack it first"
_SIGNATURES = {
    **{bytes([0x80, protocol]): _PICKLE for protocol in range(2, 6)},
    b"MATLAB 5": _MATLAB,
    b"MATLAB 7": _MATLAB,
    b"\x89HDF": _MATLAB,
    b"\xd0\xcf\x11\xe0": "spreadsheets are not supported: save each matrix as CSV",
    b"BZh9": _ARCHIVE,
    b"\xfd7zXZ": _ARCHIVE,
    b"\x28\xb5\x2f\xfd": _ARCHIVE,
    b"version https://git-lfs": "the file is only a Git LFS pointer: run `git lfs pull` to get its content",
}
_STIM_ERROR_MODEL = re.compile(
    r"^[ \t]*(?:error(?:\[.*\])?\([\d.e+-]+\)|detector\S*(?:, \S+)*)[ \t]+[DL]\d", re.MULTILINE
)
_STIM_CIRCUIT = re.compile(
    r"^[ \t]*(?:TICK[ \t]*$|(?:QUBIT_COORDS|DETECTOR|OBSERVABLE_INCLUDE|DEPOLARIZE[12]|[XYZ]_ERROR)[ (]"
    r"|(?:CX|CZ|CNOT|M|MR|MX|R|RX)(?: \d+)+[ \t]*$|MPP [XYZ]\d)",
    re.MULTILINE,
)


def refuse_binary(head: bytes) -> None:
    for signature, reason in _SIGNATURES.items():
        if head.startswith(signature):
            raise InputError(reason)


def refuse_stim(text: str, suffix: str) -> None:
    head = text[:65_536]
    for kind, pattern, extension in (
        ("detector error model", _STIM_ERROR_MODEL, ".dem"),
        ("circuit", _STIM_CIRCUIT, ".stim"),
    ):
        if suffix == extension or pattern.search(head):
            raise InputError(f"this is a Stim {kind}, which is not supported: give the code's checks, H_X and H_Z")
