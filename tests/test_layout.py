"""Imports point down the list in CONTRIBUTING.md."""

import ast
from collections import Counter
from pathlib import Path

import pytest

import certify

PACKAGE = Path(certify.__file__).parent
LAYERS = [
    {"__main__"},
    {"cli"},
    {"__init__"},
    {"api"},
    {"report", "discover", "decode", "formal", "memory"},
    {"prover"},
    {"formats", "doubts"},
    {"circuits"},
    {"catalog"},
    {"families"},
    {"bases"},
    {"distance"},
    {"construction"},
    {"codes"},
    {"problem"},
    {"light_words"},
    {"runtime"},
    {"algebra"},
    {"files", "native"},
    {"display", "durations", "errors", "interval", "machine", "version"},
    {"verifier"},
]
HEIGHT = {part: -index for index, layer in enumerate(LAYERS) for part in layer}
MODULES = sorted(path.relative_to(PACKAGE) for path in PACKAGE.rglob("*.py"))


def part_of(module):
    return module.parts[0].removesuffix(".py")


def tree_of(module):
    return ast.parse((PACKAGE / module).read_text())


def imports_of(module):
    """Dotted names below `certify`, of imports at any depth of the file."""
    names = []
    for node in ast.walk(tree_of(module)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            parent = ["certify", *module.parts[: -node.level]] if node.level else []
            names += [".".join(filter(None, [*parent, node.module, alias.name])) for alias in node.names]
    return [name.partition(".")[2] for name in names if name.split(".")[0] == "certify"]


def parts_imported_by(module):
    parts = {name.split(".")[0] for name in imports_of(module)}
    return {part if part in HEIGHT else "__init__" for part in parts}


def test_every_part_has_its_layer():
    assert {part_of(module) for module in MODULES} == set(HEIGHT)


def test_imports_point_down():
    upward = [
        f"{module} imports {part}"
        for module in MODULES
        for part in parts_imported_by(module) - {part_of(module)}
        if HEIGHT[part] >= HEIGHT[part_of(module)]
    ]
    assert upward == []


def test_the_solver_knows_no_kind_of_input():
    for module in MODULES:
        if part_of(module) == "distance":
            assert not parts_imported_by(module) & {"codes", "construction"}, module


@pytest.mark.parametrize(
    "part", ["bases", "distance", "problem", "codes", "construction", "light_words", "algebra", "runtime"]
)
def test_the_prover_shares_no_code_with_the_verifier(part):
    assert not any("verifier" in parts_imported_by(module) for module in MODULES if part_of(module) == part)


def test_the_verifier_is_loaded_once():
    """Only as verify.py. Its modules would be a second copy, whose classes of failure no handler would catch."""
    inside = {path.stem for path in (PACKAGE / "verifier").iterdir()} - {"verify"}
    for module in MODULES:
        if part_of(module) != "verifier":
            used = {name.split(".")[1] for name in imports_of(module) if name.startswith("verifier.")}
            assert not used & inside, module


def test_no_two_classes_of_the_prover_share_a_name():
    names = Counter(
        node.name
        for module in MODULES
        if part_of(module) != "verifier"
        for node in tree_of(module).body
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    )
    assert [name for name, count in names.items() if count > 1] == []


def test_tests_mirror_the_packages():
    packages = {module.parts[0] for module in MODULES if len(module.parts) > 1}
    assert packages <= {folder.name for folder in Path(__file__).parent.iterdir()}
