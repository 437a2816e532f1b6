"""Saved work is kept: that of every release, and that of a solver which has since been retuned."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import certify
from certify.distance import checkpoint
from certify.distance.batched import BatchedMethod
from certify.distance.old_checkpoints import SETTINGS_OF_VERSION_2
from certify.distance.search import batches
from certify.distance.tuning import Tuning
from certify.formats.load import load_source
from certify.formats.source import Source
from certify.prover.driver import ProofSettings, prove_source
from certify.runtime.progress import Watcher
from tests.runtime.released_checkpoints import CASES, random_classical

STORED = Path(__file__).parents[1] / "stored"
# Every number that shapes a plan is changed, and so is the schedule.
RETUNED = Tuning(
    **{name: type(value)(value * 1.5) for name, value in SETTINGS_OF_VERSION_2.items() if name != "fold_periods"},
    fold_periods=(2, 4),
    search_jump_weights=2,
    enumeration_jump_weights=1,
)


class Listener(Watcher):
    def __init__(self):
        self.messages = []

    def notify(self, message):
        self.messages.append(message)


class Run:
    """Proves with a checkpoint. `steps` has the limit, the batches done before and all batches of each step taken."""

    def __init__(self, monkeypatch, code, path, stop_at=None, **options):
        self.steps, listener, run_batches = [], Listener(), BatchedMethod.run_batches
        settings = ProofSettings(checkpoint=Path(path), watcher=listener, log_size=0, **options)

        def watching(method, limit, job, jobs, *rest):
            tally = method.tally(limit)
            self.steps.append((limit, tally.done, tally.plan["batches"]))
            if limit != stop_at:
                return run_batches(method, limit, job, jobs, *rest)
            run_batches(method, limit, job, list(jobs)[:-2], *rest)
            settings.interrupt.set()
            return False

        with monkeypatch.context() as patch:
            patch.setattr(BatchedMethod, "run_batches", watching)
            source = Source("code", code) if type(code).__module__.startswith("certify") else load_source(code)
            self.certificate = prove_source(source, settings)
        self.complaints = [message for message in listener.messages if not message.startswith("going on from")]

    def batches_left_at(self, limit):
        return [count - done for each, done, count in self.steps if each == limit]


def content_of(path):
    return json.loads(Path(path).read_text().splitlines()[0])


def rewrite(path, content):
    del content["sha256"]
    Path(path).write_text(json.dumps(content | {"sha256": checkpoint.fingerprint(content)}))


def last_limit(path):
    return int([name for name in content_of(path)["work"] if not name.startswith("witness")][-1].split(":")[2])


@pytest.mark.parametrize("name", CASES)
@pytest.mark.thorough
def test_a_checkpoint_of_c711f00_keeps_its_work_whatever_the_defaults(name, tmp_path, monkeypatch):
    make, at_least = CASES[name]
    path, code = shutil.copy(STORED / "c711f00" / f"{name}.json", tmp_path), make()
    limit = last_limit(path)
    run = Run(monkeypatch, code, path, at_least=at_least, tuning=RETUNED)
    assert run.complaints == []
    assert run.batches_left_at(limit) in ([2], [0, 2], [2, 0])
    assert run.certificate.complete and certify.verify(run.certificate, jobs=1)


@pytest.mark.parametrize("version", [1, 2])
def test_an_older_checkpoint_goes_on_with_the_trees_of_its_version(tmp_path, monkeypatch, version):
    """Each file lacks two batches at weight 22. Only version 2 has surcharges there."""
    path = shutil.copy(STORED / f"bb-756-16.v{version}.json", tmp_path)
    run = Run(monkeypatch, "bb-756-16", path, at_least=24)
    assert run.complaints == []
    assert [(limit, count - done) for limit, done, count in run.steps] == [(22, 2)]
    assert (run.certificate.distance.lower, run.certificate.to_json()["version"]) == (24, version)
    written = content_of(path)
    assert (written["version"], written["first_version"]) == (3, version)
    assert written["work"]["search:x:22"]["plan"]["limit"] == 22

    again = Run(monkeypatch, "bb-756-16", path, at_least=24)
    assert (again.steps, again.complaints, again.certificate.to_json()) == ([], [], run.certificate.to_json())


@pytest.fixture
def stopped(tmp_path, monkeypatch):
    """A checkpoint of [[352,88,16]] that lacks two batches of its last weight."""
    assert not Run(monkeypatch, "pp-352-88-16", tmp_path / "work", stop_at=15).certificate.complete
    return tmp_path / "work"


@pytest.mark.parametrize(
    "tuning",
    [RETUNED, Tuning(jumps=False, derived_rows=False, pair_roots=False, witness_search=False)],
    ids=["numbers", "switches"],
)
@pytest.mark.thorough
def test_a_search_is_finished_under_its_own_plan(stopped, monkeypatch, tuning):
    run = Run(monkeypatch, "pp-352-88-16", stopped, tuning=tuning)
    assert (run.batches_left_at(15), run.complaints) == ([2], [])
    assert certify.verify(run.certificate, jobs=1, expect="[[352,88,16]]")


def test_a_resumed_run_writes_the_certificate_of_a_whole_one(stopped, monkeypatch, tmp_path):
    whole = Run(monkeypatch, "pp-352-88-16", tmp_path / "other")
    assert Run(monkeypatch, "pp-352-88-16", stopped).certificate.to_json() == whole.certificate.to_json()


def test_an_enumeration_is_finished_under_its_own_plan(tmp_path, monkeypatch):
    code, path = random_classical(124, 62), tmp_path / "work"
    assert not Run(monkeypatch, code, path, stop_at=14).certificate.complete
    run = Run(monkeypatch, code, path, tuning=replace(RETUNED, head_ns=500))
    assert (run.batches_left_at(14), run.complaints) == ([2], [])
    assert certify.verify(run.certificate, jobs=1, expect="[124,62,15]")


@pytest.mark.parametrize(
    ("key", "value", "reason"),
    [
        ("problem", "0" * 64, "it was done on another form of the problem"),
        ("subtrees", "0" * 64, "this release cuts the search into other batches"),
        ("roots", [[0]], "it was done for another logical basis"),
        ("roots", [[-1]], "its plan is damaged"),
        ("roots", [[0, 1, 2]], "its plan is damaged"),
        ("roots", [], "its plan is damaged"),
        ("found_caps", [[0, 352]], "its plan is damaged"),
        ("symmetries", [[0]], "its plan is damaged"),
        ("check_sums", [[0.5]], "its plan is damaged"),
        ("surcharges", [1], "its plan is damaged"),
        ("parity", True, "its plan is damaged"),
        ("limit", 16, "its plan is damaged"),
        ("cut", "low", "its plan is damaged"),
        ("batches", 1, "its plan is damaged"),
        ("nodes", None, "its plan is damaged"),
    ],
)
@pytest.mark.thorough
def test_work_that_cannot_be_used_is_named_and_redone(key, value, reason, tmp_path, monkeypatch):
    path, tuning = tmp_path / "work", Tuning(least_batch_nodes=2e4)
    Run(monkeypatch, "pp-320-80-14", path, stop_at=13, tuning=tuning)
    content = content_of(path)
    content["work"]["search:x:13"]["plan"][key] = value
    rewrite(path, content)
    run = Run(monkeypatch, "pp-320-80-14", path, tuning=tuning)
    assert run.complaints == [f"the saved work on weight 13 of the X side cannot be used, since {reason}"]
    assert [done for limit, done, _ in run.steps if limit == 13] == [0]
    assert certify.verify(run.certificate, jobs=1, expect="[[320,80,14]]")


def test_an_old_hash_that_matches_no_plan_is_named(tmp_path, monkeypatch):
    path = shutil.copy(STORED / "pp-352-88-16.v1.json", tmp_path)
    content = content_of(path)
    content["work"] = {name + "0" * (":15:" in name): tally for name, tally in content["work"].items()}
    rewrite(path, content)
    [complaint] = Run(monkeypatch, "pp-352-88-16", path).complaints
    assert "weight 15 of the X side cannot be used, since an earlier release stored no plan" in complaint


def test_work_on_a_problem_that_no_longer_arises_is_named(tmp_path, monkeypatch):
    path = shutil.copy(STORED / "c711f00" / "split.json", tmp_path)
    content = content_of(path)
    content["work"] = {name.replace("/basis", "/other"): tally for name, tally in content["work"].items()}
    rewrite(path, content)
    [complaint] = Run(monkeypatch, CASES["split"][0](), path).complaints
    assert complaint.endswith("nodes of the checkpoint are not used, since this run takes another way")


@pytest.mark.parametrize("work", [[], {"search": {}}, {"search:x:two": {"done": 1, "nodes": 1, "words": []}}])
def test_a_file_of_the_wrong_shape_counts_as_damaged(stopped, monkeypatch, work):
    rewrite(stopped, content_of(stopped) | {"work": work})
    assert "is damaged" in Run(monkeypatch, "pp-352-88-16", stopped, at_least=4).complaints[0]


def test_other_ways_to_cut_a_tree_leave_saved_batches_alone(stopped, monkeypatch):
    monkeypatch.setattr(batches, "MOST_SUBTREES", 10)
    assert Run(monkeypatch, "pp-352-88-16", stopped).batches_left_at(15) == [2]
