from pathlib import Path

import pytest
import stim

from certify.circuits.roles import Roles, find_roles
from certify.circuits.timeline import Timeline
from tests.circuits.experiments import generated, ring, steane_memory

GROSS = Path(__file__).parents[2] / "certificates" / "codes" / "gross.stim"
ROUND = "R 2\nCX 0 2 1 2\nM 2\n"


def roles_of(circuit):
    return find_roles(Timeline(stim.Circuit(str(circuit)).flattened()))


@pytest.mark.parametrize(
    ("task", "rounds"),
    [
        *((task, rounds) for task in ("surface_code:rotated_memory_x", "repetition_code:memory") for rounds in (1, 3)),
        ("surface_code:unrotated_memory_z", 1),
        ("color_code:memory_xyz", 2),
    ],
)
def test_the_roles_in_stims_circuits(task, rounds):
    circuit = generated(task, 5, rounds)
    measured = [each for each in circuit.flattened() if each.name in ("MR", "M", "MX", "MY")]
    ancillas, data = ({target.value for target in measured[place].targets_copy()} for place in (0, -1))
    assert roles_of(circuit) == (data, ancillas)


def test_the_roles_in_other_circuits():
    assert roles_of(GROSS.read_text()) == (set(range(144)), set(range(144, 288)))
    assert roles_of(steane_memory(1)) == (set(range(7)), set(range(7, 13)))
    assert roles_of(ring(1, False, with_mpp=True)) == (set(range(5)), set())


def test_data_qubits_may_meet_between_rounds():
    assert roles_of(f"{ROUND}CX 0 1\n{ROUND}M 0 1") == ({0, 1}, {2})


@pytest.mark.parametrize(
    "text",
    [
        "R 0\nM 0\nM 0",
        "CX 0 2 1 2\nM 0 1 2\nOBSERVABLE_INCLUDE(0) rec[-2]",
        "CX 0 2 1 2\nM 0 1\nTICK\nM 2\nOBSERVABLE_INCLUDE(0) rec[-2]",
        "REPEAT 2 {\nCX 0 1 1 2\nMR 2\nCX 1 2 0 1\n}",
        f"{ROUND}SWAP 0 1\n{ROUND}",
        f"{ROUND}CX rec[-1] 0\n{ROUND}",
        "REPEAT 2 {\nMX 2\nMZZ 0 2\nMZZ 1 2\n}",
    ],
    ids=["no check", "measured at once", "data first", "gathered on data", "swap", "feedback", "pair measurements"],
)
def test_unclear_circuits_get_no_roles(text):
    assert roles_of(text) == Roles()
