"""What a document claims beyond the distance, as figures and in words. They are true once it has been verified."""

from __future__ import annotations

from itertools import groupby
from typing import NamedTuple

from .claimed import Bounds, claimed_distance, describe
from .claims.subject import by_problem
from .failures import Json
from .kinds.common import kind_of
from .words import Matrix, Word

MOST_OPERATORS_SHOWN = 8


class Count(NamedTuple):
    each: Json  # a number, or for a CSS code one for each side
    weight: Json  # likewise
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
    lists, distance = claimed_lists(document), claimed_distance(document.get("distance"))
    if not lists or distance is None:
        return None
    each, weight = ({name: lists[name][key] for name in sorted(lists)} for key in ("count", "weight"))
    total = sum(listing["count"] for listing in lists.values() if listing["weight"] == distance.lower)
    is_exact = all(listing["proof"] is not None for listing in lists.values())
    return Count(each.get("d", each), weight.get("d", weight), total, is_exact)


def describe_count(document: Json, count: Count) -> str:
    """Such as "count = 14: 7 X logicals of weight 3, 7 Z logicals of weight 3"."""
    parts = []
    for name, listing in sorted(claimed_lists(document).items()):
        number = f"{'at least ' if listing['proof'] is None else ''}{listing['count']:,}"
        noun = "codeword" if kind_of(document) == "classical" else "logical"
        noun = noun if name == "d" else f"{name.upper()} {noun}"
        parts.append(f"{number} {noun}{'' if listing['count'] == 1 else 's'} of weight {listing['weight']}")
    return f"count {'=' if count.is_exact else '>='} {count.total}: {', '.join(parts)}"


def operators_of(claim: Json) -> Matrix:
    """Those that a claim is about. A width holds whatever operators its proof uses."""
    if claim["claim"] == "class":
        return [claim["operator"]]
    return list(claim["operators"]) if claim["claim"] == "flipping" else []


def claimed_operators(document: Json) -> dict[str, list[str]]:
    """By their qubits or observables, since the author of a certificate is free to choose its basis."""
    claims = claims_by_name(document)
    texts = {name: [operator_text(word, document) for word in operators_of(claim)] for name, claim in claims.items()}
    return {name: each for name, each in texts.items() if each}


def operator_text(operator: Word, document: Json) -> str:
    if kind_of(document) == "circuit":
        return "*".join(f"L{index}" for index in operator)
    return pauli_text(operator, document["code"]["n"])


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


def describe_operators(claim: Json, document: Json) -> str:
    operators = operators_of(claim)
    shown = ", ".join(operator_text(operator, document) for operator in operators[:MOST_OPERATORS_SHOWN])
    more = len(operators) - MOST_OPERATORS_SHOWN
    return f"{shown} and {more:,} more" if more > 0 else shown


def describe_claims(document: Json) -> list[str]:
    """A line for each claim."""
    lines = []
    for name, bounds in claimed_bounds(document).items():
        operators = describe_operators(claims_by_name(document)[name], document)
        lines.append(describe(name, bounds) + (f", for {operators}" if operators else ""))
    count = claimed_count(document)
    return lines if count is None else [*lines, describe_count(document, count)]


def claims_json(document: Json) -> dict[str, Json]:
    bounds = claimed_bounds(document)
    result: dict[str, Json] = {name: {"lower": each.lower, "upper": each.upper} for name, each in bounds.items()}
    if operators := claimed_operators(document):
        result["operators"] = operators
    if count := claimed_count(document):
        result |= {"count": count.each, "count_weight": count.weight, "count_is_exact": count.is_exact}
    return result
