"""The order in which one problem's steps are taken, with stand-ins for the methods."""

import pytest

from certify.codes.classical import ClassicalCode
from certify.distance.bounds import Bounds, Methods
from certify.distance.method import Aim, Finding, Method, Proof, Step
from certify.distance.structure import Structure
from certify.distance.tuning import Tuning
from certify.formats.source import Source
from certify.prover.driver import ProofSettings, start_run
from certify.prover.kinds.reducers import reduce_source

TARGET = 30
TUNING = Tuning(witness_share=0.5, witness_share_of_last_step=0.1, far_witness_share=4, far_witness_ns=1e9)


def priced(name, cost, taken, gain=1):
    class Priced(Method):
        def applies(self):
            return True

        def plan(self, lower, aim):
            if cost > aim.cost_to_beat:
                return None

            def run():
                taken.append(name)
                return Finding(Proof(lower + gain))

            return Step(lower + gain - 1, cost, run, is_last=lower + gain >= aim.target)

        def forecast(self, lower, target):
            return []

    return Priced


def raise_bound_once(lower, methods):
    """Returns what went to witnesses meanwhile."""
    source, spent = Source("repetition", ClassicalCode(TARGET, tuple((i, i + 1) for i in range(29)))), []
    with start_run(source, ProofSettings(tuning=TUNING)) as run:
        [problem] = reduce_source(source, False, run.stop).problems.values()
        bounds = Bounds(Structure(problem, "", "", run), Methods([], methods), run)
        bounds.look_for_witness = spent.append
        bounds.accept(Finding(Proof(lower)))
        while bounds.lower == lower:
            bounds.take(bounds.next_step(Aim(TARGET)))
    return sum(spent)


@pytest.mark.parametrize(
    ("lower", "cost", "expected"),
    [(20, 1e8, 5e7), (29, 1e8, 1e7), (5, 1e8, 5e7 + 4e8), (5, 1e10, 5e9 + 1e9)],
    ids=["near", "last", "far", "far and dear"],
)
def test_witnesses_get_their_share_before_a_step(lower, cost, expected):
    assert raise_bound_once(lower, [priced("search", cost, [])]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("search_cost", "other_cost", "other_gain", "chosen"),
    [(1e9, 4e8, 1, "other"), (1e9, 6e8, 1, "search"), (1e9, 9e8, 2, "other"), (1e6, 1e3, 1, "search")],
    ids=["much cheaper", "a little cheaper", "goes further", "too small to compare"],
)
def test_another_method_needs_a_clear_advantage(search_cost, other_cost, other_gain, chosen):
    taken = []
    raise_bound_once(20, [priced("search", search_cost, taken), priced("other", other_cost, taken, other_gain)])
    assert taken == [chosen]
