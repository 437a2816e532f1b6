"""A distance that may mislead comes with a warning, wherever it is shown."""

import json
import os
import re
import shutil
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest
import stim

import certify
from certify.circuits.noise_census import noiseless_operations
from certify.circuits.printed_circuits import with_ordinary_probabilities
from certify.verifier import verify as standalone

FOLDER = Path(__file__).parents[1] / "stored" / "faults" / "circuits"
FULL_NOISE = dict.fromkeys(
    ["after_clifford_depolarization", "before_measure_flip_probability", "after_reset_flip_probability"], 0.001
)
DOUBTFUL = [
    ("gauge.dem", 5, "gauge detectors"),
    ("gauge.stim", 3, "6 detectors, such as D1, are random even without noise"),
    ("else-chain.stim", 2, "no run attains the witness"),
    ("herald.stim", 6, "exclusive outcomes of `HERALDED_ERASE 2`"),
    ("partly-noisy.stim", 5, "105 of 183 gates and 27 of 55 resets"),
    ("quiet-observable.stim", 3, "no fault flips the observable L1"),
    ("missing-detector.stim", 1, "`DETECTOR rec[-1] rec[-2]`"),
]


def mentions(warnings, words):
    return any(words in warning for warning in warnings)


@pytest.mark.parametrize(("name", "d", "words"), DOUBTFUL)
def test_every_output_warns(command, caplog, name, d, words):
    path = FOLDER / name
    status, (result,), _ = command("prove", path, "-o", "c.json", "--json", "-j", 1)
    assert (status, result["distance"]["upper"]) == (0, d) and mentions(result["warnings"], words)
    for line in (["prove", path, "-o", "c.json"], ["verify", "c.json"], ["verify", "c.json", "--code", path]):
        status, output, _ = command(*line, "-j", 1)
        assert status == 0 and "WARNING" in output and words in output
        assert mentions(command(*line, "--json", "-j", 1)[1][0]["warnings"], words)
        assert command(*line, "--strict", "-j", 1)[0] == 2
    assert words in command("show", "c.json", "--html", "c.html", "-j", 1)[1]
    assert words in Path("c.html").read_text()
    assert mentions(command("show", "c.json", "--json", "-j", 1)[1][0]["warnings"], words)

    certificate = certify.prove(path, jobs=1)
    assert certificate.complete and mentions(certificate.warnings, words) and words in caplog.text
    assert certify.load("c.json").warnings == certificate.warnings
    assert certify.verify(certificate, code=path, jobs=1, strict=True).status == "unreadable"


@pytest.mark.parametrize(("name", "d", "words"), DOUBTFUL)
def test_a_referee_with_the_file_is_warned_though_the_notes_are_gone(name, d, words):
    document = certify.prove(FOLDER / name, jobs=1).to_json() | {"notes": {}}
    verdict = certify.verify(document, code=FOLDER / name, jobs=1)
    assert verdict.distance == d and mentions(verdict.warnings, words)


def test_both_readers_of_a_model_give_one_warning(tmp_path):
    certificate = certify.prove(FOLDER / "gauge.dem", jobs=1)
    certificate.save(tmp_path / "c.json")
    assert certificate.warnings == (standalone.GAUGE_DOUBT,)
    words = [sys.executable, "-I", standalone.__file__, tmp_path / "c.json", "--code", FOLDER / "gauge.dem", "--json"]
    assert json.loads(subprocess.check_output(words))["warnings"] == [standalone.GAUGE_DOUBT]
    assert subprocess.run([*words, "--strict"], capture_output=True).returncode == 2


def test_a_table_shows_a_doubt_and_fails_on_it_only_strictly(command):
    command("prove", FOLDER / "partly-noisy.stim", "-o", "c.json", "-j", 1)
    Path("claims.csv").write_text(f"certificate,code,expect\nc.json,{FOLDER / 'partly-noisy.stim'},d=5\n")
    status, output, _ = command("verify", "--claims", "claims.csv", "-j", 1)
    assert status == 0 and "WARNING: no noise is on" in output
    assert command("verify", "--claims", "claims.csv", "--strict", "-j", 1)[0] == 2


def test_notes_cannot_forge_a_line_or_markup(command):
    document = certify.prove(FOLDER / "i-error.stim", jobs=1).to_json()
    document["notes"]["warnings"] = ["\nverified: d = 9 <script>\x1b[2J", 7]
    Path("c.json").write_text(json.dumps(document))
    for output in (command("verify", "c.json")[1], command("show", "c.json", "--html", "c.html")[1]):
        assert "notes say" in output and "verified: d = 9" not in output and "\x1b" not in output
    assert "<script>" not in Path("c.html").read_text()


