"""No setting can change a distance, and each has its reason and its use."""

import ast
import re
from dataclasses import fields
from itertools import pairwise
from pathlib import Path

import pytest

from certify.distance import tuning
from certify.distance.old_checkpoints import SETTINGS_OF_VERSION_2
from tests.benchmarks import families
from tests.benchmarks.switches import SWITCHES
from tests.codes.bicycle_circuits import memory_circuit
from tests.runtime.released_checkpoints import disguised

SOURCE = Path(tuning.__file__)
NAMES = {each.name for each in fields(tuning.Tuning)}


@pytest.fixture(scope="module")
def known_distances():
    return [
        ("bb-72-12-6", 6),
        (disguised("bb-72-12-6"), 6),
        (families.toric(5), 5),
        (families.quadratic_residue(23), 7),
        (memory_circuit((3, 3), 3), 2),
    ]


@pytest.mark.parametrize("off", [*([name] for name in SWITCHES), SWITCHES], ids=[*SWITCHES, "all"])
@pytest.mark.thorough
def test_a_switch_changes_no_distance(off, known_distances, retune, certified):
    retune(**dict.fromkeys(off, False))
    for code, distance in known_distances:
        assert certified(code).distance == distance


def test_every_field_has_its_reason():
    [definition] = [node for node in ast.parse(SOURCE.read_text()).body if isinstance(node, ast.ClassDef)]
    explained = {field.target.id for field, following in pairwise(definition.body) if isinstance(following, ast.Expr)}
    assert explained == NAMES


def test_every_field_is_read():
    package = "\n".join(path.read_text() for path in SOURCE.parents[1].rglob("*.py"))
    assert NAMES - set(re.findall(r"tuning\.(\w+)", package)) == set()


def test_the_settings_of_old_checkpoints_are_all_fields():
    assert set(SETTINGS_OF_VERSION_2) <= NAMES
