"""Files that were once misread or wrongly refused, from the command line to the result.

File 30 holds the checks of the [[90,21,11]] code of Lee, Okada, Maskara, Kasai and Zhou (arXiv:2609.30069), from
unitaryfoundation/qldpc-challenge (Apache-2.0).
"""

import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[1] / "stored" / "faults" / "files"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())
REFUSALS = {
    "01_blank_identity.csv": "a cell is empty; write I",
    "03_json_stabilizers_dropped.json": "a second code, as the key 'stabilizers'",
    "04_bad_stabilizer_becomes_gauge.json": "a stabilizer that does not commute",
    "05_shift_table_as_bits.txt": "may be a table of shifts",
    "06_stated_field_ignored.json": "over the field 3",
    "10_systematic_bar_as_quantum.txt": "--parity-checks or --generator",
    "24_qasm_message.qasm": "an OpenQASM circuit",
}


@pytest.mark.parametrize("name", sorted(EXPECTED.keys() - REFUSALS.keys()))
def test_proved_and_verified_against_the_same_file(command, name):
    words = [*EXPECTED[name]["flags"], FOLDER / name]
    status, output, _ = command("prove", *words, "-o", "c.json", "--jobs", 1)
    assert status == 0 and EXPECTED[name]["parameters"] in output
    given = words if EXPECTED[name]["flags"] else ["--code", *words]
    assert command("verify", "c.json", *given, "--jobs", 1)[0] == 0


@pytest.mark.parametrize("name", REFUSALS)
def test_refused_with_the_real_cause(command, name):
    assert EXPECTED[name]["may_refuse"]
    status, _, messages = command("prove", *EXPECTED[name]["flags"], FOLDER / name)
    assert status == 2 and REFUSALS[name] in messages and "--repeated" not in messages


@pytest.mark.parametrize("name", ["11_claim_ignored.json", "12_contradicted_exits_0.txt"])
def test_a_false_claim_is_shown_and_fails_a_strict_run(command, name):
    status, output, _ = command("prove", FOLDER / name, "-o", "c.json", "--jobs", 1)
    assert status == 0 and "CLAIM CONTRADICTED: d = 4" in output
    assert command("prove", FOLDER / name, "-o", "c.json", "--jobs", 1, "--strict")[0] == 1


@pytest.mark.parametrize(
    ("flag", "name", "readings"),
    [
        ("--symplectic", "29_alternating_columns.mtx", ["an X part and then a Z part", "alternate"]),
        ("--generator", "31_ternary.txt", ["GF(2)", "GF(3)"]),
    ],
)
def test_a_doubtful_reading_names_both_and_fails_a_strict_run(command, flag, name, readings):
    status, output, messages = command("prove", flag, FOLDER / name, "-o", "c.json", "--jobs", 1, "--json")
    (warning,) = output[0]["warnings"]
    assert status == 0 and "WARNING" in messages and all(reading in warning for reading in readings)
    assert command("prove", flag, FOLDER / name, "-o", "strict.json", "--strict")[0] == 2
    assert not Path("strict.json").exists()