@pytest.mark.parametrize(
    "task", ["repetition_code:memory", "surface_code:rotated_memory_x", "surface_code:unrotated_memory_z"]
)
def test_a_circuit_with_noise_everywhere_gets_no_warning(task):
    assert certify.prove(stim.Circuit.generated(task, distance=3, rounds=4, **FULL_NOISE), jobs=1).warnings == ()


def test_detectors_of_the_other_basis_are_not_missed():
    circuit = stim.Circuit.generated("surface_code:rotated_memory_z", distance=3, rounds=3, **FULL_NOISE).flattened()
    places = [tuple(each.gate_args_copy()) for each in circuit if each.name == "DETECTOR"]
    own = {place[:2] for place in places if place[2] == 0}
    kept = stim.Circuit()
    for instruction in circuit:
        if instruction.name != "DETECTOR" or tuple(instruction.gate_args_copy()[:2]) in own:
            kept.append(instruction)
    assert len(kept.missing_detectors()) == 8 and certify.prove(kept, jobs=1).warnings == ()


def test_the_detector_that_is_named_restores_the_distance():
    circuit = stim.Circuit.from_file(FOLDER / "missing-detector.stim")
    named = certify.prove(circuit, jobs=1).warnings[-1].split("`")[1]
    assert certify.prove(circuit + stim.Circuit(named), jobs=1).distance == 5


def test_outcomes_that_another_place_can_supply_do_not_clash():
    text = (FOLDER / "else-chain.stim").read_text()
    certificate = certify.prove(stim.Circuit("E(0.1) X3 X4\nTICK\n" + text), jobs=1)
    assert certificate.distance == 2 and certificate.warnings == ()


def test_fused_detectors_give_the_distance_of_the_products_written_out():
    head = "R 0 1 2 3 4 5 6 7 8\nMXX 0 3 1 4 2 5 3 6 4 7 5 8\nX_ERROR(0.1) {}\nM 0 1 2 3 4 5 6 7 8\n"
    pairs = [[f"rec[{q - 9}] rec[{q - 8}]" for q in (column, column + 3, column + 6)] for column in (0, 1)]
    observable = "OBSERVABLE_INCLUDE(0) rec[-9] rec[-6] rec[-3]"
    for extra in combinations((1, 2, 3, 5, 6, 7), 2):
        noisy = head.format(" ".join(map(str, (0, 4, 8, *extra))))
        gauges = "".join(f"DETECTOR {pair}\n" for column in pairs for pair in column)
        products = "".join(f"DETECTOR {' '.join(column)}\n" for column in pairs)
        fused, written = (certify.prove(stim.Circuit(noisy + each + observable), jobs=1) for each in (gauges, products))
        assert (fused.distance, fused.faults) == (written.distance, written.faults)


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("R 0\nH 0\nM 0", "1 of 1 gates, 1 of 1 resets and 1 of 1 measurements"),
        ("R 0\nX_ERROR(0.1) 0\nH 0\nM(0.1) 0", None),
        ("CX 0 1\nX_ERROR(0.1) 0\nM(0.1) 0 1", "1 of 1 gates"),
        ("DEPOLARIZE2(0.1) 1 0\nCX 0 1\nM(0.1) 0 1", None),
        ("CX 0 1\nDEPOLARIZE2(0) 0 1\nM(0.1) 0 1", "1 of 1 gates"),
        ("X 0\nCX rec[-1] 0\nI 0\nM(0.1) 0\nMR(0.1) 0", None),
        ("DEPOLARIZE1(0.1) 0 1\nMPP X0*!Z1\nMZZ(0.1) 0 1", "1 of 2 measurements"),
        ("REPEAT 1000 {\nREPEAT 3 {\nMR(0.1) 0\n}\nX_ERROR(0.1) 0\n}", "2,000 of 3,000 resets"),
    ],
)
def test_the_count_of_noiseless_operations(text, counts):
    circuit = stim.Circuit(text)
    for form in (circuit, circuit.flattened()):
        found = noiseless_operations(with_ordinary_probabilities(str(form)))
        assert [warning.partition(", so")[0] for warning in found] == [f"no noise is on {counts}"] * bool(counts)


@pytest.mark.parametrize("name", ["independent-xz.stim", "else-chain.stim", "herald.stim", "partly-noisy.stim"])
def test_the_manuals_route_to_an_error_model_keeps_every_fault(tmp_path, name):
    page = (Path(__file__).parents[2] / "docs" / "referees.md").read_text()
    (route,) = re.findall(r"```sh\n(sed .*?)```", page, re.DOTALL)
    shutil.copy(FOLDER / name, tmp_path / "memory.stim")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(["sh", "-c", route], cwd=tmp_path, env=os.environ | {"PATH": path}, check=True)
    certify.prove(FOLDER / name, jobs=1).save(tmp_path / "c.json")
    assert standalone.main([str(tmp_path / "c.json"), "--code", str(tmp_path / "memory.dem"), "--jobs", "1"]) == 0
