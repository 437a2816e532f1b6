"""A forgery for every rule and every part of a certificate, each with the reason for which it must fail."""

import base64
import json
import zlib
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field
from unittest import mock

from tests.verifier import builder, codes, recipes
from tests.verifier.builder import PIECE, REPLAY, STABILIZER, branch, encode, pack, piece
from tests.verifier.codes import lopsided, no_logicals, priced, quaternary, steane, toric

DELETE = object()


@dataclass
class Forgery:
    name: str
    make: Callable  # gives a document, or the text of a file
    status: str
    reason: str
    native: bool = False  # whether replay.c runs
    options: dict = field(default_factory=dict)
    limits: dict = field(default_factory=dict)  # lowered, where the real limit would make the test slow

    def verdict(self, verifier, libraries, folder):
        content, path = self.make(), folder / "certificate.json"
        content = builder.dumps(content) if isinstance(content, dict) and "log" in content else content
        content = content if isinstance(content, str | bytes) else json.dumps(content)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        options = dict(self.options)
        if callable(given := options.get("code")):
            options["code"] = given(verifier)
        elif given is not None:
            (folder / "code").write_text(given if isinstance(given, str) else json.dumps(given))
            options["code"] = str(folder / "code")
        library = libraries[options.pop("library", "replay")] if self.native else None
        run = verifier.Run(
            options.pop("jobs", 1), options.pop("time_limit", None), library, options.pop("replay", True)
        )
        with ExitStack() as patches:
            for name, value in self.limits.items():
                owner, _, attribute = name.rpartition(".")
                patches.enter_context(mock.patch.object(getattr(verifier, owner, verifier), attribute, value))
            return verifier.verify(path, run, **options)

    def check(self, verifier, libraries, folder):
        verdict = self.verdict(verifier, libraries, folder)
        assert verdict.status == self.status, verdict
        assert self.reason in verdict.reason, (self.name, verdict)
        assert "verified" not in f"{verdict} {verdict.to_json()}".lower()
        assert not verdict
        assert (verdict.n, verdict.distance, verdict.document) == (None, None, None)


FORGERIES: list[Forgery] = []


def changed(make, changes):
    """`changes` maps dotted paths to new values, or to functions of the old ones."""

    def build():
        document = make()
        for path, value in changes.items():
            *parents, last = [int(step) if step.lstrip("-").isdigit() else step for step in path.split(".")]
            holder = document
            for step in parents:
                holder = holder[step]
            if value is DELETE:
                del holder[last]
            else:
                holder[last] = value(holder[last]) if callable(value) else value
        return document

    return build


def forge(status, name, make, changes, reason, **details):
    FORGERIES.append(Forgery(name, changed(make, changes), status, reason, **details))


def rejected(*args, **details):
    forge("rejected", *args, **details)


def unreadable(*args, **details):
    forge("unreadable", *args, **details)


def searched(make, side, lower, witness=None, **options):
    """A claim with the log that an honest search would write if it ignored the logicals that it met."""

    def build():
        document = make()
        if witness:
            builder.set_witness(document, side, witness)
        builder.set_search(document, side, lower, **options)
        return document

    return build


def steane_text(old, new):
    return lambda: builder.dumps(steane()).replace(old, new, 1)


def swapped(n, a, b):
    return [b if qubit == a else a if qubit == b else qubit for qubit in range(n)]


def base64_chunk(data):
    return "z:" + base64.b64encode(data).decode()


# Text and shapes

