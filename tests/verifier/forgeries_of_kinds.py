"""Forgeries of version 3: each reduction, each rule, and each way to tie a certificate to a referee's own files."""

from functools import partial

from tests.verifier import builder, codes, kinds, problems, recipes
from tests.verifier.builder import chunk, encode
from tests.verifier.forgeries import DELETE, forge, rejected, swapped, unreadable, with_claim
from tests.verifier.kinds import bacon_shor, bell_pair, five_qubit, hamming, lines_apart, two_lines
from tests.verifier.problems import paulis, proved

PROOF = "distance.proof"

# The top level

unreadable("unknown kind", hamming, {"kind": "qudit"}, "kind must be")
unreadable("kind in version 1", codes.steane, {"kind": "css"}, "unknown key 'kind'")
unreadable("rule of version 3 in version 1", codes.steane, {"distance.x.proof.rule": "split"}, "rule must be")
unreadable("exchange outside a CSS code", hamming, {f"{PROOF}.rule": "exchange"}, "rule must be")
unreadable("overlap in version 3", hamming, {f"{PROOF}.overlap": []}, "unknown key 'overlap'")
unreadable("logs by side in version 3", kinds.toric, {"log": {"x": [], "z": []}}, "log must be of type list")
rejected("search without a log", hamming, {"log": []}, "the search has no log")
rejected("log without a search, in version 3", lines_apart, {"log": [[]]}, "more logs than searches")
rejected("empty log in version 3", kinds.toric, {"log.0": []}, "log[0], root 0, after 0 bytes")
rejected("false witness of a circuit", two_lines, {"distance.witness": [0, 1, 2]}, "the witness violates a check")

# Stabilizer codes

rejected("stabilizers that anticommute", five_qubit, {"code.stabilizers.3": paulis("ZIIII")[0]}, "does not commute")
rejected("short LX", five_qubit, {"basis.LX": []}, "must each have k = 1 rows")
rejected("long LZ", five_qubit, {"basis.LZ": lambda rows: rows * 2}, "must each have k = 1 rows")
rejected("X logical off the normalizer", five_qubit, {"basis.LX.0": [0]}, "row 0 of LX violates a check")
rejected(
    "Z logical off the normalizer",
    five_qubit,
    {"basis": {"LX": paulis("XXXXX"), "LZ": paulis("ZIIII")}},
    "row 0 of LZ violates",
)
rejected(
    "Paulis that do not pair", five_qubit, {"basis": {"LX": paulis("XXXXX"), "LZ": paulis("XXXXX")}}, "partner alone"
)
rejected(
    "X logicals that anticommute",
    lambda: problems.stabilizer(2, []),
    {"basis": {"LX": paulis("XI", "ZX"), "LZ": paulis("ZI", "IZ")}},
    "row 0 of LX must anticommute with its partner alone",
)
rejected("logical qubit left out", five_qubit, {"code.k": 0, "basis": {"LX": [], "LZ": []}}, "do not add up to n")
rejected(
    "dependent stabilizers",
    five_qubit,
    {"code.stabilizers.3": paulis("XZZXI")[0]},
    "stabilizers: the submatrix is singular",
)
rejected("wrong hash of the stabilizers", five_qubit, {"code.sha256.stabilizers": ""}, "SHA-256 of stabilizers")
rejected("stabilizer code without a distance", five_qubit, {"distance": None, "log": []}, "null exactly when k is 0")
rejected(
    "stabilizer state with a distance",
    bell_pair,
    {"distance": problems.bound([0], 1, {"rule": "trivial"})},
    "null exactly when",
)
rejected("X, Y and Z of a qubit as witness", five_qubit, {"distance.witness": [0, 1, 2]}, "flips no observable")
rejected("d of a stabilizer code raised", lambda: proved(five_qubit(), lower=4), {}, "T is a logical lighter")
unreadable("stabilizers with too many ones", five_qubit, {}, "a matrix is over", limits={"MAX_ONES": 15})
unreadable("large elimination", five_qubit, {}, "over the limit on memory", limits={"MAX_PIVOT_BITS": 5})

# Subsystem codes

