"""Under a time limit, the search jumps to its last weight only if it expects to finish."""

import pytest

import certify
from certify.distance.context import RunContext
from certify.distance.method import Cost
from certify.distance.search import method

TIME_LIMIT = 1000
EVERY_LIMIT = [12, 14, 16]


@pytest.mark.parametrize(
    ("at_present_rate", "rehearsed", "rehearses", "jumps"),
    [
        (10, None, False, True),
        (2000, Cost(1, 500), True, True),
        (2000, Cost(1, 900), True, False),
        (2000, None, True, False),
        (5000, Cost(1, 500), False, False),
    ],
)
def test_a_doubtful_jump_is_timed_first(monkeypatch, at_present_rate, rehearsed, rehearses, jumps):
    limits, rehearsals, search = [], [], method.SearchMethod._search

    def recording(self, plan):
        limits.append(plan.limit)
        return search(self, plan)

    def rehearse(tree, *_):
        rehearsals.append(tree.limit)
        return rehearsed

    monkeypatch.setattr(method.SearchMethod, "_search", recording)
    monkeypatch.setattr(method, "rehearse_search", rehearse)
    monkeypatch.setattr(RunContext, "seconds_for", lambda *_: at_present_rate)
    assert certify.prove("bb-288-12-18", time_limit=TIME_LIMIT, jobs=1).distance == 18
    assert set(rehearsals) == ({16} if rehearses else set())
    assert (limits[-3:] != EVERY_LIMIT) == jumps
