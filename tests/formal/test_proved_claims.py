"""Lean accepts the claims beyond the distance as the prover writes them, and says which it accepted."""

import json
import subprocess

import pytest

import certify
from certify.cli.main import main
from certify.formal.claim import claim_of
from certify.formal.encoding import encode
from certify.formal.hints.kinds import hints_of
from certify.verifier import read_certificate
from tests.formal.test_claims import claimed, some_list
from tests.formal.test_kinds import CERTIFICATES
from tests.verifier import kinds

pytestmark = pytest.mark.formal

OPERATORS = ["--class", "X0", "--flipping", "Z0"]
PROVED = {
    "css": (
        ["bb-72-12-6", "--width", *OPERATORS],
        ["X logicals: 84 of weight 6, Z logicals: 84 of weight 6", "flipping weight = 6", "class weight", "6 <= width"],
    ),
    "stabilizer": (
        [CERTIFICATES / "five-qubit-5-1-3.json", "--width", *OPERATORS],
        ["logicals: 30 of weight 3", "flipping weight = 3", "class weight = 3", "width = 3"],
    ),
    "subsystem": (["gauge.json", *OPERATORS], ["logicals: 14 of weight 2", "flipping weight = 2", "class weight = 2"]),
    "classical": ([CERTIFICATES / "golay-23-12-7.json"], ["logicals: 253 of weight 7"]),
    "circuit": (
        ["lines.dem", "--class", "L1", "--flipping", "L0"],
        ["logicals: 2 of weight 3", "flipping weight = 3", "class weight = 3"],
    ),
}


@pytest.mark.parametrize("kind", PROVED)
def test_every_claim_of_a_kind_is_accepted_and_stated(kind, checker_program, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lines.dem").write_text(kinds.TWO_LINES_TEXT)
    (tmp_path / "gauge.json").write_text(json.dumps(kinds.bacon_shor()))
    arguments, phrases = PROVED[kind]
    assert main(["prove", *map(str, arguments), "--count", "-j", "1", "-o", "proved.json"]) == 0
    sentence = certify.verify("proved.json", formal=True, jobs=1).formal_claim
    assert [phrase for phrase in phrases if f"; {phrase}" not in sentence] == []


def test_the_accepted_file_holds_the_operators_and_bounds(checker_program, tmp_path):
    path = tmp_path / "proved.json"
    certify.prove("bb-72-12-6", width=True, count=True, logical_class="X3", flipping="Z0,Z3", jobs=1).save(path)
    assert main(["verify", str(path), "-j", "1", "--keep-formal", str(tmp_path)]) == 0
    stated = {claim["claim"]: claim for claim in read_certificate(path)["claims"]}
    accepted = {one.pop("claim"): one for one in json.loads((tmp_path / "proved.accepted.json").read_text())["claims"]}
    assert accepted.pop("count") == {"lists": {side: {"weight": 6, "count": 84, "exact": True} for side in "xz"}}
    for name, more in {"class": ["operator"], "flipping": ["operators"], "width": []}.items():
        assert accepted[name] == {key: stated[name][key] for key in ("lower", "upper", *more)}


def test_a_count_without_a_proof_is_stated_as_a_lower_bound(checker_program, tmp_path):
    document = claimed("classical", "count")
    some_list(document)["proof"] = None
    (tmp_path / "claim").write_bytes(encode(claim_of(document)))
    (tmp_path / "hints").write_bytes(encode(hints_of(document)))
    output = subprocess.check_output([checker_program, "claim", "hints", "accepted"], cwd=tmp_path, text=True)
    assert output.endswith("; logicals: at least 7 of weight 3\n")
    [claim] = json.loads((tmp_path / "accepted").read_text())["claims"]
    assert claim == {"claim": "count", "lists": {"weight": 3, "count": 7, "exact": False}}