unreadable("empty file", str, {}, "not valid JSON")
unreadable("cut file", lambda: builder.dumps(steane())[:-20], {}, "not valid JSON")
unreadable("text after the object", lambda: builder.dumps(steane()) + "{}", {}, "not valid JSON")
unreadable("not UTF-8", lambda: b'{"notes": "\xff"}', {}, "cannot read the file")
unreadable("deep nesting", lambda: "[" * 200_000, {}, "nested too deeply")
unreadable("duplicate key", steane_text('"k": 1', '"k": 2, "k": 1'), {}, "'k' appears twice")
unreadable("NaN", steane_text('"notes": {}', '"notes": {"a": NaN}'), {}, "NaN is not a JSON number")
unreadable("infinity", steane_text('"k": 1', '"k": -Infinity'), {}, "Infinity is not a JSON number")
unreadable("exponent", steane_text('"k": 1', '"k": 1e0'), {}, "code.k must be an integer")
unreadable("too much text", steane, {}, "over the limit of 64 MiB", limits={"MAX_TEXT": 100})
unreadable("too many lists", steane, {}, "too many lists", limits={"MAX_CONTAINERS": 100})
unreadable("a list", list, {}, "not a certificate")
unreadable("a recipe", lambda: recipes.SMALL, {}, "not a certificate")
unreadable("later version", steane, {"version": 5}, "version must be 1 or 2 or 3 or 4")
unreadable("true for version 1", steane, {"version": True}, "version must be 1")
unreadable("missing key", steane, {"rank": DELETE}, "lacks the key 'rank'")
unreadable("unknown key", steane, {"code.d": 9}, "code has the unknown key 'd'")
unreadable("key that spells success", steane, {"VERIFIED": 1}, "unknown key")
unreadable("true for 1", steane, {"code.k": True}, "code.k must be an integer")
unreadable("float", steane, {"distance.x.lower": 3.0}, "lower must be an integer")
unreadable("lower of 0", steane, {"distance.x.lower": 0}, "lower must be an integer from 1")
unreadable("huge n", steane, {"code.n": 10**30}, "code.n must be an integer from 1 to 131072")
unreadable("1 for true", toric, {"distance.x.proof.parity": 1}, "parity must be of type bool")
unreadable("list for object", steane, {"rank.x": ["rows", "columns"]}, "rank.x must be of type dict")
unreadable("object for list", steane, {"code.HZ": {}}, "code.HZ must be of type list")
unreadable("true for a qubit", steane, {"code.HX.1.0": True}, "HX[1] must list integers")
unreadable("object for word", steane, {"code.HX.1": {}}, "HX[1] must list integers")
unreadable("negative qubit", steane, {"code.HX.0.0": -7}, "HX[0] must increase strictly")
unreadable("qubit n", steane, {"code.HX.0.3": 7}, "HX[0] must increase strictly")
unreadable("huge qubit", steane, {"code.HX.0.3": 2**64 + 6}, "HX[0] must increase strictly")
unreadable("repeated qubit", steane, {"distance.x.witness": [0, 0, 1]}, "witness must increase strictly")
unreadable("empty root", steane, {"distance.x.proof.roots.0": []}, "roots[0] must not be empty")
unreadable("empty sum", steane, {"distance.x.proof.derived": [[]]}, "derived[0] must not be empty")
unreadable("unknown rule", steane, {"distance.x.proof.rule": "trust"}, "proof.rule must be")
unreadable("evidence of another rule", steane, {"distance.x.proof.rule": "cycle"}, "unknown key 'parity'")
unreadable("short permutation", toric, {"distance.z.proof.permutation.-1": DELETE}, "must have 32 to 32 entries")
unreadable("long histogram entry", steane, {"basis.overlaps.0": lambda entry: [*entry, 0]}, "must list 2 values")
unreadable("object for entry", steane, {"basis.overlaps.0": {"a": 1, "b": 1}}, "must list 2 values")
unreadable("count of 0", steane, {"basis.overlaps.0.1": 0}, "overlaps[0][1] must be an integer from 1")
unreadable("seeds without a recipe", steane, {"basis.form": "seeds"}, 'form must be "rows"')
unreadable("P of 0", quaternary, {"construction.recipe.P": 0}, "recipe.P must be an integer")
unreadable("field of 3", quaternary, {"construction.recipe.field": 3}, "recipe.field must be 2 or 4")
unreadable("no block rows", quaternary, {"construction.recipe.E": []}, "recipe.E must have 1 to")
unreadable("ragged recipe", quaternary, {"construction.recipe.D.1.0": DELETE}, "D[1] must have 8 to 8")
unreadable("zero coefficient", quaternary, {"construction.recipe.delta.0.0": 0}, "delta[0][0] must be an integer")
unreadable("repeated exponent", quaternary, {"construction.cofactors.g": [[1, 0], [1, 0]]}, "g must be in strictly")
unreadable("too many ones", steane, {}, "a matrix is over the limit on ones", limits={"MAX_ONES": 11})
for name, size, row_count, entries in (
    ("ones", 65536, 1, [[[1, exponent] for exponent in range(300)]]),
    ("rows", 65536, 5, [[]]),
    ("columns", 65536, 1, [[]] * 3),
):
    unreadable(
        f"expansion with too many {name}",
        steane,
        {},
        "an expansion is over",
        options={"code": {"P": size, "field": 2, "HX": [entries] * row_count, "HZ": [[[]] * len(entries)]}},
    )
