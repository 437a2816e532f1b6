"""The problem of qubits and hooks: what is left of a memory circuit once each check's detectors are added up.

A fault on an ancilla spreads to the qubits that its check has yet to meet. Up to the check itself, that *hook* is an
error on the qubits met so far. So the problem depends only on the order within each check, and its distance is a lower
bound on that of every circuit with those orders.
"""

from typing import NamedTuple

from certify.algebra.words import Matrix, Word, sum_rows
from certify.memory.gates import Gates, Orders
from certify.problem import Problem

Hook = tuple[int, ...]
"""Some gates of one check, which all act before its others, or all after them."""


class Failure(NamedTuple):
    """Whatever orders have all these hooks have a logical of this weight."""

    hooks: tuple[Hook, ...]
    weight: int


def hooks_of(orders: Orders) -> frozenset[Hook]:
    """Each as the part that holds its check's lowest gate. Orders with the same hooks have the same problem."""
    hooks = []
    for order in filter(None, orders.values()):
        lowest = order.index(min(order))
        hooks += [order[:size] if lowest < size else order[size:] for size in range(2, len(order) - 1)]
    return frozenset(tuple(sorted(hook)) for hook in hooks)


class HookProblem:
    """`qubits` is one side's problem in the code, `lightest` a logical of it, and `orders` are that side's."""

    def __init__(self, gates: Gates, qubits: Problem, lightest: Word, orders: Orders) -> None:
        self._gates = gates
        self.orders = orders
        self._number: dict[Word, int] = {}
        self._hook_at: list[Hook | None] = []
        self._column_of_qubit = [self._add(rows, None) for rows in qubits.columns]
        links = (link for order in orders.values() for link in self._add_hooks(order, qubits.columns))
        self.links: Matrix = tuple(filter(None, dict.fromkeys(links)))
        """The null words that say that a hook is the one before it and one qubit more."""
        self.problem = Problem.from_columns(tuple(self._number), len(qubits.checks), len(qubits.observables))
        self.without_hooks = sum_rows(self._column_of_qubit, lightest)
        """The code's own logical, in this problem's columns."""

    def failure(self, logical: Word, target: int) -> Failure:
        """Hooks give way to errors on their qubits while the weight stays below the target. That rules out more."""
        hooks = sorted(filter(None, map(self._hook_at.__getitem__, logical)), key=self._reach, reverse=True)
        weight = len(logical)
        while hooks and weight + self._reach(hooks[-1]) - 1 < target:
            weight += self._reach(hooks.pop()) - 1
        return Failure(tuple(hooks), weight)

    def _reach(self, hook: Hook) -> int:
        return min(len(hook), len(self._gates.of_check[self._gates.check[hook[0]]]) - len(hook))

    def _add(self, rows: Word, hook: Hook | None) -> Word:
        """The column that meets these rows, as a word. Equal columns are merged, and an empty one is dropped."""
        if rows and rows not in self._number:
            self._number[rows] = len(self._hook_at)
            self._hook_at.append(hook)
        return (self._number[rows],) if rows else ()

    def _add_hooks(self, order: tuple[int, ...], rows_of_qubit: Matrix) -> list[Word]:
        links = []
        rows: set[int] = set()
        before: Word = ()
        for size, gate in enumerate(order, start=1):
            qubit = self._gates.qubit[gate]
            rows.symmetric_difference_update(rows_of_qubit[qubit])
            column = self._add(tuple(sorted(rows)), order[:size])
            links.append(tuple(sorted({*before} ^ {*column} ^ {*self._column_of_qubit[qubit]})))
            before = column
        return links
