"""Inputs with exactly one fault, for the checks of small.py that the shared forgeries meet only beside another."""

from tests.small.false_claims import replayed, two_chains
from tests.small.harness import Case
from tests.verifier import builder, codes
from tests.verifier.builder import PIECE, REPLAY, STABILIZER, branch, encode, pack
from tests.verifier.forgeries import changed

CASES = []
ONE, NO_CYCLE = [[1, 0]], {"girth": None, "cycle": []}


def case(name, document, changes=None, status="rejected", **details):
    CASES.append(Case(name, changed(lambda: document, changes or {}), status, **details))


def with_recipe(document, field, hx, hz, cofactors=None):
    """A recipe with P = 1 and one row on each side."""
    recipe = {"P": 1, "field": field, "HX": [hx], "HZ": [hz]}
    graphs = {"x": NO_CYCLE, "z": NO_CYCLE}
    return document | {"construction": {"recipe": recipe, "cofactors": cofactors, "symbol_graph": graphs}}


def with_log(document, *records):
    return document | {"log": {"x": builder.chunks(encode(*records)), "z": []}}


def exchange(permutation):
    return {"distance.z.proof": {"rule": "exchange", "permutation": permutation}}


def plain_steane():
    return builder.certificate(7, codes.HAMMING, codes.HAMMING, ([[0, 1, 2]], [[0, 1, 2]]))


# The code

case("checks that do not commute, at k = 0", builder.certificate(2, [[0]], [[0]], ([], [])))
case("basis paired crosswise", builder.certificate(2, [], [], ([[0], [1]], [[1], [0]])))
case(
    "stabilizer as a spare row of LX",
    builder.certificate(7, codes.HAMMING, codes.HAMMING, ([[0, 1, 2], codes.HAMMING[0]], [[0, 1, 2]])),
    {"code.k": 1},
)
case(
    "basis row with a syndrome",
    builder.certificate(2, [], [[0, 1]], ([[0]], [[0]])),
    {"distance.x.witness": [0, 1], "distance.x.upper": 2},
)
case(
    "cycle that passes a row twice",
    builder.certificate(3, [], [[0, 1]]),
    {"graph.z.girth": 4, "graph.z.cycle": [0, 0, 0, 1]},
)

# The construction

case("qubit that the recipe lacks", with_recipe(builder.certificate(3, [[0, 1]], [[0, 1]]), 2, [ONE, ONE], [ONE, ONE]))
case("recipe of other checks", with_recipe(codes.no_logicals(), 2, [ONE, []], [ONE, ONE]))


def scaled_cofactors(scale, inverse):
    """S is 1 on both sides. Scaling one determinant and its adjugate keeps every other identity."""
    x, z = ({"S": [[ONE]], "adjugate": [[unit]], "determinant": unit} for unit in ([[scale, 0]], ONE))
    cofactors = {"A": [0], "B": [1], "I": [], "x": x, "z": z, "g": [[scale, 0]], "u": [[inverse, 0]], "v": []}
    document = builder.certificate(4, [[0, 2], [1, 3]], [[0, 2], [1, 3]])
    return with_recipe(document, 4, [ONE, ONE], [ONE, ONE], cofactors)


case("true cofactors of order 1", scaled_cofactors(1, 1), status="verified")
case("determinant times a unit", scaled_cofactors(2, 3))

# Bounds and rules

case("upper below the weight of the witness", plain_steane(), {"distance.x.upper": 2})
case("light witness with a syndrome", plain_steane(), {"distance.x.upper": 1, "distance.x.witness": [0]})
case("lower far above upper", codes.steane(), {"distance.x.lower": 300})
case("cycle rule on a heavy column", plain_steane(), {"distance.x.proof.rule": "cycle"})
case("exchange that repeats a qubit", builder.certificate(2, [], []), exchange([0, 0]))
case("exchange of HZ into HX only", builder.certificate(4, [[0, 1], [2, 3]], [[0, 1, 2, 3]]), exchange([0, 1, 2, 3]))
for name, hx, hz in (("checks", [], [[0]]), ("logicals", [[0]], [])):
    case(f"symmetry that moves the {name}", replayed(builder.certificate(2, hx, hz), 1, symmetries=[[1, 0]], roots=[]))

# Roots and records

case("true search beyond weight 255", replayed(two_chains(257), 257), status="unreadable")
case("root that can be closed at W = 0", replayed(plain_steane(), 1))
case("root that can be closed twice", replayed(plain_steane(), 3, [[0], [0]]))
case("roots without records", with_log(replayed(two_chains(2), 3)))
case("Stabilizer on a word with a syndrome", with_log(replayed(two_chains(2), 2), REPLAY, STABILIZER, *[REPLAY] * 3))
case("last piece cut short", with_log(replayed(two_chains(2), 2), *[REPLAY] * 4, PIECE, 9, REPLAY))
case("Branch without its child", with_log(replayed(two_chains(3), 3), pack(0), branch(0), *[REPLAY] * 6))
for name, row, status in (("another row", 1, "verified"), ("a packed row", 0, "rejected")):
    twin_rows = replayed(builder.certificate(5, [[0, 1]], [[0, 1], [0, 1], [2, 3], [3, 4]]), 3)
    records = [pack(0), branch(1), STABILIZER, pack(row), *[REPLAY] * 4]
    case(f"Pack of {name} with no free qubit", with_log(twin_rows, *records), status=status)

# Reading

case("chunk without its last character", codes.steane(), {"log.x.0": lambda chunk: chunk[:-1]}, "unreadable")
case("unbalanced brackets", codes.steane(), status="unreadable", arguments=("--expect", "[[7,1,3]"))
case("two certificates", codes.steane(), status="unreadable", arguments=("another.json",))
case(
    "code file with text for n",
    codes.steane(),
    status="unreadable",
    code_files=({"n": "7", "checks": {"X": codes.HAMMING, "Z": codes.HAMMING}},),
)
