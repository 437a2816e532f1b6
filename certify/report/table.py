"""The paper's table of results. A cell is a few lines of Unicode text, made only of numbers and fixed symbols."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from certify.algebra.terms import format_terms
from certify.report.entry import Entry, Json
from certify.verifier import Bounds

Cell = tuple[str, ...]
Histogram = Sequence[Sequence[int]]

NOTHING = "–"
CLAIMED = "(claimed)"
_MOST_VALUES = 4
_MOST_TERMS = 3


class Column(NamedTuple):
    heading: Cell
    cells: list[Cell]
    """One for each entry; empty for an entry that has no figures."""


def interval(name: str, bounds: Bounds) -> str:
    return f"{name} = {bounds.lower}" if bounds.lower == bounds.upper else f"{bounds.lower} ≤ {name} ≤ {bounds.upper}"


def parameters(entry: Entry, document: Json) -> Cell:
    """A third number appears between the brackets only when the two bounds meet."""
    n, k, distance = document["code"]["n"], document["code"]["k"], entry.distance
    lines = [f"[[{n},{k}]]"]
    if distance is not None:
        lines = (
            [f"[[{n},{k},{distance.lower}]]"] if distance.lower == distance.upper else [*lines, interval("d", distance)]
        )
    return (*lines, CLAIMED) if entry.is_claim else tuple(lines)


def by_side(text_of: Callable[[str], str]) -> Cell:
    x, z = text_of("x"), text_of("z")
    return (x,) if x == z else (f"X: {x}", f"Z: {z}")


def values(histogram: Histogram) -> str:
    if len(histogram) > _MOST_VALUES:
        return f"{histogram[0][0]}–{histogram[-1][0]}"
    return ", ".join(str(value) for value, _ in histogram) or NOTHING


def counted(histogram: Histogram, most: int = 2) -> str:
    if len(histogram) > most:
        return f"{histogram[0][0]}–{histogram[-1][0]} ({sum(count for _, count in histogram)})"
    return ", ".join(f"{value} ({count})" for value, count in histogram) or NOTHING


def girth(graph: Json) -> str:
    return "∞" if graph["girth"] is None else str(graph["girth"])


def is_quaternary(document: Json) -> bool:
    return document["construction"] is not None and document["construction"]["recipe"]["field"] == 4


def _girths(document: Json, side: str, both: bool) -> str:
    quaternary = girth(document["construction"]["symbol_graph"][side]) if is_quaternary(document) else NOTHING
    binary = girth(document["graph"][side])
    return f"{quaternary}/{binary}" if both else binary


def _pairing(document: Json) -> Cell:
    cofactors = document["construction"] and document["construction"]["cofactors"]
    if not cofactors:
        return (NOTHING,)
    return (format_terms(cofactors["g"]) if len(cofactors["g"]) <= _MOST_TERMS else f"{len(cofactors['g'])} terms",)


def _row(entry: Entry, document: Json, both_girths: bool) -> list[Cell]:
    return [
        (str(document["construction"]["recipe"]["P"]) if document["construction"] else NOTHING,),
        parameters(entry, document),
        by_side(lambda side: _girths(document, side, both_girths)),
        by_side(lambda side: values(document["graph"][side]["column_weights"])),
        by_side(lambda side: values(document["graph"][side]["row_weights"])),
        by_side(lambda side: str(len(document["rank"][side]["rows"]))),
        _pairing(document),
        by_side(lambda side: counted(document["basis"]["weights"][side])),
    ]


def columns(entries: Sequence[Entry]) -> list[Column]:
    """The paper's columns, less those that no entry fills."""
    quaternary = any(entry.document and is_quaternary(entry.document) for entry in entries)
    headings: list[Cell] = [
        ("P",),
        ("[[n,k,d]]",),
        ("Girth", "F4/F2") if quaternary else ("Girth",),
        ("Column", "weight"),
        ("Row", "weight"),
        ("Check", "rank"),
        ("Pairing", "polynomial g"),
        ("Basis weight", "(count)"),
    ]
    rows = [_row(entry, entry.document, quaternary) if entry.document else [()] * len(headings) for entry in entries]
    found = [Column(heading, [row[index] for row in rows]) for index, heading in enumerate(headings)]
    return [column for column in found if any(cell not in ((), (NOTHING,)) for cell in column.cells)]
