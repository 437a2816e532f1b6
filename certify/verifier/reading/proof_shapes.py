"""The shape of a bound, and of each rule in its proof."""

from __future__ import annotations

from ..failures import Json, Unreadable, require
from .limits import (
    MAX_COLUMNS,
    MAX_CYCLE_COLUMNS,
    MAX_EARLY_SURCHARGE,
    MAX_IMAGES,
    MAX_NESTING,
    MAX_NULL_WORDS,
    MAX_PARTS,
    MAX_QUBITS,
    MAX_ROWS,
    MAX_SEARCH_SIZE,
    MAX_SURCHARGE,
    MAX_SYMBOLS,
    MAX_SYMMETRIES,
)
from .shapes import POSITIVE, SUMS, Shape, check_shape, list_of, nullable, peek, word_below

# A shape cannot know how many columns a projection will leave, so each rule checks its own ranges.
NONEMPTY_WORD = word_below(MAX_COLUMNS, least=1)
SEARCH_SHAPE = {
    "parity": bool,
    "symmetries": list_of(list_of(range(MAX_SEARCH_SIZE), most=MAX_SEARCH_SIZE), most=MAX_SYMMETRIES),
    "derived": SUMS,
    "null_words": list_of(NONEMPTY_WORD, most=MAX_NULL_WORDS),
    "null_word_images": bool,
    "roots": list_of(NONEMPTY_WORD, most=MAX_SEARCH_SIZE + MAX_IMAGES),
    "surcharges": nullable(list_of(range(MAX_SURCHARGE + 1), most=MAX_SEARCH_SIZE)),
}
INFORMATION_SETS_SHAPE = {
    "parity": bool,
    "cycle": list_of(NONEMPTY_WORD, least=1, most=MAX_CYCLE_COLUMNS),
    "spare": list_of(NONEMPTY_WORD, most=MAX_CYCLE_COLUMNS),
    "rotation": nullable({"permutation": list_of(range(MAX_CYCLE_COLUMNS), most=MAX_CYCLE_COLUMNS), "step": POSITIVE}),
    "head": range(MAX_SYMBOLS + 1),
    "tail": range(MAX_SYMBOLS + 1),
}


def one_rule_of(rules: dict[str, Shape]) -> Shape:
    """`rules` gives the keys that each rule has besides its name."""

    def check(value: Json, where: str) -> None:
        check_shape(set(rules), peek(value, "rule"), f"{where}.rule")
        check_shape({"rule": str, **rules[value["rule"]]}, value, where)

    return check


def proof_shapes(version: int, depth: int = 1) -> dict[str, Shape]:
    def inner_proof(value: Json, where: str) -> None:
        require(depth < MAX_NESTING, f"proofs nest more than {MAX_NESTING} deep", Unreadable)
        check_shape(one_rule_of(proof_shapes(version, depth + 1)), value, where)

    part = {"observables": SUMS, "lower": POSITIVE, "proof": inner_proof}
    widen = {"observables": list_of(NONEMPTY_WORD, most=MAX_PARTS), "proof": inner_proof}
    return {
        **({"widen": widen} if version >= 4 else {}),
        "trivial": {},
        "cycle": {},
        "disjoint_forms": {"forms": list_of(NONEMPTY_WORD, most=MAX_COLUMNS)},
        "trellis": {"order": list_of(range(MAX_COLUMNS), most=MAX_COLUMNS)},
        "search": SEARCH_SHAPE,
        "information_sets": INFORMATION_SETS_SHAPE,
        "project": {"checks": SUMS, "proof": inner_proof},
        "split": {"parts": list_of(part, most=MAX_PARTS)},
    }


def bound_shape(width: int, rules: dict[str, Shape]) -> Shape:
    return {"lower": POSITIVE, "upper": POSITIVE, "witness": word_below(width), "proof": one_rule_of(rules)}


def early_proof_shapes(n: int, version: int) -> dict[str, Shape]:
    """The rules of versions 1 and 2."""
    sums = list_of(word_below(MAX_ROWS, least=1))
    search = {
        "parity": bool,
        "symmetries": list_of(list_of(range(n), n, n), most=MAX_SYMMETRIES),
        "derived": sums,
        "overlap": sums,
        "roots": list_of(word_below(n, least=1), most=MAX_QUBITS + MAX_IMAGES),
    }
    if version == 2:
        search["surcharges"] = list_of(range(MAX_EARLY_SURCHARGE + 1), n, n)
    return {"trivial": {}, "cycle": {}, "search": search}
