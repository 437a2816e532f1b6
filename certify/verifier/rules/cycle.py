"""The Cycle rule. When no column lies in more than two checks, columns are edges and logicals are sums of cycles."""

from __future__ import annotations

from array import array
from collections import defaultdict

from ..failures import paced, require
from ..problem import Problem
from ..words import Matrix

OBSERVABLES_AT_ONCE = 1024  # bounds the size of a label

Labels = dict[int, int]  # for a column, the observables that hold it, as bits. A missing label is 0


class CheckGraph:
    """The vertices are the checks, and after them a boundary that stands in for each missing end of an edge."""

    def __init__(self, problem: Problem, where: str) -> None:
        self.boundary = len(problem.checks)
        self.first_end = array("i", [self.boundary]) * problem.width
        self.second_end = array("i", [self.boundary]) * problem.width
        for vertex, row in enumerate(paced(problem.checks)):
            for column in row:
                require(self.second_end[column] == self.boundary, f"{where}: Cycle: a column has weight above 2")
                ends = self.first_end if self.first_end[column] == self.boundary else self.second_end
                ends[column] = vertex
        at_boundary = [column for column, end in enumerate(self.second_end) if end == self.boundary]
        self.columns_at = [*problem.checks, at_boundary]

    def ends(self, column: int) -> tuple[int, int]:
        return self.first_end[column], self.second_end[column]

    def other_end(self, column: int, vertex: int) -> int:
        return self.first_end[column] + self.second_end[column] - vertex


def rule_cycle(problem: Problem, lower: int, where: str) -> None:
    graph = CheckGraph(problem, where)
    for first in range(0, len(problem.observables), OBSERVABLES_AT_ONCE):
        labels = labels_of(problem.observables[first : first + OBSERVABLES_AT_ONCE])
        searched: set[int] = set()
        for start in paced([graph.boundary, *starts_of_odd_cycles(graph, labels)]):
            check_cycles_through(start, graph, labels, searched, lower, where)
            searched.add(start)


def labels_of(observables: Matrix) -> Labels:
    labels: Labels = defaultdict(int)
    for index, row in enumerate(paced(observables)):
        for column in row:
            labels[column] |= 1 << index
    return labels


def starts_of_odd_cycles(graph: CheckGraph, labels: Labels) -> list[int]:
    """Some checks, one of which lies on each cycle that has a nonzero label sum and avoids the boundary."""
    # Each such cycle holds a labelled column and an odd chord, so the shorter list will do.
    suspects = [column for column in labels if graph.boundary not in graph.ends(column)]
    if suspects:
        suspects = min(suspects, odd_chords(graph, labels), key=len)
    starts: dict[int, None] = {}  # a set that keeps its order
    for column in paced(suspects):
        first, second = graph.ends(column)
        if first not in starts:
            starts[second] = None
    return list(starts)


def odd_chords(graph: CheckGraph, labels: Labels) -> list[int]:
    """The edges that close a cycle with a nonzero label sum, in a spanning forest of the graph less its boundary."""
    sums: dict[int, int] = {}
    chords = set()
    for root in graph.first_end:
        if root in sums or root == graph.boundary:
            continue
        sums[root] = 0
        tree = [root]
        for vertex in paced(tree):
            for column in graph.columns_at[vertex]:
                other = graph.other_end(column, vertex)
                if other == graph.boundary:
                    continue
                total = sums[vertex] ^ labels.get(column, 0)
                if other not in sums:
                    sums[other] = total
                    tree.append(other)
                elif sums[other] != total:
                    chords.add(column)
    return sorted(chords)


def check_cycles_through(
    start: int, graph: CheckGraph, labels: Labels, deleted: set[int], lower: int, where: str
) -> None:
    """Searches breadth-first. No cycle through `start` that avoids `deleted` may be both odd and short."""
    depths = {start: 0}
    sums = {start: 0}
    reached = [start]
    for vertex in paced(reached):
        depth = depths[vertex]
        if 2 * depth + 1 >= lower:
            return
        for column in graph.columns_at[vertex]:
            other = graph.other_end(column, vertex)
            if other in deleted:
                continue
            total = sums[vertex] ^ labels.get(column, 0)
            if other not in depths:
                depths[other] = depth + 1
                sums[other] = total
                reached.append(other)
            elif sums[other] != total:
                length = depth + depths[other] + 1
                require(length >= lower, f"{where}: Cycle: there is a logical lighter than `lower`")
