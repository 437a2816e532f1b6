"""Writes the lemmas that prove a bound by `lean/Certify/Kernel/Cycle.lean`."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from ...verifier.verify import Json, Problem, to_bits, transpose
from ..hints.cycle import cycle_hint
from .grid import grid_lemmas, transposing_steps
from .plans import LemmaPlan, jobs_lemmas
from .terms import definition, listed, table

STEPS_IN_AN_EDGE = 3
LEMMA_EDGES = 10_000


class Edge(NamedTuple):
    source: int
    target: int
    label: int
    turn: int


def plan_cycle(problem: Problem, lower: int, _proof: Json) -> LemmaPlan:
    steps = transposing_steps(problem.width, problem.rows)
    turns = _turns(problem)
    edge_visits = len(turns) * problem.width

    def lemmas() -> Iterator[str]:
        edges = _edges(problem, turns)
        yield from grid_lemmas(problem, [list(range(len(problem.checks)))])
        tables = (table([getattr(edge, part) for edge in edges]) for part in ("source", "target", "turn"))
        yield definition("edges", "Kernel.Edges", f"⟨{', '.join(tables)}⟩")
        yield definition("potentials", "List Kernel.Potential", listed(_potentials(edges, turns, lower // 2)))
        yield from jobs_lemmas(f"cycleJobs grid edges {lower} potentials", math.ceil(edge_visits / LEMMA_EDGES))
        yield f"theorem bound : problem.AtLeast {lower} := atLeast_of_cycleJobs holds passed"

    return LemmaPlan(steps + STEPS_IN_AN_EDGE * edge_visits, ["Kernel.Cycle"], lemmas)


def _turns(problem: Problem) -> list[list[int]]:
    """Those of the compiled checker, but here the boundary comes after the checks."""
    hint: Json = cycle_hint(problem)
    return [[(vertex - 1) % (len(problem.checks) + 1) for vertex in turn] for turn in hint[0]]


def _edges(problem: Problem, turns: list[list[int]]) -> list[Edge]:
    boundary = len(problem.checks)
    turn_of = {vertex: turn for turn, vertices in enumerate(turns) for vertex in vertices}
    edges = []
    for checks, observables in zip(
        *(transpose(rows, problem.width) for rows in (problem.checks, problem.observables)), strict=True
    ):
        source, target = [*checks, boundary, boundary][:2]
        edges.append(Edge(source, target, to_bits(observables), min(turn_of[source], turn_of[target])))
    return edges


def _potentials(edges: list[Edge], turns: list[list[int]], radius: int) -> Iterator[str]:
    """A breadth-first search for each turn, on the edges that are left. It stops at the depth `radius`."""
    vertices = range(sum(map(len, turns)))
    edges_at: list[list[Edge]] = [[] for _ in vertices]
    for edge in edges:
        edges_at[edge.source].append(edge)
        edges_at[edge.target].append(edge)

    for turn, starts in enumerate(turns):
        depths = dict.fromkeys(starts, 0)
        sums: dict[int, int] = {}
        for start in starts:
            queue = [] if start in sums else [start]
            sums.setdefault(start, 0)
            for vertex in queue:  # the list grows as it is read
                for edge in edges_at[vertex] if depths[vertex] < radius else []:
                    other = edge.source + edge.target - vertex
                    if edge.turn >= turn and other not in sums:
                        sums[other] = sums[vertex] ^ edge.label
                        depths.setdefault(other, depths[vertex] + 1)
                        queue.append(other)
        depth_table = table([depths.get(vertex, radius) for vertex in vertices])
        yield f"⟨{depth_table}, {table([sums.get(vertex, 0) for vertex in vertices])}⟩"
