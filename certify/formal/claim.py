"""Writes a certificate's claims as a `Claim` and some `Further` of `lean/Certify/Spec.lean`, for `lean/Main.lean`."""

from __future__ import annotations

from certify.formal.encoding import Case, Value
from certify.verifier.verify import Json, expand, kind_of


def claim_of(document: Json) -> Value:
    """`document` is the verifier's, in which a circuit's faults are decoded."""
    if "claims" not in document:
        return _input_claim(document)
    return _input_claim(document), [_further_claim(kind_of(document), claim) for claim in document["claims"]]


def _input_claim(document: Json) -> Value:
    kind, code, distance = kind_of(document), document["code"], document["distance"]
    if kind == "circuit":
        faults = [list(fault) for fault in code["faults"]]  # a tuple would be written as a structure
        return Case(4, kind, (code["detectors"], code["observables"], faults, _bounds(distance)))
    n, k = code["n"], code["k"]
    if kind == "classical":
        generators = Case(0, "none") if code["G"] is None else Case(1, "some", (code["G"],))
        return Case(3, kind, (n, k, code["H"], generators, _bounds(distance)))
    lx, lz = basis_rows(document, "LX"), basis_rows(document, "LZ")
    if kind == "subsystem":
        return Case(2, kind, (n, k, code["gauge_qubits"], code["gauge"], lx, lz, _bounds(distance)))
    if kind == "stabilizer":
        return Case(1, kind, (n, k, code["stabilizers"], lx, lz, _bounds(distance)))
    x, z = (None, None) if distance is None else (distance["x"], distance["z"])
    return Case(0, kind, (n, k, code["HX"], code["HZ"], lx, lz, _bounds(x), _bounds(z)))


def _further_claim(kind: str, claim: Json) -> Value:
    name = claim["claim"]
    if name == "class":
        return Case(0, name, (claim["operator"], _bounds(claim)))
    if name == "flipping":
        return Case(1, name, (claim["operators"], _bounds(claim)))
    if name == "width":
        return Case(2, name, (_bounds(claim),))
    if name == "count":
        lists = [claim["lists"]["x"], claim["lists"]["z"]] if kind == "css" else [claim["lists"]]
        return Case(3, name, ([(one["weight"], one["count"], one["proof"] is not None) for one in lists],))
    raise ValueError(f"the Lean checker has no claim {name}")


def basis_rows(document: Json, name: str) -> Json:
    basis = document["basis"]
    if basis.get("form") == "seeds":
        recipe = document["construction"]["recipe"]
        return expand(basis[name], recipe["P"], recipe["field"])
    return basis[name]


def _bounds(bound: Json) -> Value:
    return Case(1, "undefined") if bound is None else Case(0, "between", (bound["lower"], bound["upper"]))
