"""A forgery for each condition of the claims beyond the distance."""

from tests.verifier import codes, kinds, problems
from tests.verifier.claims import (
    bacon_shor_with_all,
    basis_of,
    by_distance,
    five_qubit_with_all,
    hamming_count,
    lopsided,
    lopsided_class,
    lopsided_count,
    lopsided_flipping,
    lopsided_width,
    steane_count,
    two_lines_with_all,
    with_class,
    with_count,
    with_flipping,
    with_width,
)
from tests.verifier.forgeries import rejected, unreadable

CLAIM, LIST = "claims.0", "claims.0.lists"
MET_A_LOGICAL = "T is a logical lighter than `lower`, and in no list"
X, Z = basis_of(lopsided())
STABILIZER = list(range(6))


def claim_of(make, name):
    return next(claim for claim in make()["claims"] if claim["claim"] == name)


# The list of claims

unreadable("claims in version 3", lopsided_class, {"version": 3}, "unknown key 'claims'")
unreadable("no claims", lopsided_class, {"claims": []}, "claims must have 1 to 4 entries")
unreadable("unknown claim", lopsided_class, {f"{CLAIM}.claim": "depth"}, "claims[0].claim must be")
unreadable("one claim twice", lopsided_class, {"claims": lambda old: old * 2}, "one claim twice")
unreadable("claim with another's key", lopsided_class, {f"{CLAIM}.operators": [X]}, "unknown key 'operators'")
unreadable("width of a circuit", two_lines_with_all, {CLAIM: lopsided_width()["claims"][0]}, "claims[0].claim must be")
unreadable("width of a subsystem code", bacon_shor_with_all, {f"{CLAIM}.claim": "width"}, "claims[0].claim must be")
unreadable("class of a classical code", hamming_count, {f"{CLAIM}.claim": "class"}, "claims[0].claim must be")
rejected(
    "claim with k = 0",
    kinds.bell_pair,
    {
        "version": 4,
        "claims": [{"claim": "width", "operators": [[0]], "lower": 1, "upper": 1, "proof": {"rule": "trivial"}}],
    },
    "k = 0 has no logicals",
)
rejected("claim without its log", lopsided_class, {"log": lambda logs: logs[:-1]}, "class: the search has no log")
unreadable(
    "rule distance inside another",
    lopsided_class,
    {f"{CLAIM}.proof": {"rule": "project", "checks": [], "proof": {"rule": "distance"}}},
    "proof.rule must be",
)

# Class and flipping

for native in (False, True):
    rejected(
        f"class above its weight, {native=}",
        lambda: with_class(lopsided(), [0, 1, 2, *Z], 5),
        {},
        MET_A_LOGICAL,
        native=native,
    )
    rejected(
        f"flipping above its weight, {native=}",
        lambda: with_flipping(lopsided(), [X], 3),
        {},
        MET_A_LOGICAL,
        native=native,
    )
rejected(
    "class by a distance below it",
    lambda: with_class(lopsided(), X, prove=by_distance),
    {},
    "Distance: `lower` is above",
)
rejected("class of a stabilizer", lopsided_class, {f"{CLAIM}.operator": STABILIZER}, "the operator is no logical")
rejected(
    "class of an error", lopsided_class, {f"{CLAIM}.operator": sorted({*X} ^ {1})}, "anticommutes with a stabilizer"
)
rejected("witness of another class", lopsided_class, {f"{CLAIM}.operator": Z}, "class: the witness violates a check")
rejected(
    "witness that flips more than the class",
    two_lines_with_all,
    {f"{CLAIM}.operator": [0]},
    "class: the witness violates a check",
)
unreadable(
    "class with too many ones", two_lines_with_all, {}, "a class is over the limit", limits={"MAX_PROBLEM_ONES": 0}
)
unreadable("class of no observable", two_lines_with_all, {f"{CLAIM}.operator": [2]}, "operator must increase strictly")
rejected(
    "flipping an error", lopsided_flipping, {f"{CLAIM}.operators": [Z, [6]]}, "operator 1 anticommutes with a generator"
)
rejected(
    "flipping a dressed logical",
    bacon_shor_with_all,
    {"claims.1.operators": [claim_of(bacon_shor_with_all, "class")["operator"]]},
    "operator 0 anticommutes with a generator",
)
rejected(
    "witness that flips another operator", lopsided_flipping, {f"{CLAIM}.operators": [X]}, "flipping: the witness is a"
)
unreadable(
    "flipping with too many ones",
    lopsided_flipping,
    {f"{CLAIM}.operators": [Z] * 20},
    "over the limit on ones",
    limits={"MAX_ONES": 39},
)

# Width

rejected("width above the basis", lambda: with_width(lopsided(), [Z], 7), {}, "width: `lower` is above `upper`")
rejected(
    "width of a lighter basis than there is",
    lopsided_width,
    {f"{CLAIM}.upper": 2},
    "not the weight of the heaviest row",
)
rejected("width by an operator that light logicals flip", lambda: with_width(lopsided(), [X], 3), {}, MET_A_LOGICAL)
rejected("width by a stabilizer", lambda: with_width(lopsided(), [STABILIZER], 3), {}, "no operator is a logical")
rejected("width by an error", lopsided_width, {f"{CLAIM}.operators": [[6]]}, "anticommutes with a generator")
rejected(
    "width by a distance below it",
    lambda: with_width(lopsided(), [Z], prove=by_distance),
    {},
    "Distance: `lower` is above",
)

# Count