rejected("gauge operator in the centre", bacon_shor, {"code.centre.0": [0]}, "centre element 0 does not commute")
rejected("centre of no generator", bacon_shor, {"code.centre.0": [4]}, "code.centre: a row does not exist")
rejected("dressed logical in the basis", bacon_shor, {"basis.LX": paulis("XIIX")}, "row 0 of LX violates a check")
rejected("gauge qubits raised", bacon_shor, {"code.gauge_qubits": 2}, "do not add up to n")
SMALLER_CENTRE = {"rank.centre.rows.1": DELETE, "rank.centre.columns.1": DELETE, "code.gauge_qubits": 2}
rejected("stabilizer taken for a gauge qubit", bacon_shor, SMALLER_CENTRE, "must be the centre's plus 2r")
rejected(
    "repeated centre", bacon_shor, {"code.centre": lambda sums: sums[:1] * 2}, "rank.centre: the submatrix is singular"
)
rejected(
    "singular gauge witness", bacon_shor, {"rank.gauge.columns": [0, 1, 2, 3]}, "rank.gauge: the submatrix is singular"
)
rejected("wrong hash of the gauge", bacon_shor, {"code.sha256.gauge": ""}, "SHA-256 of gauge")
rejected("dressed distance raised", lambda: proved(bacon_shor(), lower=3), {}, "T is a logical lighter")

# Classical codes

ONE_ROW_FEWER = {"rank.H.rows.2": DELETE, "rank.H.columns.2": DELETE}
rejected("classical k lowered", hamming, {"code.k": 3}, "do not add up to n")
rejected("classical k raised", hamming, {"code.k": 5, **ONE_ROW_FEWER}, "H has a greater rank")
rejected("false information set", hamming, {"rank.H.columns": [0, 1, 2]}, "rank.H: the submatrix is singular")
rejected("wrong hash of H", hamming, {"code.sha256.H": ""}, "SHA-256 of H is")
rejected("wrong hash of G", hamming, {"code.sha256.G": None}, "SHA-256 of G is")
rejected("hash of no G", hamming, {"code.G": None}, "but no G")
rejected("generator that is no codeword", hamming, {"code.G.0": [0]}, "G has a row that violates a check")
rejected("generators of a subcode", hamming, {"code.G.0": DELETE}, "G does not have rank k")
rejected("classical code without a distance", hamming, {"distance": None, "log": []}, "null exactly when k is 0")
rejected("d of a classical code raised", lambda: proved(hamming(), lower=4), {}, "T is a logical lighter")
unreadable("checks with too many ones", hamming, {}, "over the limit on ones", limits={"MAX_ONES": 11})

# Circuits

FAULT_BYTES = problems.fault_bytes(sorted(kinds.TWO_LINES))
unreadable("circuit of no faults", two_lines, {"code.count": 0}, "code.count must be an integer from 1")
unreadable("circuit without a distance", two_lines, {"distance": None}, "distance must be of type dict")
unreadable("more faults than stated", two_lines, {"code.count": 6, "distance.witness": [0]}, "more than `count`")
unreadable("fewer faults than stated", two_lines, {"code.count": 8}, "fewer than `count`")
unreadable("faults with too many ones", two_lines, {}, "over the limit on ones", limits={"MAX_FAULT_ONES": 13})
unreadable(
    "faults with too many bytes",
    two_lines,
    {"code.faults": [chunk(bytes(99))]},
    "too many bytes",
    limits={"MAX_FAULT_ONES": 14},
)
rejected("wrong hash of the faults", two_lines, {"code.sha256.faults": ""}, "SHA-256 of the faults")
for name, data, reason in (
    ("a number of five bytes", b"\x81\x80\x80\x80\x01", "more than four bytes"),
    ("a padded number", b"\x82\x00" + FAULT_BYTES[1:], "not in the fewest bytes"),
    ("half a number", FAULT_BYTES + b"\x80", "the last number is cut short"),
    ("an empty fault", encode(0), "empty or cut short"),
    ("half a fault", encode(2, 1), "empty or cut short"),
    ("a repeated detector", encode(2, 1, 0), "repeats an entry"),
    ("an observable too many", encode(2, 1, 5), "names no detector or observable"),
    ("a repeated fault", encode(1, 1) + encode(1, 0) * 6, "must increase strictly"),
    (
        "faults out of order",
        encode(2, 1, 1, 1, 0) + encode(2, 0, 2, 2, 0, 3, 1, 1, 1, 1, 1, 1),
        "must increase strictly",
    ),
):
    unreadable(f"faults with {name}", two_lines, {"code.faults": [chunk(data)]}, reason)

# Cycle


def ring(size, lower):
    """The short logical is a ring of detectors far from the boundary, and a longer path through it is the witness."""
    faults = [[0, size - 1, 2 * size], *([at, at + 1] for at in range(size - 1))]
    faults += [[size, 2 * size], [2 * size - 1], *([at, at + 1] for at in range(size, 2 * size - 1))]
    return lambda: proved(problems.circuit(2 * size, 1, faults), problems.cycle, lower)


