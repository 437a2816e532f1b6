"""The steps of a search that are no calls to `require` are exact: make one more generous, and a false claim passes."""

import pytest

from tests.small.false_claims import false_claims, replayed, two_chains, with_roots_missing
from tests.small.harness import SOURCE, answer, run_of

TOO_GENEROUS = {
    "W is too small": ('bound["lower"] - 1,', 'bound["lower"] - 2,'),
    "parity always lowers W": ("W -= W % 2", "W -= 1"),
    "a root has too little room": ("W - len(root),", "W - len(root) - 1,"),
    "a child has too little room": ("room - 1,", "room - 2,"),
    "one packed row too few closes": ("len(packed) + 1 > room", "len(packed) + 1 >= room"),
    "a row with a free qubit closes": ("if not row & free or", "if weight(row & free) <= 1 or"),
    "packed rows may overlap": ("covered | row & free", "covered | row & free & -(row & free)"),
    "a row stays packed": ("packed - flipped,", "packed,"),
    "a take uncovers every row": ("covered &= ~self.rows[r]", "covered = 0"),
    "any Branch closes": ("if r in packed:", "if True:"),
    "a Branch skips a child": ("in support(row & covered):", "in support(row & covered)[1:]:"),
    "a Branch bans the whole row": ("free, covered = free ^ 1 << q,", "free, covered = free & ~row,"),
    "a qubit that just fits is banned": ("self.prices[other] > left", "self.prices[other] >= left"),
    "a cap pays for qubits outside it": ("self.price(qubits & taken)", "self.price(taken)"),
    "a cap bans qubits outside it": ("for other in support(qubits) if", "for other in range(len(self.prices)) if"),
    "a null word's budget is low": ("tree.price(null_word) // 2", "tree.price(null_word) // 2 - 1"),
    "a budget omits surcharges": ("tree.price(null_word) // 2", "UNIT * weight(null_word) // 2"),
    "checks count as null words": ('sums(nulls, proof["overlap"])', "checks"),
    "a root's budget is low": ("tree.price(qubits) - 1", "tree.price(qubits) - UNIT - 1"),
    "a large root bans its qubits": ("if len(root) == 1:", "if len(root) == 1 or not (allowed := allowed & ~qubits):"),
    "a root has too many images": ("allowed &= ~qubits", "allowed = 0"),
    "the longest short cycle is missed": ("+ 1 < limit", "+ 2 < limit"),
    "the search for cycles stops early": ("+ 1 >= limit", "+ 2 >= limit"),
}


@pytest.mark.thorough
def test_each_false_claim_is_met_by_a_logical(tmp_path):
    assert len(false_claims()) > 200
    for document in false_claims():
        assert answer(tmp_path, document)[1] == "rejected: a logical is below the bound"
    for document in with_roots_missing():
        assert answer(tmp_path, document)[1] == "rejected: some qubit is no image of a root"


@pytest.mark.parametrize(("exact", "generous"), TOO_GENEROUS.values(), ids=TOO_GENEROUS)
@pytest.mark.thorough
def test_a_more_generous_step_lets_a_false_claim_pass(exact, generous, tmp_path):
    assert SOURCE.count(exact) == 1
    run = run_of(SOURCE.replace(exact, generous))
    documents = [*with_roots_missing(), *false_claims()]
    assert any(answer(tmp_path, document, run=run)[0] == "verified" for document in documents)


def test_the_greatest_depth_fits_the_stack(tmp_path):
    assert answer(tmp_path, replayed(two_chains(255), 256))[1] == "rejected: a logical is below the bound"
