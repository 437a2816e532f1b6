"""The CNOTs of one round, numbered: one for each qubit of each check."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from certify.algebra.words import Word, transpose
from certify.codes.css import CSSCode, Side
from certify.distance.symmetry.permutations import Permutation, image

Orders = dict[int, tuple[int, ...]]
"""For some checks, their gates in the order in which they act."""
Layers = Sequence[int]
"""For each gate, the layer in which it acts, counted from 0."""


def depth_of(layers: Layers) -> int:
    return max(layers, default=-1) + 1


class Gates:
    """The X checks are numbered before the Z checks, and the gates check by check."""

    def __init__(self, code: CSSCode) -> None:
        self.code = code
        self.supports = code.hx + code.hz
        ends = list(accumulate(map(len, self.supports)))
        self.of_check = [range(end - len(support), end) for support, end in zip(self.supports, ends, strict=True)]
        self.check = [check for check, support in enumerate(self.supports) for _ in support]
        self.qubit = [qubit for support in self.supports for qubit in support]
        self.on_qubit = transpose(tuple(zip(self.qubit)), code.n)

    def __len__(self) -> int:
        return len(self.qubit)

    @cached_property
    def least_depth(self) -> int:
        """No check and no qubit takes part in two gates at once."""
        return max(map(len, (*self.of_check, *self.on_qubit)))

    @cached_property
    def rival_pairs(self) -> int:
        """How many pairs of gates share a check or a qubit."""
        return sum(math.comb(len(group), 2) for group in (*self.of_check, *self.on_qubit))

    def checks_of(self, side: Side) -> range:
        count = len(self.code.hx)
        return range(count) if side == "x" else range(count, len(self.supports))

    def is_x(self, gate: int) -> bool:
        return self.check[gate] < len(self.code.hx)

    def name_of(self, check: int) -> str:
        count = len(self.code.hx)
        return f"X check {check}" if check < count else f"Z check {check - count}"

    def number(self, check: int, qubit: int) -> int:
        return self.of_check[check][self.supports[check].index(qubit)]

    def orders_in(self, layers: Sequence[float], side: Side) -> Orders:
        return {check: tuple(sorted(self.of_check[check], key=layers.__getitem__)) for check in self.checks_of(side)}

    def crossings(self, x_check: int) -> dict[int, list[tuple[int, int]]]:
        """For each Z check that shares qubits with this X check, the gates of the two on each of those qubits."""
        found: dict[int, list[tuple[int, int]]] = {}
        for gate in self.of_check[x_check]:
            for other in self.on_qubit[self.qubit[gate]]:
                if not self.is_x(other):
                    found.setdefault(self.check[other], []).append((gate, other))
        return found

    def moved_by(self, symmetry: Permutation, swaps_sides: bool = False) -> Permutation | None:
        """How a permutation of the qubits moves the gates. None unless it takes each check to a check."""
        moved: list[int] = []
        for is_x, support, copy in self._by_name:
            target = self._by_name.get((is_x != swaps_sides, image(symmetry, support), copy))
            if target is None:
                return None
            moved += (self.number(target, symmetry[qubit]) for qubit in support)
        return tuple(moved)

    @cached_property
    def _by_name(self) -> dict[tuple[bool, Word, int], int]:
        """A check may be listed twice, so its name says which copy it is."""
        copies: Counter[tuple[bool, Word]] = Counter()
        named = {}
        for check, support in enumerate(self.supports):
            key = check < len(self.code.hx), support
            named[*key, copies[key]] = check
            copies[key] += 1
        return named