rejected(
    "d raised past a cycle through the boundary",
    lambda: proved(lines_apart(), problems.cycle, 4),
    {},
    "Cycle: there is a logical",
)
rejected("d raised past a cycle off the boundary", ring(3, 4), {}, "Cycle: there is a logical")
rejected(
    "d raised past a cycle of a later observable",
    lambda: proved(problems.circuit(3, 2, [[0, 3], [0, 1], [1], [2, 4], [2]]), problems.cycle, 3),
    {},
    "Cycle: there is a logical",
    limits={"OBSERVABLES_AT_ONCE": 1},
)

# Project and Split

PARTS = f"{PROOF}.parts"
rejected(
    "d raised through Split and Project",
    lambda: proved(two_lines(), kinds.each_line, 4),
    {},
    "part 0, projected: Cycle",
)
rejected(
    "projection that forgets a check",
    lambda: proved(two_lines(), problems.project([[0], [1], [2]])),
    {},
    "T is a logical",
)
rejected(
    "projection of an observable", two_lines, {f"{PARTS}.0.proof.checks": [[0], [4]]}, "Project: a row does not exist"
)
unreadable("projection with too many ones", two_lines, {}, "Project: the sums are over", limits={"MAX_PROBLEM_ONES": 3})
unreadable("empty sum in a projection", two_lines, {f"{PARTS}.0.proof.checks": [[]]}, "must not be empty")
unreadable("unknown rule inside", two_lines, {f"{PARTS}.0.proof.proof.rule": "exchange"}, "proof.proof.rule must be")
rejected("part left out", two_lines, {f"{PARTS}.0": DELETE}, "the parts do not span the observables")
rejected("no parts", two_lines, {PARTS: [], "log": []}, "the parts do not span the observables")
rejected("part of checks alone", two_lines, {f"{PARTS}.0.observables": [[0, 1]]}, "do not span the observables")
rejected(
    "parts that repeat a sum",
    two_lines,
    {f"{PARTS}.{part}.observables": [[part, 4, 5]] for part in (0, 1)},
    "do not span",
)
rejected("part of no row", two_lines, {f"{PARTS}.0.observables": [[6]]}, "Split: a sum names no row")
rejected(
    "part with a lower bound",
    two_lines,
    {f"{PARTS}.0": with_claim(lower=1, proof={"rule": "trivial"})},
    "a part's bound is lower",
)
rejected("part that claims too much", two_lines, {f"{PARTS}.0.lower": 4}, "part 0, projected: Cycle")
rejected("part without a proof", two_lines, {f"{PARTS}.0.proof": {"rule": "trivial"}}, "Trivial: `lower` must be 1")
rejected("part with a forged log", two_lines, {"log.0": [chunk(b"\0")]}, "log[0], root 0")
unreadable("too many parts", two_lines, {}, "parts must have 0 to 1 entries", limits={"MAX_PARTS": 1})

# Widen

unreadable("Widen in version 3", kinds.widened, {"version": 3}, "proof.rule must be")
rejected("observable of no column", kinds.widened, {f"{PROOF}.observables": [[99]]}, "Widen: a word names no column")
rejected("d raised through Widen", lambda: proved(kinds.widened(), kinds.by_widening, 4), {}, "T is a logical")
rejected("Widen without a proof", kinds.widened, {f"{PROOF}.proof": {"rule": "trivial"}, "log": []}, "widened: Trivial")


def nested(depth):
    prove = problems.cycle
    for _ in range(depth - 1):
        prove = problems.project([[0], [1], [2], [3]], prove)
    return proved(lines_apart(), prove)


unreadable("proofs nine deep", lambda: nested(9), {}, "nest more than 8 deep")


def first_search_forged():
    document = proved(two_lines(), problems.split([[[4]], [[5]]], partial(problems.search, piece_depth=1)))
    document["log"][0] = [chunk(builder.piece(b"\0"))]
    return document


rejected("first of two searches forged", first_search_forged, {}, "log[0], root ")
rejected(
    "search forged before the queue is emptied",
    first_search_forged,
    {},
    "log[0], root ",
    limits={"Run.WORKLOAD_NUMBERS": 0},
)

# The general search

