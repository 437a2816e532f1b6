"""The stored certificate of the gross code's circuit is about the circuit that the tests build. CI replays its search.

To write it again:

    python -m tests.codes.bicycle_circuits > certificates/codes/gross.stim
    certify prove certificates/codes/gross.stim -o certificates/circuit-gross.json
"""

from pathlib import Path

from certify.formats.stim_input import read_object
from certify.verifier import read_certificate
from tests.codes.bicycle_circuits import gross_circuit

STORED = Path(__file__).parents[2] / "certificates" / "circuit-gross.json"


def test_the_gross_code_s_circuit_has_distance_ten():
    document, model = read_certificate(STORED), read_object(gross_circuit()).code
    code = document["code"]
    assert STORED.stat().st_size <= 1_000_000
    assert (document["distance"]["lower"], document["distance"]["upper"]) == (10, 10)
    assert (code["detectors"], code["observables"]) == (model.detectors, model.observables) == (1728, 12)
    assert tuple(map(tuple, code["faults"])) == model.faults
