"""CSS codes. Each side is a problem: its checks, with the other side's logicals as the observables."""

from __future__ import annotations

from collections.abc import Iterable

from ..failures import Json, Unreadable, paced, require
from ..problem import Problem, check_witness
from ..reading.limits import MAX_ROWS
from ..rules.proofs import Goal
from ..rules.search import Search
from ..words import Matrix, Word, add_rows, check_hash, check_ones, check_permutation, check_rank, image_of
from .common import check_has_distance, check_partner
from .construction import check_construction
from .graph import check_graph, histogram
from .polynomials import expand, expanded_size

OTHER = {"x": "z", "z": "x"}


class Side(Problem):
    """Once the ranks and the basis are checked, the null words of a side are exactly the sums of its stabilizers.

    The checks of one side are the stabilizers of the other, so no row space needs an elimination.
    """

    other: Side

    @property
    def stabilizers(self) -> Matrix:
        return self.other.checks

    def is_sum_of_checks(self, word: Word) -> bool:
        return tuple(word) in self.check_space.listed or self.other.is_null(word)

    def carries_checks(self, permutation: Word, target: Side) -> bool:
        return all(target.is_sum_of_checks(image_of(row, permutation)) for row in paced(self.checks))

    def is_symmetry(self, permutation: Word) -> bool:
        return self.carries_checks(permutation, self) and self.other.carries_checks(permutation, self.other)


class EarlySearch(Search):
    """In versions 1 and 2, null words are sums of stabilizers and have no images, and every qubit needs a root."""

    def rule_null_words(self, problem: Json, proof: Json) -> list[Word]:
        require(len(self.rows) <= MAX_ROWS, f"{self.where}: the search has too many rows", Unreadable)
        return list(add_rows(proof["overlap"], problem.stabilizers, f"{self.where}: Derived"))

    def columns_to_root(self, problem: Problem) -> Iterable[int]:
        return range(problem.width)


def reduce_css_code(document: Json) -> list[Goal]:
    code = document["code"]
    n = code["n"]
    check_ones(code["HX"], code["HZ"])
    if document["construction"] is not None:
        check_construction(document["construction"], code)
    sides = {
        "x": Side(n, code["HZ"], logical_rows(document, "LZ")),
        "z": Side(n, code["HX"], logical_rows(document, "LX")),
    }
    for name, side in sides.items():
        side.other = sides[OTHER[name]]

    check_commutation(sides["x"])
    check_basis(document["basis"], sides)
    ranks = len(document["rank"]["x"]["rows"]) + len(document["rank"]["z"]["rows"])
    require(ranks + code["k"] == n, "rank: the two ranks and k do not add up to n")
    for name, side in sides.items():
        check_rank(side.stabilizers, document["rank"][name], f"rank.{name}")
        check_graph(document["graph"][name], side.stabilizers, n, f"graph.{name}")

    check_has_distance(document)
    goals = []
    if document["distance"] is not None:
        for name, side in sides.items():
            goals += reduce_side(name, side, document)
    for name in ("HX", "HZ"):
        check_hash(name, code[name], n, code["sha256"][name])
    return goals


def logical_rows(document: Json, name: str) -> Matrix:
    """L_X or L_Z. Counts are compared before seeds are expanded."""
    basis = document["basis"]
    k = document["code"]["k"]
    rows: Json = basis[name]
    if basis["form"] == "rows":
        require(len(rows) == k, f"basis: {name} has {len(rows)} rows, but k is {k}")
        check_ones(rows)
        return list(rows)
    recipe = document["construction"]["recipe"]
    height, ones = expanded_size(rows, recipe["P"], recipe["field"])
    stated_ones = sum(weight * count for weight, count in basis["weights"][name[1].lower()])
    require(height == k, f"basis: {name} has {height} rows, but k is {k}")
    require(ones == stated_ones, f"basis: the weights of {name} do not add up to those of its seeds")
    return expand(rows, recipe["P"], recipe["field"])


def check_commutation(x: Side) -> None:
    for index, row in enumerate(paced(x.stabilizers)):
        first = min(x.odd_rows(row), default=len(x.checks))
        require(first >= len(x.checks), f"code: row {index} of HX and row {first} of HZ do not commute")


def check_basis(basis: Json, sides: dict[str, Side]) -> None:
    for name, side in sides.items():
        label = f"L{name.upper()}"
        rows = side.other.observables
        for index, row in enumerate(paced(rows)):
            check_partner(side, row, index, f"basis: row {index} of {label}")
        require(histogram(map(len, rows)) == basis["weights"][name], f"basis: the weights of {label} are wrong")
    pairs = zip(sides["x"].observables, sides["z"].observables)
    overlaps = (len(set(a).intersection(b)) for a, b in paced(pairs))
    require(histogram(overlaps) == basis["overlaps"], "basis: the overlaps are wrong")


def reduce_side(name: str, side: Side, document: Json) -> list[Goal]:
    where = f"distance.{name}"
    bound = document["distance"][name]
    proof = bound["proof"]
    check_witness(side, bound, where)
    if proof["rule"] == "exchange":
        rule_exchange(side, bound, document["distance"][OTHER[name]], f"{where}: Exchange")
        return []
    return [Goal(side, bound["lower"], proof, where, name, EarlySearch if document["version"] < 3 else Search)]


def rule_exchange(side: Side, bound: Json, other_bound: Json, where: str) -> None:
    """A permutation that swaps the two sides gives them one distance."""
    require(other_bound["proof"]["rule"] != "exchange", f"{where}: each side leans on the other")
    require(other_bound["lower"] >= bound["lower"], f"{where}: the other side's bound is lower")
    check_exchange(side, bound["proof"]["permutation"], where)


def check_exchange(side: Side, permutation: Word, where: str) -> None:
    check_permutation(permutation, side.width, where)
    require(side.carries_checks(permutation, side.other), f"{where}: the row spaces are not swapped")
    require(side.other.carries_checks(permutation, side), f"{where}: the row spaces are not swapped")
