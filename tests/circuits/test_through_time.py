import pytest
import stim

import certify
from certify.circuits.through_time import runs_through_time
from certify.circuits.timeline import Timeline
from tests.circuits.experiments import generated, ring


@pytest.mark.parametrize(("rounds", "with_mpp"), [(1, True), (2, False), (4, False), (4, True), (7, False)])
def test_a_stability_experiment_has_the_distance_of_its_rounds(rounds, with_mpp):
    certificate = certify.prove(ring(rounds, True, with_mpp), jobs=1)
    assert certificate.distance == rounds
    assert certificate.witness.through_time
    assert f"{rounds} is merely the number of rounds" in certificate.details()[-1]
    assert not any("rounds" in warning for warning in certificate.warnings)


@pytest.mark.parametrize(
    "circuit", [ring(5, False), ring(5, False, with_mpp=True), generated("surface_code:rotated_memory_x", 3, 3)]
)
def test_a_memory_of_d_rounds_does_not(circuit):
    witness = certify.prove(circuit, jobs=1).witness
    assert not witness.through_time
    assert "rounds" not in str(witness)
    # Not even if its witness climbs a round with each step through space.
    climbing = [{"round": number} for number in range(1, len(witness) + 1)]
    assert not runs_through_time(Timeline(circuit.flattened()), climbing)


def test_a_witness_within_one_round_lies_in_space():
    assert not runs_through_time(Timeline(ring(3, True).flattened()), [{"round": 2}] * 3)


def test_a_lone_wrong_readout_of_data_lies_in_space():
    circuit = stim.Circuit("R 0\nX_ERROR(0.1) 0\nM(0.1) 0\nOBSERVABLE_INCLUDE(0) rec[-1]")
    witness = certify.prove(circuit, jobs=1).witness
    assert len(witness) == 1 and not witness.through_time
