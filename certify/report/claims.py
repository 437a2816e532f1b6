"""Each claim of a certificate, with the evidence that the certificate gives for it."""

from collections.abc import Iterator
from typing import NamedTuple

from certify.report.entry import Json
from certify.report.polynomials import block_shape
from certify.report.table import by_side, counted, girth, interval, is_quaternary
from certify.verifier import Bounds

_MOST_LISTED = 12
_OTHER = {"x": "Z", "z": "X"}


class Claim(NamedTuple):
    topic: str
    statement: str
    evidence: str


def claims(document: Json) -> list[Claim]:
    return [*_distance(document), *_code(document), *_construction(document), *_graph(document)]


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else noun + 's'}"


def _distance(document: Json) -> Iterator[Claim]:
    for side, claim in (document.get("distance") or {}).items():
        name, other = side.upper(), _OTHER[side]
        yield Claim(
            f"{name} distance",
            interval(f"d_{name}", Bounds(claim["lower"], claim["upper"])),
            f"At most {claim['upper']}: a witness of that weight satisfies H_{other} and anticommutes with a row of "
            f"L_{other}. At least {claim['lower']}: {_lower_bound(claim, other)}",
        )


def _lower_bound(claim: Json, other: str) -> str:
    proof = claim["proof"]
    if proof["rule"] == "trivial":
        return "no logical is empty."
    if proof["rule"] == "exchange":
        return f"a permutation of the qubits swaps the two row spaces, and so carries over the {other} bound."
    if proof["rule"] == "cycle":
        return f"no column of H_{other} has more than two ones, and no shorter cycle of its graph is a logical."
    limit = (claim["lower"] - 1) // 2 * 2 if proof["parity"] else claim["lower"] - 1
    parity = "all weights are even, since the all-ones word is a sum of checks, and " if proof["parity"] else ""
    nouns = {"symmetries": "symmetry generator", "derived": "derived row", "overlap": "overlap row"}
    aids = ", ".join(_count(len(proof[key]), noun) for key, noun in nouns.items() if proof[key])
    if any(proof.get("surcharges", ())):
        aids = ", ".join(filter(None, [aids, "surcharges that break ties between equal weights"]))
    search = f"a search from {_count(len(proof['roots']), 'root')} excludes every logical of weight up to {limit}"
    return f"{parity}{search}" + (f" (it uses {aids})." if aids else ".")


def _code(document: Json) -> Iterator[Claim]:
    code, basis = document["code"], document["basis"]
    x_rank, z_rank = (len(document["rank"][side]["rows"]) for side in "xz")
    yield Claim(
        "CSS code",
        f"n = {code['n']}, commuting checks",
        f"Each of {_count(len(code['HX']), 'X check')} meets each of {_count(len(code['HZ']), 'Z check')} evenly.",
    )
    yield Claim(
        "Dimension",
        f"k = {code['k']}, ranks {x_rank} and {z_rank}",
        "Invertible submatrices of H_X and H_Z and the basis show that none of the three is smaller, and "
        f"{x_rank} + {z_rank} + {code['k']} = n that none is larger.",
    )
    if code["k"]:
        form = "Polynomial seeds, expanded" if basis["form"] == "seeds" else "Binary rows"
        weights = "; ".join(by_side(lambda side: counted(basis["weights"][side], _MOST_LISTED)))
        yield Claim(
            "Logical basis",
            f"{_count(code['k'], 'canonical pair')}, complete",
            f"{form}: they satisfy the checks, and L_X L_Zᵀ = I. Weight (count): {weights}. "
            f"Qubits that a matched pair shares (count): {counted(basis['overlaps'], _MOST_LISTED)}.",
        )


def _construction(document: Json) -> Iterator[Claim]:
    if (construction := document["construction"]) is None:
        return
    recipe = construction["recipe"]
    jx, jz, width = block_shape(recipe)
    yield Claim(
        "Recipe",
        f"Quasi-cyclic over F{recipe['field']}, P = {recipe['P']}",
        f"Polynomial matrices of {jx} × {width} and {jz} × {width} expand to exactly H_X and H_Z.",
    )
    if recipe.get("M") is not None:
        yield Claim(
            "Pair partitions",
            "Terms cancel in pairs",
            f"M has {_count(jx * jz, 'partition')}, and each pair meets the shift and coefficient conditions.",
        )
    if construction["cofactors"] is not None:
        yield Claim(
            "Pairing polynomial",
            "g is a unit",
            "On each side S · adj S = Δ · I and Δ = det S. Then g = Δ_Z* Δ_X, and Bezout coefficients u and v "
            "combine g and the ring's modulus to 1.",
        )


def _graph(document: Json) -> Iterator[Claim]:
    graphs = document["graph"]
    rows = "; ".join(by_side(lambda side: counted(graphs[side]["row_weights"], _MOST_LISTED)))
    columns = "; ".join(by_side(lambda side: counted(graphs[side]["column_weights"], _MOST_LISTED)))
    heaviest = max((weight for graph in graphs.values() for weight, _ in graph["row_weights"]), default=0)
    yield Claim("Weights", f"Checks of weight at most {heaviest}", f"Rows (count): {rows}. Columns (count): {columns}.")
    yield _girth("Binary girth", graphs)
    if is_quaternary(document):
        yield _girth("Quaternary girth", document["construction"]["symbol_graph"])


def _girth(topic: str, graphs: Json) -> Claim:
    cycles = []
    for side in "xz":
        cycle = graphs[side]["cycle"]
        steps = [f"{'rc'[place % 2]}{index}" for place, index in enumerate(cycle[:_MOST_LISTED])]
        path = "–".join(steps) + ("–…" if len(cycle) > _MOST_LISTED else "")
        cycles.append(f"{side.upper()}: {path or 'none'}")
    evidence = f"Shortest cycles through rows r and columns c, {'; '.join(cycles)}. A graph search finds none shorter."
    return Claim(topic, "; ".join(by_side(lambda side: girth(graphs[side]))), evidence)
