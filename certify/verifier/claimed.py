"""The figures that a document claims. They are true once it has been verified."""

from __future__ import annotations

import math
from dataclasses import dataclass

from .failures import Json
from .kinds.common import kind_of
from .kinds.pauli import heaviest_row, pauli_generators


@dataclass(frozen=True)
class Bounds:
    lower: int
    upper: int


@dataclass(frozen=True)
class Distance(Bounds):
    """Only a CSS code has sides."""

    x: Bounds | None = None
    z: Bounds | None = None

    def to_json(self) -> Json:
        result: Json = {"lower": self.lower, "upper": self.upper}
        for name, side in (("x", self.x), ("z", self.z)):
            if side is not None:
                result[name] = {"lower": side.lower, "upper": side.upper}
        return result


def claimed_distance(claims: Json) -> Distance | None:
    """What the `distance` of a document claims."""
    if claims is None:
        return None
    if "lower" in claims:
        return Distance(claims["lower"], claims["upper"])
    x = Bounds(claims["x"]["lower"], claims["x"]["upper"])
    z = Bounds(claims["z"]["lower"], claims["z"]["upper"])
    return Distance(min(x.lower, z.lower), min(x.upper, z.upper), x, z)


def describe(name: str, bounds: Bounds) -> str:
    if bounds.lower == bounds.upper:
        return f"{name} = {bounds.lower}"
    return f"{bounds.lower} <= {name} <= {bounds.upper}"


def claimed_parameters(document: Json) -> str:
    """Such as [[7,1,3]], [7,4,3], [[9,1,4,3]] or d = 5. An interval never reads as an exact distance."""
    kind = kind_of(document)
    distance = claimed_distance(document["distance"])
    if kind == "circuit" and distance is not None:
        return describe("d", distance)
    code = document["code"]
    form = "[{}]" if kind == "classical" else "[[{}]]"
    sizes = f"{code['n']},{code['k']}"
    if distance is not None and distance.lower == distance.upper:
        gauge = f",{code['gauge_qubits']}" if kind == "subsystem" else ""
        return form.format(f"{sizes}{gauge},{distance.lower}")
    # [[n,k,r]] would read as a distance of r.
    gauge = f"r = {code['gauge_qubits']} and " if kind == "subsystem" else ""
    return f"{form.format(sizes)} with {gauge}{'no distance' if distance is None else describe('d', distance)}"


def claimed_figures(document: Json) -> dict[str, float]:
    """Those of `basis_weight`, `check_weight`, `girth` and `symbol_girth` that the document has.

    A weight is that of the heaviest row, in qubits or bits. A girth is that of the worse side.
    """
    kind = kind_of(document)
    code = document["code"]
    figures: dict[str, float] = {}
    if kind == "css":
        if code["k"]:
            histograms = document["basis"]["weights"].values()
            figures["basis_weight"] = max((weight for rows in histograms for weight, _ in rows), default=0)
        figures["check_weight"] = heaviest_row([*code["HX"], *code["HZ"]], code["n"])
        figures["girth"] = least_girth(document["graph"])
        if document["construction"] is not None:
            figures["symbol_girth"] = least_girth(document["construction"]["symbol_graph"])
    elif kind in ("stabilizer", "subsystem"):
        if code["k"]:
            figures["basis_weight"] = heaviest_row([*document["basis"]["LX"], *document["basis"]["LZ"]], code["n"])
        figures["check_weight"] = heaviest_row(pauli_generators(code), code["n"])
    elif kind == "classical":
        figures["check_weight"] = heaviest_row(code["H"], code["n"])
    return figures


def least_girth(graphs: Json) -> float:
    """A graph without a cycle has infinite girth."""
    return min(math.inf if graph["girth"] is None else int(graph["girth"]) for graph in graphs.values())


def describe_figure(name: str, value: float) -> str:
    return f"{name.replace('_', ' ')} {'infinite' if value == math.inf else value}"
