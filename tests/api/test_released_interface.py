"""Each release's interface, as tests/api/interface.py listed it at that commit. Those files are never edited."""

import contextlib
import json
from pathlib import Path

import pytest

from tests.api.interface import describe

RELEASES = sorted((Path(__file__).parents[1] / "stored").glob("*/interface.json"))


def broken_promises(released, present):
    """Facts that were lost, and arguments that a call must now give."""
    for subject, facts in released.items():
        then, now = set(facts), set(present.get(subject, ()))
        yield from (f"{subject}: lost {fact}" for fact in sorted(then - now) if not fact.startswith("requires "))
        yield from (f"{subject}: {fact}" for fact in sorted(now - then) if fact.startswith("requires "))


@pytest.fixture(scope="module")
def present(tmp_path_factory):
    with contextlib.chdir(tmp_path_factory.mktemp("interface")):
        return describe()


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.parent.name)
def test_all_that_a_release_offered_is_still_there(release, present):
    assert list(broken_promises(json.loads(release.read_text()), present)) == []


def test_the_comparison_allows_only_additions():
    released = {"f": ["a", "requires a", "b=1"], "certify x": ["exit 0"]}
    assert not list(broken_promises(released, {"f": ["a", "a=0", "b=1", "c=2"], "certify x": ["exit 0"], "g": []}))
    assert list(broken_promises(released, {"f": ["a", "b=2", "requires c"], "certify x": ["exit 1"]})) == [
        "f: lost b=1",
        "f: requires c",
        "certify x: lost exit 0",
    ]