LIGHT_LOGICAL = five_qubit()["distance"]["witness"]
rejected("logical as a null word", five_qubit, {f"{PROOF}.null_words": [LIGHT_LOGICAL]}, "word 0 is not null")
rejected("null word with a syndrome", five_qubit, {f"{PROOF}.null_words.0": [0, 1]}, "word 0 is not null")
rejected("null word of no column", five_qubit, {f"{PROOF}.null_words.0": [15]}, "word 0 names no column")
unreadable(
    "null words with too many images", five_qubit, {}, "Null words: too many images", limits={"MAX_NULL_WORDS": 4}
)
rejected("root of no column", five_qubit, {f"{PROOF}.roots.0": [15]}, "root 0 names no column")
rejected("observable's column without a root", hamming, {f"{PROOF}.roots.3": DELETE}, "the image of no root")
rejected("symmetry that changes H", five_qubit, {f"{PROOF}.symmetries.0": swapped(15, 0, 3)}, "changes a row space")
rejected(
    "symmetry that keeps H and changes L",
    lambda: proved(
        problems.circuit(2, 1, [[0, 2], [0], [1], [0, 1]]), partial(problems.search, symmetries=[[0, 1, 2, 3]])
    ),
    {f"{PROOF}.symmetries.0": [2, 1, 0, 3], f"{PROOF}.roots": [[0], [1], [3]]},
    "changes a row space",
)
rejected(
    "symmetry of the unprojected columns",
    two_lines,
    {f"{PARTS}.1.proof.proof.symmetries": [list(range(7))]},
    "each column once",
)
rejected("false parity of a classical code", hamming, {f"{PROOF}.parity": True}, "Parity: the all-ones word is not")
rejected("too few surcharges", five_qubit, {f"{PROOF}.surcharges.14": DELETE}, "each column must have one surcharge")
rejected(
    "surcharges that outweigh a column", five_qubit, {f"{PROOF}.surcharges": [32768] * 15}, "can outweigh a column"
)
unreadable("surcharge of 65,536", five_qubit, {f"{PROOF}.surcharges": [65536] * 15}, "from 0 to 65535")
unreadable("search with too many columns", hamming, {}, "the search is too large", limits={"MAX_SEARCH_SIZE": 6})

# Expectations

for make, claims in (
    (five_qubit, ["[5,1,3]", "[[5,1,0,3]]", "d=4", "d>=4", "d<=2"]),
    (bacon_shor, ["[[4,1,1]]", "[[4,1,2,2]]", "[[4,1,1,3]]", "[4,1,2]"]),
    (hamming, ["[[7,4,3]]", "[7,4,3]]", "[7,3,3]", "7,4,3"]),
    (two_lines, ["[[7,2,3]]", "7,2", "d=2"]),
    (bell_pair, ["d>=1"]),
):
    for claim in claims:
        rejected(f"expected {claim} of {make.__name__}", make, {}, f"expected {claim}, but", options={"expect": claim})
rejected("first of two expectations", hamming, {}, "expected d=4", options={"expect": ["d=4", "d=3"]})

# The referee's own code


def other_code(name, make, given, reason):
    rejected(f"given {name}", make, {}, reason, options={"code": given})


def bad_file(name, given, reason, **details):
    unreadable(f"given {name}", two_lines, {}, reason, options={"code": given}, **details)


LINES = kinds.TWO_LINES_TEXT
WITH_GAUGES = {"code": LINES.replace("0.1", "0.5"), "strict": True}
unreadable("a model that may hold gauges", lines_apart, {}, "gauge detectors", options=WITH_GAUGES)
other_code("a model for a code", hamming, LINES, "but an error model was given")
other_code("a code for a circuit", two_lines, "XX\nZZ", "but a code was given")
other_code("a quantum code for a classical one", hamming, "XXXXXXX", "but a quantum one was given")
other_code(
    "a classical code for a quantum one", codes.steane, {"n": 7, "parity_checks": codes.HAMMING}, "but a classical one"
)
other_code("fewer stabilizers", five_qubit, "\n".join(kinds.FIVE_QUBIT[1:]), "other generators")
other_code("Pauli strings of another CSS code", codes.no_logicals, "XX\nYY", "other generators")
other_code("stabilizers that do not commute", bacon_shor, {"stabilizers": kinds.BACON_SHOR}, "has gauge generators")
CLASHING_CHECKS = {"X": [[0, 1], [2, 3]], "Z": [[0, 2], [1, 3]]}
other_code("checks that do not commute", bacon_shor, {"n": 4, "checks": CLASHING_CHECKS}, "has gauge generators")
other_code("one more parity check", hamming, {"n": 7, "parity_checks": [*codes.HAMMING, [0]]}, "a check that H lacks")
other_code("one parity check fewer", hamming, {"n": 7, "parity_checks": codes.HAMMING[1:]}, "H has a check that")
other_code("generators of a subcode", hamming, {"n": 7, "generators": codes.HAMMING}, "does not have rank k")
other_code("a classical code of no matrix", hamming, lambda verifier: verifier.GivenClassical(7), "has no matrix")
other_code("one more detector", lines_apart, LINES + "detector D0", "but the given model has 5")
other_code("one more observable", lines_apart, LINES + "logical_observable L2", "but the given model has 3")
other_code("one more fault", lines_apart, "error(1e-30) L0\n" + LINES, "a fault that the certificate lacks")
other_code("one fault fewer", two_lines, LINES, "a fault that the given model lacks")

