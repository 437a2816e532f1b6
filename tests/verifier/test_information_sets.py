"""The replay of the Information sets rule accepts a bound exactly when it is true, in Python and in C."""

import ctypes
import random
import sys
import threading
import types
from collections import Counter

import pytest

from certify.verifier import verify, verify_file
from tests.verifier import toolchain
from tests.verifier.forgeries_of_information_sets import HONEST
from tests.verifier.planted import planted, random_proof, repetition

QUICK, THOROUGH = 150, 3000
SEEDS_FOR_A_MUTANT = 1500
PADDED_EVERY = 30


def accepts(verifier, library, case, lower, proof, shares):
    try:
        windows = verifier.rule_information_sets(verifier.Problem(*case.problem), lower, proof, "test")
        if windows is not None:
            workload = verifier.WindowWorkload(windows, "test")
            close, tasks = workload.closer(library), []
            workload.feed(tasks.append)
            for start in {task.start for task in tasks}:
                for share in range(shares):
                    close(verifier.WindowTask("test", start, share, shares), Counter(), ctypes.c_int())
    except verifier.Rejected:
        return False
    return True


def first_wrong_seed(verifier, library, seeds):
    for seed in seeds:
        is_padded = seed % PADDED_EVERY == 0
        case, chance = planted(seed, padded=is_padded) if seed else repetition(200), random.Random(seed)
        proof, shares = random_proof(case, chance, 1 if is_padded else 3), chance.choice([1, 1, 3])
        distance = case.distance or len(case.sites) + 1
        for lower in (distance, distance + 1):
            is_true = case.distance is None or lower <= distance
            if accepts(verifier, library, case, lower, proof, shares) != is_true:
                return seed
    return None


@pytest.mark.parametrize("seeds", [range(QUICK), pytest.param(range(QUICK, THOROUGH), marks=pytest.mark.slow)])
@pytest.mark.parametrize("native", [False, True])
def test_any_proof_passes_exactly_when_its_bound_is_true(native, seeds, libraries):
    assert first_wrong_seed(verify, ctypes.CDLL(libraries["replay"]) if native else None, seeds) is None


def test_the_random_problems_use_every_feature():
    cases = [planted(seed) for seed in range(QUICK)]
    assert {case.distance for case in cases} >= {None, *range(1, 8)}
    assert any(case.is_even and case.distance for case in cases)
    assert any(case.rotation and case.length < len(case.sites) for case in cases)


@pytest.mark.parametrize("pure", [False, True])
@pytest.mark.parametrize("make", HONEST)
def test_honest_certificates_pass(make, pure, save):
    verdict = verify_file(save(make()), pure=pure, jobs=2)
    assert verdict, verdict.reason
    assert verdict.distance.lower == verdict.distance.upper


