"""A known logical is the first witness, in whatever form it comes. Anything else is refused with its reason."""

import json

import numpy as np
import pytest
import stim

import certify
from certify.cli.main import main
from certify.formats.source import Source
from tests.benchmarks import families
from tests.codes.families import FIVE_QUBIT, GOLAY

CIRCUIT = stim.Circuit.generated(
    "color_code:memory_xyz",
    distance=5,
    rounds=3,
    after_clifford_depolarization=0.01,
    before_measure_flip_probability=0.01,
)


@pytest.fixture(scope="module")
def known():
    """A logical of [[756,16,34]] that a run without witness search is far from finding."""
    return certify.prove("bb-756-16", at_least=35)


@pytest.fixture
def upper_with(retune):
    retune(witness_search=False, graph_witnesses=False)
    return lambda code, witness: certify.prove(code, at_least=1, witness=witness).distance.upper


def test_each_form_of_a_css_logical_is_taken(known, upper_with, tmp_path):
    witness = known.witness
    places = ",".join(map(str, witness))
    bits = np.isin(np.arange(756), witness).astype(int)
    (tmp_path / "pauli.txt").write_text(f"# found earlier\r\n{witness.pauli}\r\n")
    (tmp_path / "places.txt").write_text("\n".join(map(str, witness)))
    (tmp_path / "quoted.csv").write_text(",".join(f'"{place}"' for place in witness))
    np.savetxt(tmp_path / "saved-by-numpy.txt", bits)
    known.save(tmp_path / "c.json")
    forms = [witness, list(witness), bits, "".join(map(str, bits)), places, f"{witness.side.upper()}[{places}]"]
    forms += [witness.pauli, stim.PauliString(witness.pauli), *tmp_path.iterdir()]
    assert upper_with("bb-756-16", None) > 34
    assert [upper_with("bb-756-16", form) for form in forms] == [34] * len(forms)


def test_each_form_of_a_circuits_faults_is_taken(upper_with):
    model = CIRCUIT.detector_error_model()
    explained = CIRCUIT.shortest_graphlike_error()
    ours = certify.prove(CIRCUIT, witness=explained, at_least=1).witness
    forms = [explained, model.shortest_graphlike_error(), ours, ", ".join(ours.faults), list(ours.faults)]
    assert [upper_with(CIRCUIT, form) for form in forms] == [len(explained)] * len(forms)


@pytest.mark.parametrize("code", [Source("five", FIVE_QUBIT), Source("golay", GOLAY)], ids=["stabilizer", "classical"])
def test_a_witness_of_one_run_serves_the_next(code, upper_with):
    first = certify.prove(code)
    assert upper_with(code, first.witness) == first.distance.upper


STEANE = Source("steane", families.quadratic_residue(7))
REFUSED = [
    (STEANE, "0,1", "no logical of steane: it flips"),
    (STEANE, list(STEANE.code.hx[0]), "it changes nothing"),
    (STEANE, "0,7", "there is no place '7'"),
    (STEANE, "1,1,2", "names a place twice"),
    (STEANE, "XIIIIII", "anticommutes with"),
    (STEANE, "no-such-file.txt", "is no file"),
    (STEANE, "", "it is empty"),
    (STEANE, 3.5, "cannot be a float"),
    (STEANE, [0.5], "cannot hold a float"),
    (STEANE, "{}", "as its file"),
    (Source("five", FIVE_QUBIT), "0,1,2", "give a Pauli string"),
    (Source("golay", GOLAY), "XXX", "no list of bits"),
    (CIRCUIT, "D0 D99999", "the model has no D99999"),
    (CIRCUIT, "X0", "no part of faults"),
    (CIRCUIT, "D0 D1 D2 D3 D4 D5 D6 D7 D8", "no fault flips exactly"),
]


@pytest.mark.parametrize(("code", "witness", "reason"), REFUSED, ids=[reason for *_, reason in REFUSED])
def test_what_is_no_logical_is_refused(code, witness, reason):
    with pytest.raises(certify.InputError, match=f"^the witness: .*{reason}"):
        certify.prove(code, witness=witness)


def test_the_certificate_of_another_code_is_refused(known, tmp_path):
    known.save(tmp_path / "c.json")
    with pytest.raises(certify.InputError, match="belongs to a larger input"):
        certify.prove(STEANE, witness=tmp_path / "c.json")


def test_the_flag_serves_an_estimate_and_one_code_only(known, retune, capsys):
    retune(witness_search=False)
    flag = ["--witness", known.witness.pauli, "--json"]
    assert main(["prove", "bb-756-16", "--estimate", "--at-least", "3", *flag]) == 0
    assert json.loads(capsys.readouterr().out)["distance"]["upper"] == 34
    assert main(["prove", "bb-756-16", "bb-72-12-6", *flag]) == 2
    assert "a witness belongs to one code" in capsys.readouterr().err