unreadable(
    "basis with too many ones",
    lambda: builder.certificate(3, [], []),
    {},
    "a matrix is over the limit on ones",
    limits={"MAX_ONES": 2},
)
unreadable("large cofactors", quaternary, {}, "J is over the limit", limits={"MAX_J": 2})
unreadable("long sums", toric, {"distance.x.proof.derived": [[0, 1]] * 17}, "sums are over", limits={"MAX_ONES": 64})
unreadable("too many sums", toric, {}, "too many rows", limits={"MAX_ROWS": 16})
unreadable("too many images", toric, {}, "too many images", limits={"MAX_IMAGES": 15})
unreadable(
    "images with too many ones",
    searched(toric, "x", 4, symmetries=codes.toric_checks(4)[3], roots=[[0, 1], [0, 2], [0, 16], [0], [16]]),
    {},
    "too many images",
    limits={"MAX_ONES": 64},
)
unreadable("W over its limit", steane, {}, "W is over the limit", limits={"MAX_WEIGHT": 1})

# The code, its ranks, basis and graphs

rejected("wrong hash of HX", steane, {"code.sha256.HX": "0" * 64}, "SHA-256 of HX is wrong")
rejected("wrong hash of HZ", steane, {"code.sha256.HZ": str.upper}, "SHA-256 of HZ is wrong")
rejected("checks that do not commute", steane, {"code.HX.2": [3, 4, 5]}, "row 2 of HX and row 0 of HZ do not commute")
rejected("rank too small", steane, {"rank.x.rows.2": DELETE, "rank.x.columns.2": DELETE}, "do not add up to n")
rejected("rank witness not square", steane, {"rank.z.columns": [0, 1, 2, 3]}, "rank.z: the submatrix is not square")
rejected("rank witness of no row", steane, {"rank.x.rows.2": 3}, "rank.x: a row does not exist")
rejected("singular rank witness", steane, {"rank.z.columns": [0, 1, 2]}, "rank.z: the submatrix is singular")


def hidden_logical():
    """A basis without the pair that holds the lightest logical, and a rank witness inflated to make up for it."""
    document = builder.certificate(8, [*codes.HAMMING, [0, 2, 4, 6]], codes.HAMMING, ([[0, 1, 2]], [[0, 1, 2]]))
    document["rank"]["x"] = {"rows": [0, 1, 2, 3], "columns": [0, 1, 3, 7]}
    for side in "xz":
        builder.set_search(document, side, 3)
    return document


rejected("short basis behind an inflated rank", hidden_logical, {}, "rank.x: the submatrix is singular")
rejected("short basis", toric, {"basis.LX.1": DELETE, "basis.LZ.1": DELETE}, "LZ has 1 rows, but k is 2")
rejected("k raised", steane, {"code.k": 2}, "but k is 2")
rejected("row of LZ that violates a check", steane, {"basis.LZ.0": [0]}, "row 0 of LZ violates a check")
rejected("basis row that violates a check", steane, {"basis.LX.0": [0]}, "row 0 of LX violates a check")
rejected("mispaired basis", toric, {"basis.LZ": lambda rows: rows[::-1]}, "row 0 of LX must anticommute")
rejected("stabilizer in the basis", steane, {"basis.LX.0": codes.HAMMING[0]}, "row 0 of LX must anticommute")
rejected("wrong basis weights", steane, {"basis.weights.z": [[1, 1]]}, "the weights of LZ are wrong")
rejected("wrong overlaps", toric, {"basis.overlaps": [[3, 2]]}, "the overlaps are wrong")
rejected("wrong row weights", steane, {"graph.x.row_weights": [[3, 3]]}, "graph.x: the row weights are wrong")
rejected("wrong column weights", steane, {"graph.z.column_weights": [[2, 7]]}, "graph.z: the column weights")
rejected("girth raised", steane, {"graph.x.girth": 6}, "the cycle must have `girth` entries")
rejected("girth of 2", steane, {"graph.x.girth": 2, "graph.x.cycle": [0, 0]}, "the cycle must have `girth` entries")
rejected("cycle without a girth", steane, {"graph.x.girth": None}, "the cycle must have `girth` entries")
rejected("walk for a cycle", toric, {"graph.x.girth": 4, "graph.x.cycle": [0, 0, 0, 0]}, "repeats a vertex")
rejected("broken cycle", toric, {"graph.x.girth": 4, "graph.x.cycle": [0, 0, 1, 1]}, "the cycle is broken")
rejected("cycle through no row", steane, {"graph.x.cycle.0": 99}, "the cycle is broken")
rejected("long cycle", steane, {"graph.x.girth": 6, "graph.x.cycle": [0, 2, 1, 5, 2, 4]}, "a cycle shorter than")
rejected("no cycle claimed", toric, {"graph.z.girth": None, "graph.z.cycle": []}, "graph.z: there is a cycle shorter")

