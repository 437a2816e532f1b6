"""The hints for a whole certificate: `Hints` of `lean/Certify/Checker.lean`.

Each kind gives the hint for its reduction, and the goals that the reduction leaves to the rules.
"""

from __future__ import annotations

from ...verifier.verify import Json, Matrix, Problem, anticommuting_columns, kind_of, transpose
from ..claim import basis_rows
from ..encoding import Case, Value
from .bases import canonical_pairs, systematic_basis
from .claims import further_hints
from .proofs import proof_hint
from .sums import sum_of

# A problem, with the bound that is claimed for it.
Goal = tuple[Problem, Json]


def hints_of(document: Json) -> Value:
    """`document` is the verifier's."""
    hint, goals = _reduce(document)
    proofs = [proof_hint(problem, bound["lower"], bound["proof"]) for problem, bound in goals if bound is not None]
    if "claims" not in document:
        return hint, proofs
    further, further_proofs = further_hints(document, [problem for problem, _ in goals])
    return hint, proofs + further_proofs, further


def reduction_of(document: Json) -> tuple[Value, list[Goal]]:
    """The `KindHint` of `lean/Certify/Kinds.lean`, and its goals in order. Their proofs are as in version 3."""
    hint, goals = _reduce(document)
    return hint, [(problem, bound) for problem, bound in goals if bound is not None]


def _reduce(document: Json) -> tuple[Value, list[Goal]]:
    """A code with k = 0 has its problem too, with None as the bound."""
    reducers = {
        "css": _css,
        "stabilizer": _stabilizer,
        "subsystem": _subsystem,
        "classical": _classical,
        "circuit": _circuit,
    }
    return reducers[kind_of(document)](document)


def _css(document: Json) -> tuple[Value, list[Goal]]:
    code = document["code"]
    sides: list[Value] = []
    goals: list[Goal] = []
    for side, checks, observables, stabilizers in (("x", "HZ", "LZ", "HX"), ("z", "HX", "LX", "HZ")):
        bound = document["distance"] and document["distance"][side]
        if bound and bound["proof"]["rule"] == "exchange":
            sides.append((bound["witness"], Case(1, "some", (bound["proof"]["permutation"],))))
            continue
        if bound and "overlap" in bound["proof"]:
            bound = {**bound, "proof": _in_version_3(bound["proof"], code[stabilizers])}
        sides.append((_witness(bound), Case(0, "none")))
        goals.append((Problem(code["n"], code[checks], basis_rows(document, observables)), bound))
    return Case(0, "css", tuple(sides)), goals


def _in_version_3(search: Json, stabilizers: Matrix) -> Json:
    kept = {key: value for key, value in search.items() if key != "overlap"}
    null_words = [word for word in _sums(search["overlap"], stabilizers) if word]
    return {"surcharges": None, **kept, "null_words": null_words, "null_word_images": False}


def _stabilizer(document: Json) -> tuple[Value, list[Goal]]:
    hint = Case(1, "stabilizer", (_witness(document["distance"]),))
    return hint, [_pauli_goal(document["code"]["stabilizers"], document)]


def _subsystem(document: Json) -> tuple[Value, list[Goal]]:
    code = document["code"]
    centre = _sums(code["centre"], code["gauge"])
    hint = (centre, *canonical_pairs(code["gauge"], code["n"]), _witness(document["distance"]))
    return Case(2, "subsystem", (hint,)), [_pauli_goal(centre, document)]


def _pauli_goal(stabilizers: Matrix, document: Json) -> Goal:
    n, basis = document["code"]["n"], document["basis"]
    checks = [anticommuting_columns(pauli, n) for pauli in stabilizers]
    observables = [anticommuting_columns(pauli, n) for pauli in [*basis["LX"], *basis["LZ"]]]
    return Problem(3 * n, checks, observables), document["distance"]


def _classical(document: Json) -> tuple[Value, list[Goal]]:
    n, checks = document["code"]["n"], document["code"]["H"]
    pivots = document["rank"]["H"]["columns"]
    information_set = sorted(set(range(n)).difference(pivots))
    basis = systematic_basis(transpose(checks, n), pivots, information_set)
    hint = (information_set, basis, _witness(document["distance"]))
    problem = Problem(n, checks, [[bit] for bit in information_set])
    return Case(3, "classical", (hint,)), [(problem, document["distance"])]


def _circuit(document: Json) -> tuple[Value, list[Goal]]:
    code = document["code"]
    detectors = code["detectors"]
    rows = transpose(code["faults"], detectors + code["observables"])
    problem = Problem(code["count"], rows[:detectors], rows[detectors:])
    return Case(4, "circuit", (_witness(document["distance"]),)), [(problem, document["distance"])]


def _witness(bound: Json) -> Value:
    return [] if bound is None else list(bound["witness"])


def _sums(sums: Matrix, rows: Matrix) -> list[list[int]]:
    return [sum_of(rows, terms) for terms in sums]
