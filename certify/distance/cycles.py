"""Exact distances of sides whose qubits each lie in at most two checks, as in surface, toric and hyperbolic codes.

Checks are vertices, qubits are edges, and one more vertex stands in for missing ends. Logicals are then the cycles
whose labels, the sets of detectors that hold each edge, have a nonzero sum.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

from certify.codes.css import CSSCode, LogicalBasis, Side, Word, transpose


def is_graphlike(code: CSSCode, side: Side) -> bool:
    return max(Counter(chain.from_iterable(code.checks(side))).values(), default=0) <= 2


def shortest_logical(code: CSSCode, basis: LogicalBasis, side: Side) -> Word:
    """A lightest logical of a graphlike side. The code must have a logical qubit."""
    graph = _LabelledGraph(code, basis, side)
    best: Word | None = None
    for source in graph.sources():
        for _, word in graph.cycles(source, code.n + 1 if best is None else len(best), shrinking=True):
            best = word
        # No shorter logical passes through this vertex, so later searches can do without it.
        graph.remove(source)
    if best is None:
        raise ValueError("the code has no logical qubit")
    return best


def short_logicals(code: CSSCode, basis: LogicalBasis, side: Side, searches: int) -> list[Word]:
    """Light logicals of a graphlike side, no two equivalent, from at most this many breadth-first searches."""
    graph = _LabelledGraph(code, basis, side)
    sources = graph.sources()
    lightest: dict[int, Word] = {}
    for source in sources[:: len(sources) // searches + 1]:
        for label, word in graph.cycles(source, code.n + 1, shrinking=False):
            lightest[label] = min(lightest.get(label, word), word, key=len)
    return sorted(lightest.values(), key=len)


class _LabelledGraph:
    def __init__(self, code: CSSCode, basis: LogicalBasis, side: Side) -> None:
        """The extra vertex is 0, and row r is vertex r + 1."""
        checks = code.checks(side)
        labels = [0] * code.n
        for index, detector in enumerate(basis.detectors(side)):
            for qubit in detector:
                labels[qubit] |= 1 << index
        self._ends: list[tuple[int, int]] = []
        self._edges: list[list[tuple[int, int, int]]] = [[] for _ in range(len(checks) + 1)]
        for qubit, rows in enumerate(transpose(checks, code.n)):
            a, b = [0] * (2 - len(rows)) + [row + 1 for row in rows]
            self._ends.append((a, b))
            self._edges[a].append((b, labels[qubit], qubit))
            self._edges[b].append((a, labels[qubit], qubit))

    def sources(self) -> list[int]:
        """Few vertices that together meet every logical, however heavy the detectors are.

        Every logical holds an edge that closes a logical in a spanning forest. For breadth-first trees these edges lie
        where the wave front meets itself, which is a thin set.
        """
        sums: dict[int, int] = {}
        chosen = {0: None}
        for root in range(len(self._edges)):
            queue = [] if root in sums else [root]
            sums.setdefault(root, 0)
            for vertex in queue:
                for neighbour, label, _ in self._edges[vertex]:
                    if neighbour not in sums:
                        sums[neighbour] = sums[vertex] ^ label
                        queue.append(neighbour)
                    elif sums[neighbour] != sums[vertex] ^ label and neighbour not in chosen:
                        chosen[vertex] = None
        return list(chosen)

    def remove(self, vertex: int) -> None:
        for neighbour in {edge[0] for edge in self._edges[vertex]}:
            self._edges[neighbour] = [edge for edge in self._edges[neighbour] if edge[0] != vertex]
        self._edges[vertex] = []

    def cycles(self, source: int, limit: int, shrinking: bool) -> Iterator[tuple[int, Word]]:
        """Label sums and logicals, for walks shorter than `limit` that close in a breadth-first tree.

        If `shrinking`, each logical becomes the new limit. Otherwise each label sum is given once.
        """
        reached = {source: (0, 0, -1)}  # Label sum, depth, and the qubit that leads to the parent.
        given = set()
        level = [source]
        depth = 0
        while level and 2 * depth + 1 < limit:
            deeper = []
            for vertex in level:
                here = reached[vertex][0]
                for neighbour, label, qubit in self._edges[vertex]:
                    there = reached.get(neighbour)
                    if there is None:
                        reached[neighbour] = (here ^ label, depth + 1, qubit)
                        deeper.append(neighbour)
                    elif (total := here ^ label ^ there[0]) and depth + there[1] + 1 < limit and total not in given:
                        word = self._close(qubit, reached)
                        if shrinking:
                            limit = len(word)
                        else:
                            given.add(total)
                        yield total, word
            level = deeper
            depth += 1

    def _close(self, qubit: int, reached: dict[int, tuple[int, int, int]]) -> Word:
        """The edge, with the tree paths from its ends to where they meet."""
        cycle = [qubit]
        a, b = self._ends[qubit]
        while a != b:
            if reached[a][1] < reached[b][1]:
                a, b = b, a
            cycle.append(reached[a][2])
            a = sum(self._ends[cycle[-1]]) - a
        return tuple(sorted(cycle))