HAMMING_WORDS = hamming_count()["claims"][0]["lists"]["words"]
for native in (False, True):
    for missing in (0, 3, 6):
        rejected(
            f"count without word {missing}, {native=}",
            lambda missing=missing: with_count(
                kinds.hamming(), words=HAMMING_WORDS[:missing] + HAMMING_WORDS[missing + 1 :], piece_depth=1
            ),
            {},
            MET_A_LOGICAL,
            native=native,
        )
    rejected(
        f"replayed count without an orbit, {native=}",
        lambda: with_count(kinds.five_qubit(), symmetries=[kinds.CYCLIC_SHIFT], replay_depth=1),
        {f"{LIST}.words": lambda words: words[1:], f"{LIST}.count": 25},
        MET_A_LOGICAL,
        native=native,
    )
rejected("count one too high", hamming_count, {f"{LIST}.count": 8}, "not the number of listed words")
rejected(
    "count of a repeated word",
    hamming_count,
    {f"{LIST}.count": 8, f"{LIST}.words": lambda old: old + old[:1]},
    "not the number",
)
rejected("count without the images", steane_count, {f"{LIST}.x.count": 3}, "not the number of listed words")


def also_listing(make, word, where=LIST):
    return make, {f"{where}.words": lambda old: [*old, word], f"{where}.count": lambda old: old + 1}


rejected("listed word of another weight", *also_listing(hamming_count, [0, 2, 4, 6]), "does not have the stated weight")
rejected("listed word that violates a check", *also_listing(hamming_count, [0, 1, 3]), "word 7 violates a check")
rejected("listed stabilizer", *also_listing(lopsided_count, [0, 1], f"{LIST}.z"), "word 9 flips no observable")
rejected("count above the distance", lambda: with_count(kinds.hamming(), 4), {}, "`weight` must lie between")
rejected("count below the distance", lambda: with_count(kinds.hamming(), 2), {}, "`weight` must lie between")
rejected(
    "count of an open distance",
    lambda: with_count(problems.proved(problems.classical(7, codes.HAMMING), lower=2), 2),
    {},
    "the distance is not exact",
)
NOT_COMPLETE = {f"{LIST}.proof": None, "log": lambda logs: logs[:-1]}
rejected(
    "images under no symmetry",
    hamming_count,
    NOT_COMPLETE | {f"{LIST}.symmetries": [[1, 0, 2, 3, 4, 5, 6]], f"{LIST}.count": 11},
    "permutation 0 is no symmetry",
)
rejected(
    "images under no permutation", hamming_count, NOT_COMPLETE | {f"{LIST}.symmetries": [[0] * 7]}, "each column once"
)
rejected(
    "empty list by the distance",
    hamming_count,
    NOT_COMPLETE | {f"{LIST}.proof": {"rule": "distance"}, f"{LIST}.words": [], f"{LIST}.count": 0},
    "`weight` is not below `lower`",
)
unreadable("list with too many ones", hamming_count, {}, "the list is too long", limits={"MAX_LISTED_ONES": 20})
unreadable(
    "list with too many images",
    steane_count,
    {f"{LIST}.x.count": 6, f"{LIST}.z.count": 6},
    "too many images",
    limits={"MAX_LISTED": 6},
)
unreadable("surcharges in a count", hamming_count, {f"{LIST}.proof.surcharges": [1] * 7}, "unknown key 'surcharges'")
unreadable(
    "count by an older library", hamming_count, {}, "older replay.c", native=True, options={"library": "starved"}
)

EXCHANGE = {"rule": "exchange", "permutation": list(range(7))}
WITHOUT_SEARCH = {"log": lambda logs: logs[:-1]}
unreadable(
    "exchange in the count of a stabilizer code",
    five_qubit_with_all,
    {"claims.3.lists.proof": EXCHANGE},
    "rule must be",
)
rejected(
    "exchange with an open list", steane_count, WITHOUT_SEARCH | {f"{LIST}.x.proof": None}, "not known to be complete"
)
rejected(
    "lists that lean on each other", steane_count, WITHOUT_SEARCH | {f"{LIST}.x.proof": EXCHANGE}, "each list leans"
)
rejected(
    "exchange with a shorter list",
    steane_count,
    {f"{LIST}.z.symmetries": [], f"{LIST}.z.count": 3},
    "the other side's count differs",
)
rejected("exchange by no symmetry", steane_count, {f"{LIST}.z.proof.permutation": [1, 0, 2, 3, 4, 5, 6]}, "not swapped")


def lopsided_exchange(x_weight):
    """Claims that no Z logical has weight 2, since no X logical has."""
    empty = {"count": 0, "words": [], "proof": {"rule": "exchange", "permutation": list(range(6))}}
    changes = {f"{LIST}.z": lambda old: old | empty}
    return lambda: with_count(lopsided()), WITHOUT_SEARCH | changes | x_weight


rejected("exchange of unlike sides", *lopsided_exchange({}), "Exchange: the row spaces are not swapped")
rejected(
    "exchange with a list of another weight",
    *lopsided_exchange({f"{LIST}.x.weight": 3}),
    "the other side's list is of another weight",
)

# What a referee expects

for make, expect in [
    (lopsided_width, "width>=4"),
    (lopsided_width, "width<=2"),
    (lopsided_class, "width>=1"),
    (lopsided_class, "class=2"),
    (lopsided_class, "flipping=3"),
    (lopsided_flipping, "flipping>=4"),
    (lopsided_class, "count>=0"),
    (steane_count, "count=7"),
    (steane_count, "count>=15"),
]:
    rejected(f"expected {expect} of {make.__name__}", make, {}, f"expected {expect}, but", options={"expect": expect})
for expect in ("count=7", "count<=100"):
    rejected(
        f"expected {expect} of an open list", hamming_count, NOT_COMPLETE, "count >= 7", options={"expect": expect}
    )
