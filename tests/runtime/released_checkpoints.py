"""The inputs of the checkpoints in tests/stored/c711f00/, which that release wrote.

Each was stopped in its last step, with two batches to go.
"""

import random

from certify.codes.classical import ClassicalCode
from certify.codes.stabilizer import StabilizerCode
from tests.benchmarks import families
from tests.codes.bicycle_circuits import memory_circuit
from tests.codes.families import as_paulis, under_random_cliffords


def disguised(name):
    code = families.named(name)
    return StabilizerCode(code.n, under_random_cliffords(code.n, as_paulis(code), 0))


def random_classical(n, k):
    chance = random.Random(0)
    return ClassicalCode(n, generators=tuple(tuple(bit for bit in range(n) if chance.random() < 0.5) for _ in range(k)))


# For each, the input and the bound that the run was asked for.
CASES = {
    "bare-rows": (lambda: "pp-416-104-17", None),
    "surcharges": (lambda: "bb-756-16", 26),
    "small-caps": (lambda: families.colour(37), 18),
    "two-copies": (lambda: families.direct_sum([families.named("bb-288-12-18"), families.named("pp-352-88-16")]), None),
    "split": (lambda: disguised("pp-352-88-15"), None),
    "folded-circuit": (lambda: memory_circuit((15, 12), 6), 15),
    "information-sets": (lambda: random_classical(124, 62), None),
    "rotation": (lambda: families.random_bicycle(79, 16), 19),
}
