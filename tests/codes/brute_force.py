"""Random small codes of each kind, and their parameters by enumeration. Nothing here uses the prover's algebra."""

import random
from functools import cache
from itertools import combinations, product

import numpy as np

from certify.codes.classical import ClassicalCode
from certify.codes.stabilizer import StabilizerCode
from certify.codes.subsystem import SubsystemCode
from tests.codes.families import under_random_cliffords
from tests.distance.oracles import span

ONES = np.array([number.bit_count() for number in range(1 << 16)])


def bits_of(word):
    return sum(1 << entry for entry in word)


def word_of(bits):
    return tuple(entry for entry in range(bits.bit_length()) if bits >> entry & 1)


def _ones(words):
    return ONES[words & 0xFFFF] + ONES[words >> 16]


def _even_on(words, rows):
    for row in rows:
        words = words[_ones(words & row) % 2 == 0]
    return words


def meeting_evenly(width, rows):
    return set(_even_on(np.arange(1 << width), rows).tolist())


def _group(rows):
    """The members of the group that the rows generate, and independent generators of it."""
    rows, members, generators = np.array(rows, np.int64), np.zeros(1, np.int64), []
    while greatest := int(rows.max(initial=0)):
        generators.append(greatest)
        members = np.concatenate([members, members ^ greatest])
        rows = np.minimum(rows, rows ^ greatest)
    return members, generators


def _swapped(n, bits):
    return bits >> n | (bits & (1 << n) - 1) << n


@cache
def _paulis_of_weight(n, weight):
    choices = [(1 << qubit, 1 << n + qubit, 1 << qubit | 1 << n + qubit) for qubit in range(n)]
    return np.array([sum(letters) for qubits in combinations(choices, weight) for letters in product(*qubits)])


def pauli_parameters(n, generators):
    """k, the number of gauge qubits, and the dressed distance."""
    gauge, rows = _group([bits_of(generator) for generator in generators])
    _, stabilizers = _group(_even_on(gauge, [_swapped(n, row) for row in rows]))
    r = (len(rows) - len(stabilizers)) // 2
    k = n - len(stabilizers) - r
    for weight in range(1, n + 1) if k else ():
        undetected = _even_on(_paulis_of_weight(n, weight), [_swapped(n, row) for row in stabilizers])
        if not np.isin(undetected, gauge).all():
            return k, r, weight
    return k, r, None


def parameters(code):
    if isinstance(code, ClassicalCode):
        rows = [bits_of(row) for row in code.checks or code.generators or ()]
        words = span(rows) if code.checks is None else meeting_evenly(code.n, rows)
        return len(words).bit_length() - 1, 0, min((word.bit_count() for word in words - {0}), default=None)
    return pauli_parameters(code.n, code.gauge if isinstance(code, SubsystemCode) else code.stabilizers)


def _random_pairs(n, chance):
    """The images of X and Z on each qubit under a random Clifford circuit, which may be shallow, or keep them CSS."""
    pairs = [[1 << qubit, 1 << n + qubit] for qubit in range(n)]
    is_css = chance.random() < 0.3
    for _ in range(chance.choice((1, 5, 20, 20)) * n * (n > 1)):
        control, target = chance.sample(range(n), 2)
        for pair in pairs:
            pair[:] = [row ^ (row >> control & 1) << target ^ (row >> n + target & 1) << n + control for row in pair]
        if not is_css:
            source, changed = chance.sample((target, n + target), 2)
            for pair in pairs:
                pair[:] = [row ^ (row >> source & 1) << changed for row in pair]
    if is_css:
        pairs[::2] = [pair[::-1] for pair in pairs[::2]]
    return pairs


def _untidy(rows, chance):
    """Generators of the same group, perhaps mixed, dependent, repeated or zero."""
    rows = rows + [0] * chance.choice((0, 0, 1, 2))
    for _ in range(chance.choice((0, 0, 2, 20)) * (len(rows) > 1)):
        changed, added = chance.sample(range(len(rows)), 2)
        rows[changed] ^= rows[added]
    chance.shuffle(rows)
    return tuple(map(word_of, rows))


def _random_generators(seed, most_gauge_qubits):
    chance = random.Random(seed)
    n = chance.choice((chance.randint(1, 8), chance.randint(9, 14), 14))
    k = min(n, chance.choice((0, 1, 1, 1, 1, 1, 2, 2, 3)))
    r = min(n - k, chance.randint(0, most_gauge_qubits) or chance.randint(0, most_gauge_qubits))
    pairs = _random_pairs(n, chance)[k:]
    rows = [first for first, _ in pairs] + [second for _, second in pairs[:r]]
    return n, under_random_cliffords(n, _untidy(rows, chance), seed)


def random_stabilizer_code(seed):
    return StabilizerCode(*_random_generators(seed, 0))


def random_subsystem_code(seed):
    return SubsystemCode(*_random_generators(seed, 2))


def random_classical_code(seed):
    chance = random.Random(seed)
    n = chance.randint(1, 16)
    density = chance.choice((0.2, 0.5, 0.5))
    rows = [bits_of(bit for bit in range(n) if chance.random() < density) for _ in range(chance.randint(0, n))]
    return ClassicalCode(n, **{chance.choice(("checks", "generators")): _untidy(rows, chance)})
