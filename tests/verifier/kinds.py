"""True certificates of version 3, one for each kind and each rule, for the tests to spoil."""

from functools import partial

from tests.verifier import codes, problems
from tests.verifier.codes import fresh
from tests.verifier.problems import paulis, proved

FIVE_QUBIT = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
BACON_SHOR = ["XXII", "IIXX", "ZIZI", "IZIZ"]
CYCLIC_SHIFT = [(column + 3) % 15 for column in range(15)]
# Two repetition codes of distance 3, with observables 4 and 5, and one fault that hits both.
TWO_LINES = [[0, 4], [0, 1], [1], [2, 5], [2, 3], [3], [0, 1, 2, 3]]
TWO_LINES_TEXT = """\
error(0.1) D0 L0
error(0.1) D2 L1
repeat 2 {
    error(0.1) D0 D1
    error(0.1) D1
    shift_detectors 2
}
"""


@fresh
def five_qubit():
    """[[5,1,3]], with every kind of evidence that a search can have."""
    evidence = {"symmetries": [CYCLIC_SHIFT], "null_words": [[0, 1, 2]], "null_word_images": True, "derived": [[0, 1]]}
    prove = partial(problems.search, surcharges=[0, 30000, 7] * 5, piece_depth=1, **evidence)
    return proved(problems.stabilizer(5, paulis(*FIVE_QUBIT)), prove)


@fresh
def bell_pair():
    return problems.stabilizer(2, paulis("XX", "ZZ"))


@fresh
def bacon_shor():
    """[[4,1,1,2]]."""
    return proved(problems.subsystem(4, paulis(*BACON_SHOR)))


@fresh
def hamming():
    return proved(problems.classical(7, codes.HAMMING, with_generators=True))


def two_lines_model():
    return problems.circuit(4, 2, TWO_LINES)


def each_line(problem, lower):
    """A Split, and in each part a Project onto its own line. One is closed by Cycle, and the other by a search."""
    first, _ = problems.project([[0], [1]], problems.cycle)(problem.part([[4]]), lower)
    second, logs = problems.project([[2], [3]])(problem.part([[5]]), lower)
    parts = [
        {"observables": [[4]], "lower": lower, "proof": first},
        {"observables": [[5]], "lower": lower, "proof": second},
    ]
    return {"rule": "split", "parts": parts}, logs


@fresh
def two_lines():
    return proved(two_lines_model(), each_line)


def by_widening(problem, lower):
    """With column 0 as one more observable."""
    proof, logs = problems.search(problem._replace(observables=[*problem.observables, [0]]), lower)
    return {"rule": "widen", "observables": [[0]], "proof": proof}, logs


@fresh
def widened():
    return proved(two_lines_model() | {"version": 4}, by_widening)


@fresh
def lines_apart():
    """The model of TWO_LINES_TEXT."""
    return proved(problems.circuit(4, 2, TWO_LINES[:-1]), problems.cycle)


@fresh
def toric():
    return problems.in_version_3(codes.toric())


ALL = [five_qubit, bell_pair, bacon_shor, hamming, two_lines, lines_apart, toric]
