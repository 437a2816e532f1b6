"""Finds a tree for each root of a search, with every step written out.

A step is far dearer in Lean's kernel than here. So the certificate's log is not used: rows are chosen by a look at the
children that they would have, and a ban by a cap is written only if a later step needs it.
"""

from __future__ import annotations

import math
import random
from typing import NamedTuple

from ...verifier.verify import Search, to_bits, to_word
from .nogoods import Cap, Nogoods
from .steps import Grid, StepKind, TapeStep

# A tree has about SIZE * GROWTH**slack * covered**BREADTH steps, if its best row has that many covered columns.
SIZE = 1.5
GROWTH = 7
BREADTH = 0.6
EXTRA_CHILDREN = 3  # a row with more than this above the fewest is not looked at
SAMPLED_NODES = 300  # at each depth, for an estimate


class State(NamedTuple):
    """A node. `free` and `covered` take no notice of caps, and `allowed` is the free columns that the caps leave."""

    root: int
    taken: int
    odd: int
    packed: int
    covered: int
    free: int
    allowed: int
    slack: int
    bans: dict[int, Cap]  # those that were made on the way into this node


class Trees:
    def __init__(self, search: Search) -> None:
        self.search = search
        self.grid = Grid([to_bits(row) for row in search.rows], [to_bits(rows) for rows in search.rows_of])
        self.nogoods = Nogoods(search)

    def start(self, root: int) -> State | None:
        """None if the root needs no tree, because it is a null word or an image of an earlier one."""
        word = self.search.roots[root]
        taken, odd = to_bits(word), 0
        for column in word:
            odd ^= self.grid.columns[column]
        if not odd or not self.nogoods.orbits[root]:
            return None
        free = ((1 << self.search.width) - 1) ^ taken
        bans = self.nogoods.bans_at_start(root)
        for column in word:
            bans |= self.nogoods.bans(root, taken, column, free)
        allowed = free & ~to_bits(sorted(bans))
        return State(root, taken, odd, 0, 0, free, allowed, self.search.limit - len(word), bans)

    def close(self, state: State) -> tuple[list[TapeStep], int]:
        """The steps that close a node, and the columns that must have been banned above it. A BAN names its word."""
        items, needed = self._expand(state)
        steps: list[TapeStep] = []
        for item in items:
            if isinstance(item, TapeStep):
                steps.append(item)
            else:
                child_steps, child_needs = self.close(item)
                steps += child_steps
                needed |= child_needs
        bans = []
        for column, cap in state.bans.items():
            if needed >> column & 1:
                needed ^= 1 << column
                bans.append(TapeStep(StepKind.BAN, self.nogoods.use(cap, state.taken | 1 << column), column))
        return bans + steps, needed

    def estimate_steps(self, enough: float) -> float:
        """Follows a sample of the nodes down the trees. It stops early with a figure above `enough`."""
        generator = random.Random(0)
        nodes = [state for root in range(len(self.search.roots)) if (state := self.start(root))]
        weight, steps = 1.0, 0.0
        while nodes and steps <= enough:
            if len(nodes) > SAMPLED_NODES:
                weight *= len(nodes) / SAMPLED_NODES
                nodes = generator.sample(nodes, SAMPLED_NODES)
            items = [item for state in nodes for item in self._expand(state)[0]]
            nodes = [item for item in items if isinstance(item, State)]
            steps += weight * (len(items) - len(nodes))
        return steps

    def _expand(self, state: State) -> tuple[list[TapeStep | State], int]:
        """A node's own steps, with each child in its place, and the bans that those steps need."""
        rows = self.grid.rows
        items: list[TapeStep | State] = []
        needed = 0
        while True:
            row, columns = self._choose(state)
            for column in columns:
                dead_row = self._row_that_drops(state, column)
                if dead_row is None:
                    items += self._take(state, column)
                else:
                    items.append(TapeStep(StepKind.DROP, dead_row, column))
                    needed |= rows[dead_row] & state.covered & ~state.allowed
                state = _without(state, 1 << column)
            if state.slack and not rows[row] & state.allowed:
                return [*items, TapeStep(StepKind.EXHAUST, row)], needed | rows[row] & state.free
            needed |= rows[row] & state.covered
            if not state.slack:
                return [*items, TapeStep(StepKind.OVERFILL, row)], needed
            items.append(TapeStep(StepKind.PACK, row))
            state = self._pack(state, row)

    def _pack(self, state: State, row: int) -> State:
        covered = state.covered | self.grid.rows[row] & state.free
        return state._replace(packed=state.packed | 1 << row, covered=covered, slack=state.slack - 1)

    def _take(self, state: State, column: int) -> list[TapeStep | State]:
        bit, flipped = 1 << column, self.grid.columns[column]
        taken = state.taken | bit
        if flipped == state.odd:
            return [TapeStep(StepKind.BAN, self.nogoods.use_half(taken, taken), column)]
        row = (state.packed & flipped).bit_length() - 1
        bans = self.nogoods.bans(state.root, taken, column, state.allowed ^ bit)
        child = State(
            state.root,
            taken,
            state.odd ^ flipped,
            state.packed ^ 1 << row,
            state.covered & ~self.grid.rows[row],
            state.free ^ bit,
            state.allowed ^ bit ^ sum(1 << banned for banned in bans),
            state.slack,
            bans,
        )
        return [TapeStep(StepKind.TAKE, row, column), child]

    def _row_that_drops(self, state: State, column: int) -> int | None:
        if not state.slack:
            covered = state.covered & state.allowed
            for row in self.search.rows_of[column]:
                if self.grid.rows[row] & covered == 1 << column and not state.odd >> row & 1:
                    return row
        return None

    def _choose(self, state: State) -> tuple[int, list[int]]:
        """The odd row that promises the fewest steps, and its covered columns with the easiest first."""
        rows, covered = self.grid.rows, state.covered & state.allowed
        counts = sorted(((rows[row] & covered).bit_count(), row) for row in _places(state.odd))
        fewest = counts[0][0]
        if fewest == 0:
            uncovered = (row for count, row in counts if count == 0)
            return min(uncovered, key=lambda row: (rows[row] & state.allowed).bit_count()), []

        costs: dict[int, float] = {}
        best, least = counts[0][1], math.inf
        for count, row in counts:
            if count > fewest + EXTRA_CHILDREN or count >= least:
                break
            cost = 0.0
            for column in _places(rows[row] & covered):
                if column not in costs:
                    costs[column] = self._guess_child(state, column)
                cost += costs[column]
                if cost >= least:
                    break
            else:
                left = state.allowed & ~(rows[row] & covered)
                if state.slack and rows[row] & left:
                    cost += self._guess(state.odd, state.packed | 1 << row, covered | rows[row], left, state.slack - 1)
                if cost < least:
                    best, least = row, cost
        return best, sorted(to_word(rows[best] & covered), key=costs.__getitem__)

    def _guess_child(self, state: State, column: int) -> float:
        if self._row_that_drops(state, column) is not None:
            return 1
        flipped = self.grid.columns[column]
        row = (state.packed & flipped).bit_length() - 1
        covered, allowed = state.covered & ~self.grid.rows[row], state.allowed ^ 1 << column
        return 1 + self._guess(state.odd ^ flipped, state.packed ^ 1 << row, covered, allowed, state.slack)

    def _guess(self, odd: int, packed: int, covered: int, allowed: int, slack: int) -> float:
        """The steps that would close a node, judged after packing every row that packs for free."""
        rows, steps = self.grid.rows, 1
        covered &= allowed
        for row in _places(odd & ~packed):
            if not rows[row] & covered:
                if not slack or not rows[row] & allowed:
                    return steps
                covered |= rows[row] & allowed
                slack -= 1
                steps += 1
        fewest = min([(rows[row] & covered).bit_count() for row in _places(odd)], default=0)
        return float(steps + SIZE * GROWTH**slack * fewest**BREADTH)


def _without(state: State, columns: int) -> State:
    root, taken, odd, packed, covered, free, allowed, slack, bans = state
    return State(root, taken, odd, packed, covered & ~columns, free & ~columns, allowed & ~columns, slack, bans)


def _places(bits: int) -> list[int]:
    """As `to_word`, but highest first, which is quicker for a sparse word."""
    places = []
    while bits:
        places.append(bits.bit_length() - 1)
        bits ^= 1 << places[-1]
    return places
