"""The paper's table of results. A cell is a few lines of Unicode text, made only of numbers and fixed symbols."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from certify.algebra.terms import format_terms
from certify.algebra.words import column_weights
from certify.codes.pauli import supports
from certify.codes.tanner import histogram
from certify.prover.parameters import format_sizes
from certify.report.document import PAULI_KINDS, Json, rank_of, stabilizers_of
from certify.report.entry import Entry
from certify.report.wording import NOTHING, counted, interval, pauli_weights, values
from certify.verifier.verify import claimed_bounds, claimed_lists, kind_of

Cell = tuple[str, ...]

CLAIMED = "(claimed)"
UNUSED = "not used"
_MOST_TERMS = 3
_HEADINGS: dict[str, Cell] = {
    "kind": ("Kind",),
    "size": ("P",),
    "parameters": ("[[n,k,d]]",),
    "detectors": ("Detectors",),
    "observables": ("Observables",),
    "faults": ("Faults",),
    "girth": ("Girth",),
    "gauge weight": ("Gauge", "weight"),
    "column weight": ("Column", "weight"),
    "row weight": ("Row", "weight"),
    "rank": ("Check", "rank"),
    "pairing": ("Pairing", "polynomial g"),
    "basis weight": ("Basis weight", "(count)"),
    "width": ("Width",),
    "count": ("Lightest", "logicals"),
}


class Column(NamedTuple):
    heading: Cell
    cells: list[Cell]
    """One for each entry; empty for an entry that has no figures."""
    holds_parameters: bool = False


def parameters(entry: Entry, document: Json) -> Cell:
    """The distance appears between the brackets only when the two bounds meet."""
    kind, code, distance = kind_of(document), document["code"], entry.distance
    bounds = [] if distance is None else [interval("d", distance)]
    if kind == "circuit":
        lines = bounds or ["d unknown"]
    elif distance is not None and distance.lower == distance.upper:
        lines = [format_sizes(kind, code["n"], code["k"], code.get("gauge_qubits"), distance.lower)]
    else:
        # [[n,k,r]] would read as a distance of r.
        gauge = [f"r = {code['gauge_qubits']}"] if kind == "subsystem" else []
        lines = [format_sizes(kind, code["n"], code["k"]), *gauge, *bounds]
    return (*lines, CLAIMED) if entry.is_claim else tuple(lines)


def by_side(text_of: Callable[[str], str]) -> Cell:
    x, z = text_of("x"), text_of("z")
    return (x,) if x == z else (f"X: {x}", f"Z: {z}")


def girth(graph: Json) -> str:
    return "∞" if graph["girth"] is None else str(graph["girth"])


def is_quaternary(document: Json) -> bool:
    return document.get("construction") is not None and document["construction"]["recipe"]["field"] == 4


def _girths(document: Json, side: str, both: bool) -> str:
    quaternary = girth(document["construction"]["symbol_graph"][side]) if is_quaternary(document) else NOTHING
    binary = girth(document["graph"][side])
    return f"{quaternary}/{binary}" if both else binary


def _pairing(entry: Entry, document: Json) -> Cell:
    """The next column describes the basis, so g stands here only if the basis came from it."""
    cofactors = document["construction"] and document["construction"]["cofactors"]
    if not cofactors:
        return (NOTHING,)
    if not entry.basis_from_cofactors:
        return (UNUSED,)
    return (format_terms(cofactors["g"]) if len(cofactors["g"]) <= _MOST_TERMS else f"{len(cofactors['g'])} terms",)


def _css_cells(entry: Entry, document: Json, both_girths: bool) -> dict[str, Cell]:
    return {
        "size": (str(document["construction"]["recipe"]["P"]) if document["construction"] else NOTHING,),
        "girth": by_side(lambda side: _girths(document, side, both_girths)),
        "column weight": by_side(lambda side: values(document["graph"][side]["column_weights"])),
        "row weight": by_side(lambda side: values(document["graph"][side]["row_weights"])),
        "rank": by_side(lambda side: str(rank_of(document, side))),
        "pairing": _pairing(entry, document),
        "basis weight": by_side(lambda side: counted(document["basis"]["weights"][side])),
    }


def _weight_cells(n: int, rows: Sequence[Sequence[int]]) -> dict[str, Cell]:
    qubits = supports(n, rows)
    return {
        "column weight": (values(histogram(column_weights(qubits, n))),),
        "row weight": (values(histogram(map(len, qubits))),),
    }


def _pauli_cells(document: Json) -> dict[str, Cell]:
    code, basis = document["code"], document["basis"]
    return _weight_cells(code["n"], stabilizers_of(document)) | {
        "gauge weight": (values(pauli_weights(code["n"], code.get("gauge", ()))),),
        "rank": (str(rank_of(document, "centre" if "gauge" in code else "stabilizers")),),
        "basis weight": by_side(lambda side: counted(pauli_weights(code["n"], basis[f"L{side.upper()}"]))),
    }


def _further_cells(document: Json) -> dict[str, Cell]:
    """Only those claims whose figure means the same for every code."""
    cells: dict[str, Cell] = {}
    if width := claimed_bounds(document).get("width"):
        cells["width"] = (str(width.lower) if width.lower == width.upper else f"{width.lower}–{width.upper}",)
    if lists := claimed_lists(document):
        cells["count"] = tuple(_count_line(side, lists) for side in sorted(lists))
    return cells


def _count_line(side: str, lists: Json) -> str:
    """The weight is d unless it is given."""
    listing = lists[side]
    line = f"{f'{side.upper()}: ' * (len(lists) > 1)}{'≥ ' * (listing['proof'] is None)}{listing['count']}"
    is_heavier = listing["weight"] > min(each["weight"] for each in lists.values())
    return f"{line} (d = {listing['weight']})" if is_heavier else line


def _cells(entry: Entry, document: Json, both_girths: bool) -> dict[str, Cell]:
    kind, code = kind_of(document), document["code"]
    cells: dict[str, Cell] = {"kind": ("CSS" if kind == "css" else kind,), "parameters": parameters(entry, document)}
    cells |= _further_cells(document)
    if kind == "css":
        return cells | _css_cells(entry, document, both_girths)
    if kind in PAULI_KINDS:
        return cells | _pauli_cells(document)
    if kind == "classical":
        # Parity checks that were worked out from a generator matrix have arbitrary weights.
        weights = _weight_cells(code["n"], code["H"]) if code["G"] is None else {}
        return cells | weights | {"rank": (str(rank_of(document, "H")),)}
    sizes = {"detectors": code["detectors"], "observables": code["observables"], "faults": code["count"]}
    return cells | {key: (str(size),) for key, size in sizes.items()}


def columns(entries: Sequence[Entry]) -> list[Column]:
    """The paper's columns and those of other kinds than CSS, less the ones that no entry fills."""
    documents = [entry.document for entry in entries if entry.document]
    kinds, quaternary = set(map(kind_of, documents)), any(map(is_quaternary, documents))
    headings = dict(_HEADINGS)
    if kinds <= {"css"}:
        del headings["kind"]
    if not kinds <= {"css", "stabilizer"}:
        headings["parameters"] = ("Parameters",)
    if quaternary:
        headings["girth"] = ("Girth", "F4/F2")
    rows = [_cells(entry, entry.document, quaternary) if entry.document else {} for entry in entries]
    found = [
        Column(heading, [row.get(key, (NOTHING,)) if row else () for row in rows], key == "parameters")
        for key, heading in headings.items()
    ]
    return [column for column in found if any(cell not in ((), (NOTHING,)) for cell in column.cells)]