# The construction

RECIPE, COFACTORS = "construction.recipe", "construction.cofactors"


def plus_one(polynomial):
    return recipes.terms(recipes.add([1], [dict(map(reversed, polynomial)).get(e, 0) for e in range(4)]))


def other_partition(breaks_shift):
    """The pairs of M[i][j] regrouped so that exactly one of the two conditions fails."""

    def build():
        document = quaternary()
        recipe = document["construction"]["recipe"]
        for i in range(3):
            for j in range(3):
                shifts = [(d - e) % 4 for e, d in zip(recipe["E"][i], recipe["D"][j], strict=True)]
                products = list(map(recipes.f4, recipe["epsilon"][i], recipe["delta"][j]))
                kept, broken = (products, shifts) if breaks_shift else (shifts, products)
                for first in recipe["M"][i][j]:
                    for second in recipe["M"][i][j]:
                        if kept[first[0]] == kept[second[0]] and broken[first[0]] != broken[second[0]]:
                            first[1], second[1] = second[1], first[1]
                            return document
        raise AssertionError("the recipe has no such pairs")

    return build


rejected("recipe of another length", quaternary, {"code.n": 65}, "the recipe has another length")
rejected("recipe of another HX", quaternary, {f"{RECIPE}.E.1.1": 3}, "the recipe gives another HX")
rejected("recipe of another HZ", quaternary, {f"{RECIPE}.delta.0.0": 2}, "the recipe gives another HZ")
rejected(
    "false symbol girth", quaternary, {"construction.symbol_graph.z": {"girth": None, "cycle": []}}, "symbol_graph.z"
)
rejected("M drops a pair", quaternary, {f"{RECIPE}.M.1.2.0": DELETE}, "M[1][2] is not a partition")
rejected("M pairs a column with itself", quaternary, {f"{RECIPE}.M.0.0.0": [0, 0]}, "M[0][0] is not a partition")
rejected("M breaks the shifts", other_partition(True), {}, "breaks the shift condition")
rejected("M breaks the coefficients", other_partition(False), {}, "breaks the coefficient condition")
rejected("column in two sets", quaternary, {f"{COFACTORS}.I": [0, 6]}, "A, B and I do not partition")
rejected("S of other columns", quaternary, {f"{COFACTORS}.A": [1, 0, 2]}, "cofactors.x: S is not the chosen")
rejected("wrong determinant", quaternary, {f"{COFACTORS}.z.determinant": plus_one}, "z: the determinant is wrong")
rejected("wrong adjugate", quaternary, {f"{COFACTORS}.x.adjugate.2.1": plus_one}, "x: the adjugate is wrong")
rejected("wrong g", quaternary, {f"{COFACTORS}.g": plus_one}, "g is not the stated product")
rejected("wrong Bezout u", quaternary, {f"{COFACTORS}.u": plus_one}, "the Bezout identity fails")
rejected("wrong Bezout v", quaternary, {f"{COFACTORS}.v": plus_one}, "the Bezout identity fails")
rejected("wrong seed", quaternary, {"basis.LX.0": lambda seed: seed[::-1]}, "row 0 of LX violates a check")
rejected("seed heavier than stated", quaternary, {"basis.LX.0.0": plus_one}, "do not add up to those of its seeds")
rejected("more seeds than k", quaternary, {"basis.LX": lambda seeds: seeds * 2}, "LX has 32 rows, but k is 16")

# Bounds

X, Z = "distance.x", "distance.z"
ALL_SEVEN = {"upper": 7, "witness": list(range(7))}
HEAVY_LOOP = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]  # three parallel loops of the toric code


def with_claim(**claim):
    return lambda old: old | claim


