"""Small problems with the shapes that circuits have, and their distances by enumeration."""

import random
from contextlib import contextmanager
from itertools import combinations

from certify.algebra import gf2
from certify.distance.checkpoint import Checkpoint
from certify.distance.context import RunContext
from certify.problem import Problem
from certify.runtime import workers
from certify.runtime.progress import Watcher
from certify.runtime.stop import Stop


@contextmanager
def quiet_run():
    with workers.threads(1) as local:
        yield RunContext(local, local, Checkpoint(None, None, print), Watcher(), Stop(), Stop())


def problem_from(columns, checks, observables):
    return Problem.from_columns(tuple(sorted({tuple(sorted(rows)) for rows in columns} - {()})), checks, observables)


def lightest_weight(problem):
    """Breadth first through the sums of columns. None if there is no logical."""
    columns, syndrome = [gf2.to_bits(rows) for rows in problem.columns], (1 << len(problem.checks)) - 1
    seen, level, weight = {0}, {0}, 0
    while level:
        level, weight = {bits ^ column for bits in level for column in columns} - seen, weight + 1
        if any(not bits & syndrome for bits in level):
            return weight
        seen |= level
    return None


def random_problem(seed):
    chance = random.Random(seed)
    checks, observables = chance.randint(1, 8), chance.randint(1, 3)
    rows = range(checks + observables)
    columns = [chance.sample(rows, chance.randint(1, min(4, len(rows)))) for _ in range(chance.randint(2, 16))]
    return problem_from(columns, checks, observables)


def two_bases(seed, mixed=False):
    """Two halves with an observable each, and sums of a fault of each, as Y faults are. `mixed` hides the halves."""
    chance = random.Random(seed)
    halves = []
    for first, observable in ((0, 10), (5, 11)):
        faults = [{first + check, first + check + 1} for check in range(4)] + [{first}, {first + 4, observable}]
        for _ in range(chance.randint(0, 3)):
            faults.append({*chance.sample(range(first, first + 5), 3), *[observable] * chance.randint(0, 1)})
        halves.append(faults)
    sums = [chance.choice(halves[0]) | chance.choice(halves[1]) for _ in range(8)]
    columns = [*halves[0], *halves[1], *sums]
    if mixed:
        columns = [rows ^ {10} if len(rows & {11, 6}) == 1 else rows for rows in columns]
    return problem_from(columns, 10, 2)


def memory(checks, logical, rounds, seed=None):
    """A code under bit flips and wrong measurements. With a seed, the detectors are numbered at random."""
    detectors = len(checks) * rounds
    number = list(range(detectors))
    if seed is not None:
        random.Random(seed).shuffle(number)
    columns = [[number[place], number[place + len(checks)]] for place in range(detectors - len(checks))]
    for start in range(0, detectors, len(checks)):
        for bit in set().union(*checks):
            flipped = [number[start + index] for index, check in enumerate(checks) if bit in check]
            columns.append(flipped + [detectors + index for index, row in enumerate(logical) if bit in row])
    return problem_from(columns, detectors, len(logical))


def null_words_up_to(problem, weight):
    columns = [gf2.to_bits(rows) for rows in problem.columns]
    found = set()
    for size in range(3, weight + 1):
        for word in combinations(range(problem.width), size):
            total = 0
            for column in word:
                total ^= columns[column]
            if not total:
                found.add(word)
    return found
