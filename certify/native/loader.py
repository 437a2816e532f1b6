"""Loads the C libraries, each in its fastest build for this processor. Calls into them release the interpreter lock.

setup.py compiles a library `name` to `_name_portable.so` in this folder, and some also to `_name_avx2.so` and so on.
"""

import ctypes
import os
from functools import cache

from certify.errors import InputError

INSTRUCTION_SETS = ("portable", "neon", "avx2", "avx512")
"""Of those that one processor runs, the later are the faster."""
_FOLDER = os.path.dirname(__file__)
_REBUILD = "install the package again, with `pip install .` in a clone"


class Library:
    """`structures` gives the mirror of each structure that the C marks as MIRRORED_IN_PYTHON."""

    def __init__(self, name: str, **structures: type[ctypes.Structure]) -> None:
        self._name = name
        self._structures = structures
        self._builds: dict[str, ctypes.CDLL] = {}

    def load(self, widest: str | None = None) -> ctypes.CDLL:
        """The fastest build that is allowed, and is no wider than the instruction set `widest`."""
        allowed = allowed_instruction_sets()
        limit = widest if widest in allowed else allowed[-1]
        if limit not in self._builds:
            self._builds[limit] = self._open(allowed[: allowed.index(limit) + 1])
        return self._builds[limit]

    def _open(self, instruction_sets: tuple[str, ...]) -> ctypes.CDLL:
        paths = (os.path.join(_FOLDER, f"_{self._name}_{each}.so") for each in reversed(instruction_sets))
        path = next(filter(os.path.exists, paths), None)
        if path is None:
            raise InputError(f"the C library `{self._name}` has not been compiled: {_REBUILD}")
        try:
            library = ctypes.CDLL(path)
        except OSError as error:
            raise InputError(f"cannot load the C library `{self._name}` ({error}): {_REBUILD}") from None
        for name, mirror in self._structures.items():
            if _size_of(name, library) != ctypes.sizeof(mirror):
                raise InputError(f"{path} was compiled from other source, since its `{name}` differs: {_REBUILD}")
        return library


def _size_of(structure: str, library: ctypes.CDLL) -> int | None:
    try:
        return ctypes.c_size_t.in_dll(library, f"size_of_{structure}").value
    except ValueError:
        return None


@cache
def supported_instruction_sets() -> tuple[str, ...]:
    cpu = Library("cpu")._open(("portable",))
    return tuple(name for name in INSTRUCTION_SETS if getattr(cpu, f"runs_{name}")())


def allowed_instruction_sets() -> tuple[str, ...]:
    """Those that are supported, up to the one that CERTIFY_INSTRUCTIONS names."""
    supported = supported_instruction_sets()
    wanted = os.environ.get("CERTIFY_INSTRUCTIONS") or supported[-1]
    if wanted not in supported:
        raise InputError(f"CERTIFY_INSTRUCTIONS is {wanted!r}, but this CPU offers only {', '.join(supported)}")
    return supported[: supported.index(wanted) + 1]
