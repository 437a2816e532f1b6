"""Two fresh runs agree byte for byte, whatever their number of threads. The stored certificates are only verified."""

from pathlib import Path

import pytest

import certify
from tests.benchmarks import families
from tests.codes.bicycle_circuits import memory_circuit
from tests.runtime.released_checkpoints import disguised, random_classical

STORED = [path.stem for path in sorted((Path(__file__).parents[2] / "certificates").glob("*.json"))]
QUICK = ["bb-72-12-6", "bb-144-12-12", "bb-288-12-18", "pp-320-80-13"]
SLOW = [name for name in STORED if name.startswith(("bb", "pp", "found")) and name not in QUICK]
OTHER_KINDS = {
    "stabilizer": lambda: disguised("bb-144-12-12"),
    "classical": lambda: random_classical(90, 45),
    "circuit": lambda: memory_circuit((6, 6), 6),
    "trellis": lambda: families.colour(23),
}


@pytest.mark.parametrize("name", [*QUICK, *OTHER_KINDS, *(pytest.param(name, marks=pytest.mark.slow) for name in SLOW)])
@pytest.mark.thorough
def test_two_runs_write_the_same_bytes(name, tmp_path):
    code = OTHER_KINDS[name]() if name in OTHER_KINDS else name
    for jobs in (1, 3):
        certificate = certify.prove(code, jobs=jobs, lighten=name.startswith(("found", "bb-144")))
        certificate.save(tmp_path / f"{jobs}.json")
    assert (tmp_path / "1.json").read_bytes() == (tmp_path / "3.json").read_bytes()
    assert certificate.complete
    if name.startswith("pp"):
        assert certificate.to_json()["version"] <= 2, "the paper's codes stay in the formats that every verifier reads"
