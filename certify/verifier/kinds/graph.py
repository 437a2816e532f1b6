"""The weights and the girth of a Tanner graph. No distance depends on them."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable

from ..failures import Json, paced, require
from ..words import Matrix, transpose


def histogram(values: Iterable[int]) -> list[list[int]]:
    return sorted([value, count] for value, count in Counter(values).items())


def check_graph(claim: Json, rows: Matrix, width: int, where: str) -> None:
    columns = transpose(rows, width)
    require(histogram(map(len, rows)) == claim["row_weights"], f"{where}: the row weights are wrong")
    require(histogram(map(len, columns)) == claim["column_weights"], f"{where}: the column weights are wrong")
    check_girth(claim, rows, width, where)


def check_girth(claim: Json, rows: Matrix, width: int, where: str) -> None:
    """Columns are the vertices below `width`, and rows follow them."""
    neighbours: list[set[int]] = [set() for _ in range(width)]
    for vertex, row in enumerate(paced(rows), width):
        neighbours.append(set(row))
        for column in row:
            neighbours[column].add(vertex)

    girth = claim["girth"]
    cycle = [entry if index % 2 else width + entry for index, entry in enumerate(claim["cycle"])]
    if girth is not None or cycle:
        require(len(cycle) == girth and girth >= 4, f"{where}: the cycle must have `girth` entries, at least 4")
        require(len(set(cycle)) == girth, f"{where}: the cycle repeats a vertex")
        for index, vertex in enumerate(cycle):
            require(
                vertex < len(neighbours) and cycle[index - 1] in neighbours[vertex], f"{where}: the cycle is broken"
            )

    delete_vertices(neighbours, [vertex for vertex, around in enumerate(neighbours) if len(around) == 1])
    for start in paced(range(width, len(neighbours))):
        previous: set[int] = set()
        level = {start}
        depth = 1
        while level and 2 * depth < (girth or math.inf):
            reached = [other for vertex in level for other in neighbours[vertex] - previous]
            previous = level
            level = set(reached)
            depth += 1
            require(len(level) == len(reached), f"{where}: there is a cycle shorter than the stated girth")
        delete_vertices(neighbours, [start])


def delete_vertices(neighbours: list[set[int]], doomed: list[int]) -> None:
    """Deletes these, and then any that are left with one edge, since those lie on no cycle."""
    for vertex in doomed:
        while neighbours[vertex]:
            other = neighbours[vertex].pop()
            neighbours[other].remove(vertex)
            if len(neighbours[other]) == 1:
                doomed.append(other)
