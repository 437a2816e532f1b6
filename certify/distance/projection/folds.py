"""Folds time: sums each check's detectors over the rounds that are equal modulo some period.

The result is smaller and has a cyclic symmetry more. Rounds are read off the problem itself. A wrong measurement flips
the detectors before and after it and nothing else, so such columns string a check's detectors into a line. Where a line
starts and which way it runs changes no fold.
"""

from certify.algebra.words import Sums
from certify.problem import Problem

# A shorter line has no round between its first and its last.
LEAST_ROUNDS = 3


def time_lines(problem: Problem) -> list[list[int]]:
    """Lines that together hold every check once; none unless most checks lie on long ones."""
    count = len(problem.checks)
    neighbours: list[set[int]] = [set() for _ in range(count)]
    for rows in problem.columns:
        if len(rows) == 2 and rows[1] < count:
            neighbours[rows[0]].add(rows[1])
            neighbours[rows[1]].add(rows[0])
    is_plain = [len(near) <= 2 for near in neighbours]
    neighbours = [
        {other for other in near if is_plain[other]} if plain else set()
        for near, plain in zip(neighbours, is_plain, strict=True)
    ]

    lines = []
    is_placed = [False] * count
    for start in sorted(range(count), key=lambda check: len(neighbours[check])):
        line = [] if is_placed[start] else [start]
        for check in line:
            is_placed[check] = True
            line += sorted(other for other in neighbours[check] if not is_placed[other])[:1]
        if line:
            lines.append(line)
    on_long_lines = sum(len(line) for line in lines if len(line) >= LEAST_ROUNDS)
    return lines if 4 * on_long_lines >= 3 * count else []


def fold(lines: list[list[int]], period: int) -> Sums:
    return [tuple(sorted(line[start::period])) for line in lines for start in range(min(period, len(line)))]


def middle_round(problem: Problem, lines: list[list[int]]) -> list[int]:
    """The columns whose checks all lie half way along their lines. A lightest logical often needs no others."""
    middle = {line[len(line) // 2] for line in _turned_alike(problem, lines)}
    columns = {column for check in middle for column in problem.checks[check]}
    count = len(problem.checks)
    return sorted(column for column in columns if all(row in middle or row >= count for row in problem.columns[column]))


def _turned_alike(problem: Problem, lines: list[list[int]]) -> list[list[int]]:
    """The lines, each starting at the end that shares columns with the others' starts."""
    line_of = {check: index for index, line in enumerate(lines) for check in line}
    turned: dict[int, list[int]] = {}
    for first, line in enumerate(lines):
        queue = [] if first in turned else [turned.setdefault(first, line)]
        for reached in queue:
            for row in (row for column in problem.checks[reached[0]] for row in problem.columns[column]):
                if row in line_of and line_of[row] not in turned:
                    near = lines[line_of[row]]
                    turned[line_of[row]] = near if 2 * near.index(row) < len(near) else near[::-1]
                    queue.append(turned[line_of[row]])
    return list(turned.values())
