"""Runs that are killed or damaged end with the same bytes."""

import json
import os
import shutil
from pathlib import Path

import pytest

import certify
from certify.distance import checkpoint
from certify.distance.search.engine import Tree
from tests.runtime.processes import start, wait_until

CODE = "pp-352-88-16"
STORED = Path(__file__).parents[1] / "stored" / f"{CODE}.v1.json"


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    path = tmp_path_factory.mktemp("expected") / "cert.json"
    certify.prove(CODE).save(path)
    return path.read_bytes()


def last_level_batches(path):
    work = json.loads(path.read_text().splitlines()[0])["work"] if path.exists() else {}
    return sum(tally["done"] for name, tally in work.items() if name.startswith("search:x:15"))


@pytest.fixture(scope="module")
def resumed(tmp_path_factory):
    """From the stored checkpoint, whose release planned other trees."""
    folder = tmp_path_factory.mktemp("resumed")
    certify.prove(CODE, checkpoint=shutil.copy(STORED, folder)).save(folder / "cert.json")
    assert certify.verify(folder / "cert.json", expect="[[352,88,16]]")
    return (folder / "cert.json").read_bytes()


@pytest.fixture
def searched(monkeypatch):
    """The batches that the last level searches."""
    batches, search = [], Tree.search

    def counting(tree, paths, stop=None):
        batches.extend([paths] * (tree.limit == 15))
        return search(tree, paths, stop)

    monkeypatch.setattr(Tree, "search", counting)
    return batches


def test_the_same_command_goes_on_after_a_kill(command, expected):
    with start("prove", CODE, "-o", "cert.json", "--jobs", 1) as process:
        try:
            wait_until(lambda: last_level_batches(Path("cert.json.checkpoint")) >= 3, process)
        finally:
            process.kill()
    assert not Path("cert.json").exists()
    status, _, messages = command("prove", CODE, "-o", "cert.json")
    assert status == 0
    assert "going on from the checkpoint" in messages
    assert Path("cert.json").read_bytes() == expected
    assert not Path("cert.json.checkpoint").exists()


@pytest.mark.parametrize(
    "damage",
    [lambda text: text, lambda text: text.replace('"done": ', '"done": 1', 1), lambda text: text[:-40]],
    ids=["whole", "altered", "cut"],
)
def test_a_stored_checkpoint_saves_its_work(command, resumed, searched, damage):
    Path("cert.json.checkpoint").write_text(damage(STORED.read_text()))
    assert command("prove", CODE, "-o", "cert.json")[0] == 0
    assert len(searched) == 2
    assert Path("cert.json").read_bytes() == resumed


def test_a_checkpoint_of_a_later_version_is_left_alone(command):
    content = {"format": checkpoint.FORMAT, "version": checkpoint.VERSION + 1}
    text = json.dumps(content | {"sha256": checkpoint.fingerprint(content)})
    Path("cert.json.checkpoint").write_text(text)
    status, _, messages = command("prove", CODE, "-o", "cert.json")
    assert (status, Path("cert.json.checkpoint").read_text()) == (2, text)
    assert "written by a newer release" in messages


def test_a_ruined_checkpoint_is_redone(command, expected):
    Path("cert.json.checkpoint").write_bytes(b"\xff\x00[[" * 50)
    status, _, messages = command("prove", CODE, "-o", "cert.json")
    assert status == 0
    assert "damaged: the whole search must be redone" in messages
    assert Path("cert.json").read_bytes() == expected


def test_a_checkpoint_of_another_code_is_refused(command):
    shutil.copy(STORED, "cert.json.checkpoint")
    status, _, messages = command("prove", "bb-72-12-6", "-o", "cert.json")
    assert status == 2
    assert "belongs to another code" in messages
    assert Path("cert.json.checkpoint").read_bytes() == STORED.read_bytes()


def test_a_full_disk_loses_no_saved_work(command, resumed, searched, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    shutil.copy(STORED, "cert.json.checkpoint")
    with monkeypatch.context() as patch:
        patch.setattr(checkpoint, "SAVE_SECONDS", 0)
        patch.setattr(os, "fsync", full_disk)
        status, _, messages = command("prove", CODE, "-o", "cert.json")
    assert status == 2
    assert messages.count("going on, but work since the last checkpoint is redone") == 1
    assert "cannot write cert.json: No space left" in messages
    assert command("prove", CODE, "-o", "cert.json")[0] == 0
    assert len(searched) == 4
    assert Path("cert.json").read_bytes() == resumed
