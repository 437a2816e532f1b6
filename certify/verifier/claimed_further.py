"""What a document claims beyond the distance, as figures and in words. They are true once it has been verified."""

from __future__ import annotations

from itertools import groupby
from typing import NamedTuple

from .claimed import Bounds, claimed_distance, describe
from .claims.subject import basis_paulis, by_problem
from .failures import Json
from .kinds.common import kind_of
from .kinds.pauli import swap_x_and_z
from .problem import Problem
from .words import Word, add_words

MOST_OPERATORS_SHOWN = 8


class Count(NamedTuple):
    each: Json  # a number, or for a CSS code one for each side
    total: int  # of the logicals of weight d
    is_exact: bool  # otherwise there are at least so many


def claims_by_name(document: Json) -> dict[str, Json]:
    return {claim["claim"]: claim for claim in document.get("claims", [])}


def claimed_bounds(document: Json) -> dict[str, Bounds]:
    claims = claims_by_name(document)
    return {name: Bounds(claim["lower"], claim["upper"]) for name, claim in claims.items() if "lower" in claim}


def claimed_lists(document: Json) -> dict[str, Json]:
    claim = claims_by_name(document).get("count")
    return {} if claim is None else by_problem(kind_of(document), claim["lists"])


def claimed_count(document: Json) -> Count | None:
    lists, distance = claimed_lists(document), claimed_distance(document["distance"])
    if not lists or distance is None:
        return None
    each = {name: lists[name]["count"] for name in sorted(lists)}
    total = sum(listing["count"] for listing in lists.values() if listing["weight"] == distance.lower)
    return Count(each.get("d", each), total, all(listing["proof"] is not None for listing in lists.values()))


def describe_count(document: Json, count: Count) -> str:
    """Such as "count = 14: 7 X logicals of weight 3, 7 Z logicals of weight 3"."""
    parts = []
    for name, listing in sorted(claimed_lists(document).items()):
        number = f"{'at least ' if listing['proof'] is None else ''}{listing['count']:,}"
        noun = "codeword" if kind_of(document) == "classical" else "logical"
        noun = noun if name == "d" else f"{name.upper()} {noun}"
        parts.append(f"{number} {noun}{'' if listing['count'] == 1 else 's'} of weight {listing['weight']}")
    return f"count {'=' if count.is_exact else '>='} {count.total}: {', '.join(parts)}"


def claimed_operators(document: Json) -> dict[str, list[str]]:
    """Those that `class` and `flipping` are about. X3 is a row of the basis, and X[3] acts on a qubit."""
    claims = claims_by_name(document)
    given = {"class": [claims["class"]["operator"]]} if "class" in claims else {}
    given |= {"flipping": claims["flipping"]["operators"]} if "flipping" in claims else {}
    if not given or kind_of(document) == "circuit":
        return {name: ["*".join(f"L{index}" for index in word) for word in words] for name, words in given.items()}
    n, basis = document["code"]["n"], basis_paulis(document)
    products = Problem(2 * n, [], swap_x_and_z(basis, n))

    def text_of(pauli: Word) -> str:
        k = len(basis) // 2
        rows = sorted((partner + k) % (2 * k) for partner in products.odd_rows(pauli))
        if len(rows) > MOST_OPERATORS_SHOWN or add_words(basis[row] for row in rows) != pauli:
            return pauli_text(pauli, n)
        return "*".join(f"{'XZ'[row // k]}{row % k}" for row in rows) or pauli_text(pauli, n)

    return {name: list(map(text_of, paulis)) for name, paulis in given.items()}


def pauli_text(pauli: Word, n: int) -> str:
    """Such as X[0-3,7]*Y[5]."""
    x_part, z_part = {place for place in pauli if place < n}, {place - n for place in pauli if place >= n}
    factors = []
    for letter, qubits in (("X", x_part - z_part), ("Y", x_part & z_part), ("Z", z_part - x_part)):
        groups = groupby(enumerate(sorted(qubits)), lambda entry: entry[1] - entry[0])
        runs = [[qubit for _, qubit in run] for _, run in groups]
        if runs:
            factors.append(f"{letter}[{','.join(f'{run[0]}-{run[-1]}' if run[1:] else f'{run[0]}' for run in runs)}]")
    return "*".join(factors)


def describe_claims(document: Json) -> list[str]:
    """A line for each claim."""
    lines = []
    operators = claimed_operators(document)
    for name, bounds in claimed_bounds(document).items():
        shown = operators.get(name, [])
        if len(shown) > MOST_OPERATORS_SHOWN:
            shown = [*shown[:MOST_OPERATORS_SHOWN], f"and {len(shown) - MOST_OPERATORS_SHOWN:,} more"]
        lines.append(describe(name, bounds) + (f", for {', '.join(shown)}" if shown else ""))
    count = claimed_count(document)
    return lines if count is None else [*lines, describe_count(document, count)]
