"""`--expect`: what a certificate must prove."""

from __future__ import annotations

import math
import re

from ..claimed import claimed_distance, claimed_figures, claimed_parameters, describe, describe_figure
from ..claimed_further import claimed_bounds, claimed_count, describe_count
from ..failures import Json, Unreadable, require
from ..kinds.common import kind_of

EXPECTED_CODE = re.compile(
    r"(?P<open>\[*)(?P<n>\d{1,9}),(?P<k>\d{1,9})"
    r"(?:(?:,(?P<r>\d{1,9}))?,(?P<relation>>=|<=|)(?P<value>\d{1,9}))?(?P<close>\]*)"
)
EXPECTED_FIGURE = re.compile(
    r"(?P<name>(?ai:d|d_?x|d_?z|basis|checks|girth|symbol_?girth|width|class|flipping|count))"
    r"(?P<relation>>=|<=|=)(?P<value>\d{1,9})"
)
FIGURE_NAMES = {"basis": "basis_weight", "checks": "check_weight", "girth": "girth", "symbolgirth": "symbol_girth"}
EXPECTATION_FORMS = (
    "[[n,k,d]], [[n,k,r,d]], [n,k,d] or [[n,k]], where d may be >=d or <=d; "
    "or one of d, dx, dz, basis, checks, girth, symbol_girth, width, class, flipping and count, "
    "then =, >= or <=, and a number"
)


def parse_expectation(expect: str) -> re.Match[str]:
    text = re.sub(r"\s", "", expect).replace("≥", ">=").replace("≤", "<=")
    match = EXPECTED_FIGURE.fullmatch(text) or EXPECTED_CODE.fullmatch(text)
    if match is None:
        raise Unreadable(f"--expect takes {EXPECTATION_FORMS}")
    return match


def check_expectation(expected: re.Match[str], document: Json) -> None:
    name = "d" if expected.re is EXPECTED_CODE else expected["name"].lower().replace("_", "")
    interval, description = claimed_interval(name, document)
    reason = f"expected {expected[0]}, but the certificate claims {description}"
    if expected.re is EXPECTED_CODE:
        code = document["code"]
        require(brackets_fit(count_brackets(expected), kind_of(document)), reason)
        require(code["n"] == int(expected["n"]) and code["k"] == int(expected["k"]), reason)
        if expected["r"] is not None:
            require(code.get("gauge_qubits") == int(expected["r"]), reason)
    if expected["value"] is not None:
        require(interval is not None, reason)
        lower, upper = interval
        if expected["relation"] != "<=":
            require(lower >= int(expected["value"]), reason)
        if expected["relation"] != ">=":
            require(upper <= int(expected["value"]), reason)


def claimed_interval(name: str, document: Json) -> tuple[Json, str]:
    """The least and the greatest value that the document leaves the figure, or None; and the same in words."""
    if name in FIGURE_NAMES:
        figure = FIGURE_NAMES[name]
        value = claimed_figures(document).get(figure)
        if value is None:
            return None, f"no {figure.replace('_', ' ')}"
        return (value, value), describe_figure(figure, value)
    if name == "count":
        count = claimed_count(document)
        if count is None:
            return None, "no count"
        return (count.total, count.total if count.is_exact else math.inf), describe_count(document, count)
    if name in ("width", "class", "flipping"):
        bounds = claimed_bounds(document).get(name)
        return (None, f"no {name}") if bounds is None else ((bounds.lower, bounds.upper), describe(name, bounds))
    distance = claimed_distance(document["distance"])
    if name == "d":
        return distance and (distance.lower, distance.upper), claimed_parameters(document)
    side = distance and getattr(distance, name[1])
    symbol = f"d_{name[1].upper()}"
    if side is None:
        return None, f"no {symbol}"
    return (side.lower, side.upper), describe(symbol, side)


def count_brackets(expected: re.Match[str]) -> int:
    return max(len(expected["open"]), len(expected["close"]))


def brackets_fit(brackets: int, kind: str) -> bool:
    """Single brackets mean a classical code, and double ones or none a quantum code. A CSS code goes with any."""
    if kind == "classical":
        return brackets == 1
    if kind in ("stabilizer", "subsystem"):
        return brackets != 1
    return kind == "css"