bad_file("a circuit", "H 0\nM 0", "not JSON, Pauli strings or a detector error model")
bad_file("an imaginary sign", "XX\niZZ", "line 2 is not a string of")
bad_file("ragged Pauli strings", "XX\n\nZZZ", "line 3 has 3 qubits")
bad_file("a long Pauli string", "X" * 50, "line 1 is too long", limits={"MAX_QUBITS": 20})
bad_file("many Pauli strings", "X\n" * 3, "over the limits", limits={"MAX_ROWS": 2})
bad_file("heavy Pauli strings", "YY\n", "over the limits", limits={"MAX_ONES": 3})
bad_file("stabilizers that are not strings", {"stabilizers": [[0, 1]]}, "stabilizers[0] must be of type str")
bad_file("stabilizers and gauge generators", {"stabilizers": ["X"], "gauge": ["Z"]}, "exactly one of")
bad_file("checks of a third type", {"n": 1, "checks": {"X": [], "Z": [], "Y": [[0]]}}, "X and Z, and nothing else")
bad_file("a line that Stim takes for a comment", LINES + "#\rerror(0.1) D0 D1 D2 D3", "lone carriage return")
bad_file("half of a recipe", {"n": 7, "P": [[0]]}, "exactly one of")
bad_file("a long line of a model", LINES, "line 1: the line is too long", limits={"MAX_MODEL_LINE": 10})
bad_file("deep repeat blocks", "repeat 1 {\n" * 101 + "}\n" * 101, "nest too deeply")
bad_file(
    "a long repeat",
    "repeat 4000000 {\n" * 2 + "error(1) D0\nshift_detectors 1\n}\n}",
    "limit on errors",
    limits={"MAX_FAULTS": 100},
)
bad_file("heavy errors", LINES, "limit on errors", limits={"MAX_FAULT_ONES": 4})
bad_file("a model without an observable", "error(0.1) D0", "has no observable")
bad_file("too many detectors", "detector D4194304\nerror(0.1) L0", "limit on detectors")
bad_file("too many observables", "error(0.1) L65536", "limit on observables")
for line, reason in (
    ("error(nan) D0", "an argument is not a number"),
    ("error D0", "takes one probability"),
    ("error(0.1, 0.1) D0", "takes one probability"),
    ("error(1.5) D0", "from 0 to 1"),
    ("error(-0.1) D0", "from 0 to 1"),
    ("error(0.1) 5", "must start with D or L"),
    ("error(0.1) D-1", "'D-1' is not a target"),
    ("error(0.1)D0", "stray text"),
    ("error(0.1) D0 {", "stray text"),
    ("# \0", "NUL character"),
    ("errors(0.1) D0", "errors is not an instruction"),
    ("detector L0", "detector takes D targets"),
    ("shift_detectors D1", "one plain number"),
    ("repeat 2", "a count and then {"),
    ("repeat(1) 2 {\n}", "a count and then {"),
    ("repeat 2 {", "never closed"),
    ("}", "closes no repeat block"),
    ("0 1 1", "line 8: not an instruction"),
):
    bad_file(f"a model with {line!r}", LINES + line, reason)
unreadable(
    "given a recipe with a wrong size", codes.steane, {}, "recipe.P must be", options={"code": recipes.SMALL | {"P": 0}}
)

# Workers

FORGED_REPLAY = partial(problems.search, replay_depth=1)
rejected(
    "d raised, in another process",
    lambda: proved(hamming(), FORGED_REPLAY, 4),
    {},
    "T is a logical",
    options={"jobs": 2},
)
forge(
    "incomplete",
    "worker process that breaks off",
    five_qubit,
    {},
    "a worker broke off",
    options={"jobs": 2},
    limits={"Task.__reduce__": lambda task: (tuple, ())},
)
