"""The loader picks a build, and refuses one that does not match the Python beside it."""

import ctypes
import re
from importlib import import_module
from pathlib import Path

import pytest

import certify
from certify.distance.symmetry.refinement import _Graph
from certify.native import loader
from certify.native.loader import Library, supported_instruction_sets

PACKAGE = Path(certify.__file__).parent


def build_of(library):
    return Path(library._name).stem.rpartition("_")[2]


def test_each_instruction_set_has_its_build_of_the_search(monkeypatch):
    search = Library("search")
    monkeypatch.delenv("CERTIFY_INSTRUCTIONS", raising=False)
    assert build_of(search.load()) == supported_instruction_sets()[-1]
    assert build_of(search.load(widest="portable")) == "portable"
    for instructions in supported_instruction_sets():
        monkeypatch.setenv("CERTIFY_INSTRUCTIONS", instructions)
        assert build_of(search.load()) == build_of(search.load(widest="avx512")) == instructions
        assert build_of(Library("refinement").load()) == "portable"


def test_a_structure_of_another_size_is_refused():
    class Longer(_Graph):
        _fields_ = (("added", ctypes.c_int32),)

    assert Library("refinement", Graph=_Graph).load().find_small_symmetries
    for structures in ({"Graph": Longer}, {"Renamed": _Graph}):
        with pytest.raises(certify.InputError, match=r"compiled from other source.*install the package again"):
            Library("refinement", **structures).load()


def test_a_missing_or_damaged_library_is_named(tmp_path, monkeypatch):
    supported_instruction_sets()
    monkeypatch.setattr(loader, "_FOLDER", str(tmp_path))
    with pytest.raises(certify.InputError, match="`search` has not been compiled"):
        Library("search").load()
    (tmp_path / "_search_portable.so").write_text("half a download")
    with pytest.raises(certify.InputError, match="cannot load the C library `search`"):
        Library("search").load()


def test_every_mirrored_structure_is_checked():
    """Each one that a module passes to C itself. `_Lists` is only a part of others."""
    checked, declared = set(), set()
    for path in PACKAGE.rglob("*.py"):
        if "verifier" not in path.parts and re.search(r"= Library\(|\(ctypes\.Structure\)", path.read_text()):
            name = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
            for value in vars(import_module(name)).values():
                if isinstance(value, Library):
                    value.load()
                    checked.update(value._structures.values())
                elif isinstance(value, type) and issubclass(value, ctypes.Structure):
                    declared.add(value)
    assert {structure.__name__ for structure in declared - checked} == {"_Lists"}
