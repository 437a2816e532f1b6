import math
import threading

import pytest

import certify
from certify.distance import solver, structure
from certify.prover import estimator
from tests.benchmarks import families

AMPLE_SECONDS = 600


@pytest.fixture
def rehearsals(monkeypatch, retune):
    """Keeps estimates short. Gives a list that gets each rehearsed step's class of method, and its cost."""
    retune(longest_step_of_estimate_ns=1e6, estimate_witness_ns=3e7)
    monkeypatch.setattr(estimator, "MOST_REHEARSAL_SECONDS", AMPLE_SECONDS)
    seen, forecast = [], solver.Solver.forecast

    def watched(work):
        def rehearse(seconds):
            seen.append((type(work.rehearse.func.__self__).__name__, work.rehearse(seconds)))
            return seen[-1][1]

        return work._replace(rehearse=rehearse)

    monkeypatch.setattr(solver.Solver, "forecast", lambda self: list(map(watched, forecast(self))))
    return seen


@pytest.mark.parametrize(
    ("code", "method"),
    [
        ("bb-288-12-18", "SearchMethod"),
        (families.random_bicycle(53, 16), "InformationSetsMethod"),
        (families.colour(25), "TrellisMethod"),
    ],
)
def test_the_last_step_is_timed_by_the_method_that_will_take_it(rehearsals, code, method):
    estimate = certify.estimate(code, jobs=1, time_limit=AMPLE_SECONDS)
    [(rehearsed, cost)] = rehearsals
    assert rehearsed == method
    assert estimate.nodes == cost.nodes > 0
    assert estimate.seconds > cost.seconds > 0


def test_the_sampled_size_of_a_search_is_near_its_real_size(rehearsals):
    real = certify.prove("bb-288-12-18", jobs=1).to_json()["notes"]["nodes"]["x"]
    assert real / 1.5 < certify.estimate("bb-288-12-18", jobs=1, time_limit=AMPLE_SECONDS).nodes < real * 1.5


def test_the_rate_so_far_stands_in_for_a_rehearsal_that_times_nothing(rehearsals, monkeypatch):
    monkeypatch.setattr("certify.distance.search.method.rehearse_search", lambda *_: None)
    estimate = certify.estimate("bb-288-12-18", jobs=1, time_limit=AMPLE_SECONDS)
    assert 0 < estimate.nodes < math.inf
    assert 0 < estimate.seconds < math.inf


def test_a_preparation_that_cannot_stop_does_not_hold_up_the_answer(monkeypatch):
    released = threading.Event()
    monkeypatch.setattr(estimator, "USUAL_SECONDS", 0.2)
    monkeypatch.setattr(structure, "derive_rows", lambda *_: released.wait() and [])
    try:
        estimate = certify.estimate("bb-144-12-12")
    finally:
        released.set()
    assert math.isnan(estimate.nodes)
    assert str(estimate).endswith("]]; stopped before there was an estimate")


def test_an_error_in_the_estimator_reaches_the_caller(monkeypatch):
    def exhaust_memory(*_):
        raise MemoryError

    monkeypatch.setattr(structure, "derive_rows", exhaust_memory)
    with pytest.raises(MemoryError):
        certify.estimate("bb-144-12-12")