rejected("no distance", steane, {"distance": None, "log": {"x": [], "z": []}}, "must be null exactly when k is 0")
TRIVIAL = {"lower": 1, "upper": 2, "witness": [0, 1], "proof": {"rule": "trivial"}}
rejected("distance at k = 0", no_logicals, {"distance": {"x": TRIVIAL, "z": TRIVIAL}}, "must be null exactly when")
rejected("upper lowered", steane, {f"{X}.upper": 2, f"{X}.lower": 2}, "the weight of the witness is not `upper`")
rejected("d raised past the witness", steane, {f"{Z}.lower": 4}, "distance.z: `lower` is above `upper`")
rejected("witness with a syndrome", steane, {f"{X}.witness": [0, 1, 3]}, "the witness violates a check")
rejected("stabilizer as witness", steane, {Z: with_claim(upper=4, witness=codes.HAMMING[0])}, "is a stabilizer")
rejected(
    "bound without a proof", steane, {f"{X}.proof": {"rule": "trivial"}, "log.x": []}, "Trivial: `lower` must be 1"
)
rejected("log without a search", toric, {"log.z": [builder.chunk(b"")]}, "log.z: this side has no search")

EXCHANGE = {"rule": "exchange", "permutation": list(range(7))}
rejected(
    "circular exchange",
    steane,
    {X: with_claim(**ALL_SEVEN, lower=7, proof=EXCHANGE), Z: with_claim(**ALL_SEVEN, lower=7, proof=EXCHANGE)}
    | {"log": {"x": [], "z": []}},
    "each side leans on the other",
)
rejected(
    "d raised on the exchanged side",
    steane,
    {Z: with_claim(**ALL_SEVEN, lower=7, proof=EXCHANGE), "log.z": []},
    "the other side's bound is lower",
)
rejected("false exchange", toric, {f"{Z}.proof.permutation": list(range(32))}, "the row spaces are not swapped")
rejected("exchange that is no permutation", toric, {f"{Z}.proof.permutation": [0] * 32}, "must hold each column once")


def one_way_exchange(side):
    """One row space lies strictly inside the other, so the identity carries it over in one direction only."""

    def build():
        matrices = [[[0, 1, 2, 3]], [[0, 1], [2, 3]]]
        document = builder.certificate(4, *matrices)
        builder.set_rule(document, side, 1, "exchange", permutation=[0, 1, 2, 3])
        return document

    return build


rejected("exchange of X into Z only", one_way_exchange("x"), {}, "the row spaces are not swapped")
rejected("exchange of Z into X only", one_way_exchange("z"), {}, "the row spaces are not swapped")
rejected("cycle rule on heavy columns", steane, {f"{X}.proof": {"rule": "cycle"}, "log.x": []}, "weight above 2")
rejected(
    "d raised past an even cycle",
    lambda: codes.toric_by_cycles(4),
    {Z: with_claim(lower=5, upper=12, witness=HEAVY_LOOP)},
    "Cycle: there is a logical lighter",
)
rejected(
    "d raised past an odd cycle",
    lambda: codes.toric_by_cycles(3),
    {Z: with_claim(lower=4, upper=9, witness=list(range(9)))},
    "Cycle: there is a logical lighter",
)
rejected(
    "cycle rule past an unchecked qubit",
    lambda: builder.certificate(3, [], [[0, 1]], ([[0, 1], [2]], [[0], [2]])),
    {X: with_claim(lower=2, proof={"rule": "cycle"})},
    "Cycle: there is a logical lighter",
)

# Evidence for a search

PROOF = f"{X}.proof"
rejected("false parity", searched(steane, "x", 4, list(range(7)), parity=True), {}, "Parity: the all-ones word is not")
rejected("parity of the other side", searched(lopsided, "x", 3, parity=True), {}, "Parity: the all-ones word is not")
rejected("derived row that does not exist", toric, {f"{PROOF}.derived": [[0, 16]]}, "Derived: a row does not exist")
rejected("overlap row that does not exist", lopsided, {f"{PROOF}.overlap": [[1]]}, "Derived: a row does not exist")
rejected("false symmetry", toric, {f"{PROOF}.symmetries.1": swapped(32, 0, 16)}, "permutation 1 changes a row space")
rejected("symmetry of G alone", lopsided, {f"{PROOF}.symmetries": [swapped(6, 0, 3)]}, "changes a row space")
rejected("symmetry of H alone", lopsided, {f"{Z}.proof.symmetries": [swapped(6, 0, 3)]}, "changes a row space")
rejected("symmetry that is no permutation", toric, {f"{PROOF}.symmetries.0.0": 1}, "must hold each column once")
rejected(
    "dropped root", searched(steane, "x", 3, roots=[[q] for q in range(6)]), {}, "a column is the image of no root"
)
rejected("no roots", steane, {f"{PROOF}.roots": [], "log.x": []}, "a column is the image of no root")
rejected("dropped symmetry", toric, {f"{PROOF}.symmetries.1": DELETE}, "a column is the image of no root")
rejected("pairs for roots", toric, {f"{PROOF}.roots.2": [16, 17]}, "a column is the image of no root")
rejected("heavy root", steane, {f"{PROOF}.roots": lambda roots: [[0, 1, 2], *roots]}, "root 0 is heavier than W")
rejected("root at W = 0", steane, {f"{X}.lower": 1}, "root 0 is heavier than W")
rejected("repeated root", steane, {f"{PROOF}.roots": lambda roots: [*roots, [3]]}, "Roots: column 3 is not free")
rejected(
    "image of an earlier pair", toric, {f"{PROOF}.roots.1": [1, 2], f"{PROOF}.roots": lambda r: [*r, [0]]}, "not free"
)

