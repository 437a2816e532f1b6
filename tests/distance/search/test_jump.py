"""Under a time limit, the search jumps to its last weight only if it expects to finish."""

import pytest

import certify
from certify.distance.context import RunContext
from certify.distance.search import method

TIME_LIMIT = 1000
EVERY_LIMIT = [12, 14, 16]


@pytest.mark.parametrize(("expected_seconds", "jumps"), [(10, True), (900, False), (2000, False)])
def test_a_jump_needs_time_to_spare(monkeypatch, expected_seconds, jumps):
    limits, search = [], method.SearchMethod._search

    def recording(self, plan):
        limits.append(plan.limit)
        return search(self, plan)

    monkeypatch.setattr(method.SearchMethod, "_search", recording)
    monkeypatch.setattr(RunContext, "seconds_for", lambda *_: expected_seconds)
    assert certify.prove("bb-288-12-18", time_limit=TIME_LIMIT, jobs=1).distance == 18
    assert (limits[-3:] != EVERY_LIMIT) == jumps