def repetition_windows(n, head):
    case = repetition(n)
    return verify.Windows(verify.Problem(*case.problem), case.sites, n, 2, n // 2, head, 1, "test")


def test_long_starts_are_cut_into_all_their_shares():
    tasks = []
    verify.WindowWorkload(repetition_windows(200, 20), "test").feed(tasks.append)
    shares = tasks[0].shares
    assert shares > 1
    assert [task[1:] for task in tasks] == [(start, share, shares) for start in (0, 1) for share in range(shares)]


def test_a_stopped_replay_in_c_proves_nothing(libraries):
    close = verify.WindowWorkload(repetition_windows(200, 32), "test").closer(ctypes.CDLL(libraries["replay"]))
    stop = ctypes.c_int()
    threading.Timer(0.1, setattr, (stop, "value", 1)).start()
    with pytest.raises(verify.Failure, match="stopped") as caught:
        close(verify.WindowTask("test", 0, 0, 1), Counter(), stop)
    assert caught.value.status == "incomplete"


PYTHON_MUTANTS = [
    ("limit -= limit % 2", "limit -= 1"),
    ("(rank * length - 1) // limit", "rank * length // limit"),
    ("self.size = min(length, self.earliest[-1])", "self.size = min(length, self.earliest[-1] + 1)"),
    ("marks = [first, second, first | second]", "marks = [first, second]"),
    ("(word | word >> self.plane_bits)", "word"),
    ('count("1") <= self.limit', 'count("1") < self.limit'),
    (" and word >> 2 * self.plane_bits != 0", ""),
    (" + windows.symbols[windows.length :]", ""),
    ("for symbol in site[:2]:", "for symbol in site[:1]:"),
    ("self.seeds += [seed ^ word for seed in self.seeds]", "self.seeds += [word]"),
    ("        yield word, after\n", "        yield from [] if earliest else [(word, after)]\n"),
    ("max(after + 1, earliest[0])", "max(after + 2, earliest[0])"),
    ("max(after + 1, earliest[0])", "max(after + 1, earliest[0] + 1)"),
    (
        "        yield 0, len(self.symbols), -1\n",
        "        yield from [] if earliest else [(0, len(self.symbols), -1)]\n",
    ),
    ("reversed(range(earliest[0], len(self.symbols)))", "range(earliest[0], len(self.symbols))"),
    ("first % shares == share", "first % (shares + 1) == share"),
    ("if first <= last:", "if first <= last + 1:"),
    ("paced(range(windows.starts))", "range(1, windows.starts)"),
]
C_MUTANTS = [
    ("if (weight > w->limit) return false;", "if (weight >= w->limit) return false;"),
    ("if (weight > w->limit) return false;", ""),
    ("return flipped && !key;", "return !key;"),
    ("i < w->key_offset; i++) flipped", "i <= 2 * w->plane_length; i++) flipped"),
    ("i < w->plane_length; i++) {", "i < 1; i++) {"),
    (".place > head->place", ".place > head->place + 1"),
    (".place > w->heads[i].place", ".place > w->heads[i].place + 1"),
    ("left.of[i] >= 0", "left.of[i] > 0"),
    ("& left.pairs[1])", "| left.pairs[1])"),
    ("block->shown[0][i]) | (head", "block->shown[0][i]) | ~(head"),
    ("places >= 2", "places >= 1"),
    (
        "shown[shown % 2] |= bit_of(w, term, plane * sites + site) << shown / 2",
        "shown[0] |= bit_of(w, term, plane * sites + site) << shown % 32",
    ),
    ("bucket ^= image", "bucket |= image"),
    ("if (lane == 0) *block", "*block"),
    ("next > place && next >= w->earliest[rank + 1]", "next > place + 1 && next >= w->earliest[rank + 1]"),
    ("next >= w->earliest[rank + 1]", "next > w->earliest[rank + 1]"),
    ("place > w->heads[shorter].place", "place > w->heads[shorter].place + 1"),
    ("place >= w->earliest[rank]", "place > w->earliest[rank]"),
    ("place % shares == share", "place % (shares + 1) == share"),
    ("try_heads(w, head, rank + 1, end, 0, 1)", "try_heads(w, head, rank + 1, end, share, shares)"),
    ("first >= earliest[head]", "first > earliest[head]"),
    ("w.tails[0].place = (int16_t)w.size;", ""),
    ("seed < seed_count", "seed < 1"),
    ("match_heads(&w, 0);", ""),
]


def mutated(path, old, new):
    source = path.read_text()
    assert source.count(old) == 1
    return source.replace(old, new)


def test_each_mutant_names_one_place():
    for path, mutants in ((toolchain.VERIFY_PY, PYTHON_MUTANTS), (toolchain.REPLAY_C, C_MUTANTS)):
        assert all(mutated(path, old, new) != path.read_text() for old, new in mutants)


@pytest.mark.slow
@pytest.mark.parametrize(("old", "new"), PYTHON_MUTANTS)
def test_a_mutant_in_python_gives_a_wrong_verdict(old, new, monkeypatch):
    mutant = types.ModuleType("mutant")
    monkeypatch.setitem(sys.modules, "mutant", mutant)
    exec(mutated(toolchain.VERIFY_PY, old, new), vars(mutant))
    assert first_wrong_seed(mutant, None, range(SEEDS_FOR_A_MUTANT)) is not None


@pytest.mark.slow
@pytest.mark.parametrize(("old", "new"), C_MUTANTS)
def test_a_mutant_in_c_gives_a_wrong_verdict(old, new, tmp_path):
    library = toolchain.build_library(mutated(toolchain.REPLAY_C, old, new), tmp_path / "mutant.so")
    assert first_wrong_seed(verify, ctypes.CDLL(library), range(SEEDS_FOR_A_MUTANT)) is not None