# Prices

SURCHARGES = f"{PROOF}.surcharges"
unreadable("surcharges in version 1", priced, {"version": 1}, "proof has the unknown key 'surcharges'")
unreadable("no surcharges in version 2", steane, {"version": 2}, "proof lacks the key 'surcharges'")
unreadable("version 3 without a kind", priced, {"version": 3}, "kind must be")
unreadable("surcharges on an exchange", priced, {f"{Z}.proof.surcharges": [0] * 32}, "unknown key 'surcharges'")
unreadable("null for surcharges", priced, {SURCHARGES: None}, "surcharges must be of type list")
for length in (0, 31, 33):
    unreadable(f"{length} surcharges", priced, {SURCHARGES: [0] * length}, "surcharges must have 32 to 32 entries")
for value in (-1, 256, 2**32, 0.5, True):
    unreadable(f"surcharge of {value}", priced, {SURCHARGES: [value] * 32}, "must be an integer from 0 to 255")
rejected("one surcharge changed", priced, {f"{SURCHARGES}.31": 1}, "Prices: permutation 0 changes a surcharge")
rejected(
    "surcharges that only the first symmetry keeps",
    priced,
    {SURCHARGES: [qubit % 4 for qubit in range(32)]},
    "Prices: permutation 1 changes a surcharge",
)


def priced_chains(lengths, surcharges, **options):
    """Claims the length of the third chain, whose qubits have no surcharge."""
    options |= {"overlap": [[0]], "surcharges": surcharges + [0] * lengths[2]}
    return searched(lambda: codes.chains(*lengths), "x", lengths[2], **options)


# The only roots in the two light logicals lie in the dearer one, where the cap ends the search.
UNKEPT_PRICES = priced_chains((3, 3, 4), [1, 1, 1, 0, 0, 0], symmetries=[[3, 4, 5, 0, 1, 2, 6, 7, 8, 9]], piece_depth=1)
# The lightest logical is dearer than a heavier one, which is past W.
HUGE_PRICES = priced_chains((3, 4, 4), [65536] * 3 + [0] * 4, piece_depth=1)


def both_chains_stopped(surcharges, depth):
    """Each light logical's roots are logged as if it were the dearer one, so the log never meets a logical."""

    def build():
        document = codes.chains(3, 3, 4)
        first, second = (
            builder.set_search(document, "x", 4, overlap=[[0]], surcharges=prices + [0] * 4, piece_depth=depth)
            for prices in ([0, 0, 1, 0, 0, 0], [0, 0, 0, 0, 0, 1])
        )
        document["log"]["x"] = builder.chunks(b"".join(first[:3] + second[3:]))
        builder.set_surcharges(document, "x", surcharges + [0] * 4)
        return document

    return build


for place, native, depth in (("outside pieces", False, None), ("in Python", False, 1), ("in C", True, 1)):
    # A tie stops neither root 0 nor root 3, and either may be checked first.
    for name, surcharges, reason in (
        ("tie", [0, 0, 0, 0, 0, 0], "log.x, root "),
        ("tie of unequal surcharges", [1, 2, 3, 3, 3, 0], "log.x, root "),
        ("cheaper first half", [0, 0, 0, 0, 0, 1], "log.x, root 0"),
        ("cheaper second half", [0, 0, 1, 0, 0, 0], "log.x, root 3"),
    ):
        forged = both_chains_stopped(surcharges, depth)
        rejected(f"{name} taken as over budget, {place}", forged, {}, reason, native=native)
for place, native in (("Python", False), ("C", True)):
    rejected(f"d raised by prices that a symmetry changes, in {place}", UNKEPT_PRICES, {}, "Prices: ", native=native)
    unreadable(f"d raised by huge surcharges, in {place}", HUGE_PRICES, {}, "from 0 to 255", native=native)

# The log's container

