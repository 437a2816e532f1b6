"""`certify circuit`: its folder, its exit statuses, and what it will not replace."""

import json
from pathlib import Path

import pytest

from certify.memory.result import FILES
from tests.memory.oracles import STEANE, SURFACE


@pytest.fixture(autouse=True)
def codes(command):
    for name, code in (("steane", STEANE), ("surface", SURFACE)):
        rows = [(letter, row) for letter in "XZ" for row in code.stabilizers(letter.lower())]
        lines = ("".join(letter if qubit in row else "I" for qubit in range(code.n)) for letter, row in rows)
        Path(f"{name}.txt").write_text("\n".join(lines))


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.is_file()}


def test_the_certificates_are_of_the_written_files(command):
    status, output, _ = command("circuit", "surface.txt", "-o", "new/folder", "-p", "2e-5")
    assert status == 0 and "have d = 3" in output and "depth: 4 layers" in output and "rounds: 3" in output
    assert set(contents("new/folder")) == set(FILES) and "DEPOLARIZE2(2e-05)" in Path("new/folder/x.stim").read_text()
    for basis in "xz":
        files = f"new/folder/{basis}.cert.json", "--code", f"new/folder/{basis}.stim"
        assert command("verify", *files, "--expect", "d=3", "--strict")[0] == 0
    assert command("verify", "new/folder/x.cert.json", "--code", "new/folder/z.stim")[0] == 1


@pytest.mark.parametrize(
    ("code", "options", "status", "exit_status"),
    [
        ("steane.txt", [], "proved", 0),
        ("steane.txt", ["--at-least", 2], "proved", 0),
        ("steane.txt", ["--at-least", 3], "refuted", 1),
        ("surface.txt", ["--at-least", 4], "refuted", 1),
        ("bb-288-12-18", ["--at-least", 18, "--time-limit", 1, "--rounds", 1], "incomplete", 3),
    ],
)
def test_it_exits_as_prove_does(command, code, options, status, exit_status):
    exited, [answer], _ = command("circuit", code, "-o", "m", "--json", *options)
    assert (exited, answer["status"]) == (exit_status, status)
    assert answer["distance"]["lower"] == min(answer[basis]["distance"]["lower"] for basis in "xz")
    assert answer["depth"] == len(json.loads(Path(answer["schedule"]).read_text())["layers"]["x"][0])
    assert all(
        command("verify", answer[basis]["certificate"], "--code", answer[basis]["circuit"])[0] == 0 for basis in "xz"
    )


def test_the_written_schedule_gives_the_same_circuits_again(command):
    command("circuit", "surface.txt", "-o", "m")
    first = contents("m")
    for folder in ("again", "m"):
        assert command("circuit", "surface.txt", "--schedule", "m/schedule.json", "-o", folder)[0] == 0
        assert all(contents(folder)[name] == first[name] for name in ("x.stim", "z.stim", "schedule.json"))


def test_a_users_own_file_in_the_folder_is_not_replaced(command):
    Path("m").mkdir()
    Path("m/schedule.json").write_text(json.dumps({"orders": {"x": STEANE.hx, "z": STEANE.hz}}))
    before = contents("m")
    status, _, messages = command("circuit", "steane.txt", "--schedule", "m/schedule.json", "-o", "m")
    assert status == 2 and "is also the input" in messages and contents("m") == before


def test_a_search_that_is_cut_short_does_not_replace_a_better_result(command):
    command("circuit", "surface.txt", "-o", "m")
    before = contents("m")
    status, output, messages = command("circuit", "surface.txt", "-o", "m", "--at-least", 3, "--time-limit", 1e-6)
    assert status == 3 and "m already claims d >= 3, and is kept" in messages and "wrote m/partial" in output
    assert contents("m") == before and set(contents("m/partial")) == set(FILES)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--parity-checks", "h.txt", "-o", "m"], "is a classical code, and a memory circuit is only for CSS codes"),
        (["steane.txt", "-o", "h.txt"], "cannot use h.txt as the output folder"),
        (["steane.txt", "-o", "m", "--schedule", "none.json"], "none.json: cannot open the schedule"),
        (["steane.txt", "-o", "m", "--schedule", "h.txt"], "h.txt: line 1, column 3: not valid JSON"),
        (["steane.txt", "-o", "m", "-p", "0.7"], "below 0.5"),
    ],
)
def test_refusals_leave_no_folder(command, words, cause):
    Path("h.txt").write_text("1 1 0\n0 1 1\n")
    status, _, messages = command("circuit", *words)
    assert status == 2 and cause in messages and not Path("m").exists()
