"""Small codes, and their circuits' distances by enumeration. Nothing here uses the prover."""

from itertools import combinations, permutations, product

import stim

from certify.codes.css import CSSCode
from tests.codes.brute_force import bits_of
from tests.distance.oracles import all_logicals

_HAMMING = ((0, 2, 4, 6), (1, 2, 5, 6), (3, 4, 5, 6))
STEANE = CSSCode(7, _HAMMING, _HAMMING)
SURFACE = CSSCode(9, ((0, 1, 3, 4), (4, 5, 7, 8), (1, 2), (6, 7)), ((1, 2, 4, 5), (3, 4, 6, 7), (0, 3), (5, 8)))
SHOR = CSSCode(9, ((0, 1, 2, 3, 4, 5), (3, 4, 5, 6, 7, 8)), ((0, 1), (1, 2), (3, 4), (4, 5), (6, 7), (7, 8)))
ICEBERG = CSSCode(4, ((0, 1, 2, 3),), ((0, 1, 2, 3),))


def fewest_that_add_up(terms, is_goal):
    """Breadth first, through every sum."""
    reached, newest, count = {0}, {0}, 0
    while not any(map(is_goal, newest)):
        newest = {total ^ term for total in newest for term in terms} - reached
        assert newest
        reached |= newest
        count += 1
    return count


def circuit_distance(text):
    """From Stim's model, for a distance of at most 4: two sets of up to two faults that differ only in observables."""
    faults = set()
    for error in stim.Circuit(text).detector_error_model().flattened():
        if error.type == "error":
            targets = error.targets_copy()
            detectors = bits_of(target.val for target in targets if target.is_relative_detector_id())
            faults.add((detectors, bits_of(target.val for target in targets if target.is_logical_observable_id())))
    sums = [(0, 0, 0), *((*fault, 1) for fault in faults)]
    sums += [(a[0] ^ b[0], a[1] ^ b[1], 2) for a, b in combinations(faults, 2)]
    lightest = {}
    for detectors, observables, size in sums:
        lightest.setdefault(detectors, {}).setdefault(observables, size)
    return min(sum(sorted(sizes.values())[:2]) for sizes in lightest.values() if len(sizes) > 1)


def best_hook_distance(code, side):
    """Over every order of every check of the side: the fewest qubits and hooks that add up to a logical."""
    logicals = set(all_logicals(code, side))
    qubits = [1 << qubit for qubit in range(code.n)]
    choices = [
        {frozenset(bits_of(order[:size]) for size in range(2, len(check) - 1)) for order in permutations(check)}
        for check in code.stabilizers(side)
    ]
    return max(
        fewest_that_add_up([*qubits, *set().union(*hooks)], logicals.__contains__) for hooks in product(*choices)
    )