STREAM = zlib.compress(builder.log_bytes(steane(), "x"))
rejected("empty log", steane, {"log.x": []}, "log.x, root 0, after 0 bytes: the records end")
rejected("cut log", steane, {"log.z": builder.chunks(builder.log_bytes(steane(), "z")[:-1])}, "log.z, root 6")
rejected(
    "trailing records", steane, {"log.x": lambda log: [*log, builder.chunk(b"\0")]}, "records follow the last root"
)
rejected("another code's log", steane, {"log.x": lopsided()["log"]["x"]}, "log.x, root 0")
rejected("the other side's log", lopsided, {"log.x": lopsided()["log"]["z"]}, "log.x, root 0")
rejected("d raised over an honest log", steane, {X: with_claim(**ALL_SEVEN, lower=4)}, "log.x, root 0")
unreadable("chunk without its prefix", steane, {"log.x.0": lambda text: "y" + text[1:]}, "does not start with z:")
unreadable("chunk that is not Base64", steane, {"log.x.0": lambda text: text[:6] + "!" + text[6:]}, "chunk is damaged")
unreadable("chunk with a wrong checksum", steane, {"log.x.0": base64_chunk(STREAM[:-4] + bytes(4))}, "chunk is damaged")
unreadable("chunk cut short", steane, {"log.x.0": base64_chunk(STREAM[:-4])}, "not exactly one zlib stream")
unreadable("chunk of two streams", steane, {"log.x.0": base64_chunk(STREAM * 2)}, "not exactly one zlib stream")
unreadable("decompression bomb", steane, {"log.x.0": lambda _: builder.chunk(bytes(5 << 20))}, "expands past the limit")
unreadable("huge piece", steane, {"log.x": [builder.chunk(encode(PIECE, (16 << 20) + 1))]}, "a piece is over the limit")
rejected("piece past the end", steane, {"log.x": [builder.chunk(encode(PIECE, 9, REPLAY))]}, "longer than the rest")

# Records. Each forgery is read outside a piece, inside one by Python, and inside one by C.

STEANE_ROOTS = builder.set_search(steane(), "x", 3)
FIRST_ROOT = encode(pack(0), branch(0), pack(1), pack(2), pack(1))  # the children take qubits 2, 4 and 6
assert STEANE_ROOTS[0] == FIRST_ROOT


def forge_root(name, index, records, reason, outside=True, **details):
    """The log of the Steane code ends with these records for one root."""
    before = b"".join(STEANE_ROOTS[:index])
    after = b"".join(STEANE_ROOTS[index + 1 :])
    if outside:
        rejected(f"{name}, outside pieces", steane, {"log.x": builder.chunks(before + records)}, reason, **details)
    for language in ("Python", "C"):
        log = builder.chunks(before + piece(records) + after)
        rejected(f"{name}, in {language}", steane, {"log.x": log}, reason, native=language == "C", **details)


forge_root("no records", 0, b"", "the records end before")
forge_root("dropped child", 0, FIRST_ROOT[:-1], "the records end before")
forge_root("node left open", 0, encode(pack(0)), "the records end before")
forge_root("Branch on a loose row taken as closing", 0, encode(branch(0)), "the records end before")
forge_root("number cut short", 0, b"\x84", "the records end before")
forge_root("number of five bytes", 0, b"\x84\x80\x80\x80\x00" + FIRST_ROOT[1:], "more than four bytes")
forge_root("record 3", 0, encode(3), "names no rule or no row")
forge_root("row past the last", 0, encode(pack(3)), "names no rule or no row")
forge_root("huge row", 0, encode(2**28 - 1), "names no rule or no row")
forge_root("packed row that is even", 0, encode(pack(0), pack(1)), "Pack: the row is even, or packed already")
forge_root("row packed twice", 0, encode(pack(0), pack(0)), "Pack: the row is even, or packed already")
forge_root("packed rows that overlap", 2, encode(pack(0), pack(1)), "Pack: the row overlaps a packed row")
forge_root("Branch on an even row", 0, encode(branch(1)) + FIRST_ROOT, "Branch: the row is even")
forge_root("Stabilizer with a loose row", 0, encode(STABILIZER), "Stabilizer: a row is odd")
forge_root("Stabilizer with a packed row", 0, encode(pack(0), STABILIZER), "Stabilizer: a row is odd")
forge_root("extra child", 0, FIRST_ROOT + encode(pack(1)), "Piece: records follow", outside=False)
forge_root("piece in a piece", 0, piece(FIRST_ROOT), "Piece: inside another piece", outside=False)
forge_root("Replay where none is allowed", 6, encode(REPLAY), "not allowed with --no-replay", options={"replay": False})

