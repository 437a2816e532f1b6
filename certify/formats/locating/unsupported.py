"""Files that people bring and that hold no code we can read. Each is named, with what to do about it."""

import re

from certify.errors import InputError

_PICKLE = "the file is a Python pickle, which is never loaded because it can run code: save it with numpy.savez"
_ARCHIVE = "the file is compressed in a way that is not supported: unpack it first"
_SIGNATURES = {
    **{bytes([0x80, protocol]): _PICKLE for protocol in range(2, 6)},
    b"MATLAB 7": "MATLAB's -v7.3 files are not supported: save with save('code.mat', 'hx', 'hz', '-v7')",
    b"\x89HDF": "HDF5 files are not supported: write each matrix as CSV or Matrix Market",
    b"\xd0\xcf\x11\xe0": "spreadsheets are not supported: save each matrix as CSV",
    b"BZh9": _ARCHIVE,
    b"\xfd7zXZ": _ARCHIVE,
    b"\x28\xb5\x2f\xfd": _ARCHIVE,
    b"version https://git-lfs": "the file is only a Git LFS pointer: run `git lfs pull` to get its content",
}
_QASM = re.compile(r"^[ \t]*OPENQASM \d", re.MULTILINE)


def refuse_binary(head: bytes) -> None:
    for signature, reason in _SIGNATURES.items():
        if head.startswith(signature):
            raise InputError(reason)


def refuse_text(text: str) -> None:
    if _QASM.search(text, 0, 1 << 14):
        raise InputError(
            "the file is an OpenQASM circuit, which names no noise, detectors or observables, and so has no distance: "
            "give a Stim circuit, or the checks of the code"
        )