REPETITION = searched(lambda: builder.certificate(4, [], [[0, 1], [1, 2], [2, 3]]), "x", 4, roots=[[1], [0], [2], [3]])
INHERITED_PACK = {"log.x": builder.chunks(piece(encode(pack(0), pack(1), branch(0), STABILIZER)) + encode(REPLAY) * 3)}
for place, native in (("Python", False), ("C", True)):
    rejected(
        f"Stabilizer under an inherited Pack, in {place}", REPETITION, INHERITED_PACK, "a row is odd", native=native
    )
    for how, options in (("logged", {"piece_depth": 1}), ("replayed", {"replay_depth": 1})):
        make = searched(steane, "z", 4, list(range(7)), **options)
        rejected(f"d raised on one side, {how}, in {place}", make, {}, "T is a logical lighter", native=native)
    forge(
        "incomplete",
        f"time limit in {place}",
        codes.hopeless,
        {},
        "time limit",
        native=native,
        options={"time_limit": 1},
    )
rejected("d raised on one side, outside pieces", searched(steane, "z", 4, list(range(7))), {}, "T is a logical lighter")

rejected(
    "piece that packs its parent's row again",
    steane,
    {"log.x": builder.chunks(encode(pack(0)) + piece(FIRST_ROOT) + b"".join(STEANE_ROOTS[1:]))},
    "Pack: the row is even, or packed already",
)

# A library that is no good

PIECES = searched(steane, "x", 3, piece_depth=1)
unreadable("old library", PIECES, {}, "another version of replay.c", native=True, options={"library": "old"})
unreadable("missing library", PIECES, {}, "cannot load", native=True, options={"library": "missing"})
forge("incomplete", "library out of memory", PIECES, {}, "out of memory", native=True, options={"library": "starved"})

# Ties to the referee's own claims


def steane_code(x=codes.HAMMING, z=codes.HAMMING):
    return {"n": 7, "checks": {"X": x, "Z": z}}


INTERVAL = changed(steane, {X: with_claim(**ALL_SEVEN), Z: with_claim(**ALL_SEVEN)})
for claim in ("[[8,1,3]]", "[[7,2,3]]", "[[7,1,2]]", "[[7,1,4]]", "[[7,1,>=4]]", "[[7,1,<=2]]"):
    rejected(f"expected {claim}", steane, {}, f"expected {claim}, but the certificate", options={"expect": claim})
for claim in ("[[7,1,3]]", "[[7,1,5]]", "[[7,1,7]]"):
    rejected(f"interval for {claim}", INTERVAL, {}, "claims [[7,1]] with 3 <= d <= 7", options={"expect": claim})
rejected("distance expected at k = 0", no_logicals, {}, "with no distance", options={"expect": "[[2,0,2]]"})
unreadable("expectation in words", steane, {}, "--expect takes", options={"expect": "seven"})
rejected("code of another length", steane, {}, "given code has 8", options={"code": steane_code() | {"n": 8}})
rejected("code with fewer rows", steane, {}, "HZ has other rows", options={"code": steane_code(z=codes.HAMMING[1:])})
rejected(
    "code of another recipe",
    quaternary,
    {},
    "HX has other rows",
    options={"code": recipes.SMALL | {"E": [[0] * 8] * 3}},
)
for name, given, reason in (
    ("a list", [], "the file must be of type dict"),
    ("matrices that others read as dense", {"n": 2, "HX": [[0, 1]], "HZ": []}, "the file must hold exactly one of"),
    ("no length", {"checks": {"X": [], "Z": []}}, "n must be an integer"),
    ("no checks", {"n": 7}, "the file must hold exactly one of"),
    ("half the checks", {"n": 7, "checks": {"X": []}}, "HZ must be of type list"),
    ("two sets of checks", steane_code() | {"HX": [], "HZ": []}, "the file must hold exactly one of"),
    ("two recipes", recipes.SMALL | {"HX_polynomial": []}, "the file must hold exactly one of"),
    ("dense rows", steane_code(x=[[1, 0, 1, 0, 1, 0, 1]]), "HX[0] must increase strictly"),
    ("a ragged recipe", recipes.SMALL | {"delta": [[1]] * 3}, "recipe.delta[0] must have 8"),
):
    unreadable(f"code given as {name}", steane, {}, f"--code: {reason}", options={"code": given})
