"""A circuit's witness, drawn on its qubits. All of it comes from the certificate's notes."""

from collections.abc import Sequence
from math import dist, sqrt
from statistics import fmean, median

from certify.circuits.fault_notes import DATA, HOOK, KIND_NOUNS, MEASUREMENT, FaultNote, PlacedQubit, WitnessNotes
from certify.report.markup import Content, Html, tag
from certify.report.witnesses import MOST_ENTRIES

# Lengths are pixels of the picture at its full size.
_WIDTH, _HEIGHT, _MARGIN = 960, 620, 30
_WIDEST_GAP = 64
_SMALLEST_MARK, _LARGEST_MARK = 5, 13
_SMALLEST_WITH_NUMBER = 9
_MOST_SAMPLED = 32
_MOST_MARKS = 4000
_OTHER = "other"
_ROLE_NOUNS = {"data": "data qubit", "ancillas": "ancilla", "others": "qubit"}

Point = tuple[float, float]


def witness_picture(notes: WitnessNotes) -> Content:
    """Empty if the notes place no fault."""
    qubits = notes.qubits()
    faults = _drawable(notes.faults, qubits)
    if not faults:
        return []
    points, gap = _scaled(qubits)
    size = min(max(gap * 0.36, _SMALLEST_MARK), _LARGEST_MARK)
    roles = {role: [points[qubit] for qubit in qubits if qubits[qubit].role == role] for role in _ROLE_NOUNS}
    numbered = {qubit for fault in faults for qubit in _marked_qubits(fault)} if size >= _SMALLEST_WITH_NUMBER else ()
    width, height = (round(max(axis) + _MARGIN) for axis in zip(*points.values(), strict=True))
    picture = tag(
        "svg.layout",
        [_dots(role, places, min(max(gap * 0.14, 1), 5)) for role, places in roles.items() if places],
        # All lines lie under all marks.
        [_lines(fault, points) for fault in faults],
        [tag("g", tag("title", str(fault)), _mark(fault, points, size)) for fault in faults],
        [_number(qubit, points[qubit], size) for qubit in sorted(numbered)],
        viewBox=f"0 0 {width} {height}",
        role="img",
        aria_label="The faults of the witness, on the qubits of the circuit",
        style=f"max-width:{width}px",
    )
    where = "at their coordinates" if notes.has_coordinates else "in rows by number, for want of distinct coordinates"
    aside = f"The qubits are {where}. The faults of all rounds are drawn together."
    if len(faults) < len(notes.faults):
        aside += f" The picture has {len(faults):,} of the {len(notes.faults):,}."
    legend = _legend({fault.kind or _OTHER for fault in faults}, [role for role in roles if roles[role]])
    return [picture, legend, tag("p.aside", aside, tag("span.flag", "not checked"))]


def _drawable(faults: Sequence[FaultNote], qubits: dict[int, PlacedQubit]) -> list[FaultNote]:
    drawn, room = [], _MOST_MARKS
    for fault in faults[:MOST_ENTRIES]:
        struck = (*fault.data, *fault.at)
        if 0 < len(struck) <= room and all(qubit in qubits for qubit in struck):
            drawn.append(fault)
            room -= len(struck)
    return drawn


def _scaled(qubits: dict[int, PlacedQubit]) -> tuple[dict[int, Point], float]:
    """Each qubit's place in the picture, and the usual gap between neighbours there."""
    places = {qubit: (round(each.x, 6), round(each.y, 6)) for qubit, each in qubits.items()}
    distinct = sorted(set(places.values()))
    sample = distinct[:: len(distinct) // _MOST_SAMPLED + 1]
    gap = median(min((dist(one, other) for other in distinct if other != one), default=1) for one in sample)
    (left, right), (top, bottom) = ((min(axis), max(axis)) for axis in zip(*distinct, strict=True))
    scale = min(_WIDEST_GAP / gap, _WIDTH / max(right - left, gap), _HEIGHT / max(bottom - top, gap))
    points = {qubit: (_MARGIN + (x - left) * scale, _MARGIN + (y - top) * scale) for qubit, (x, y) in places.items()}
    return points, gap * scale


def _centre(qubits: Sequence[int], points: dict[int, Point]) -> Point:
    return fmean(points[qubit][0] for qubit in qubits), fmean(points[qubit][1] for qubit in qubits)


def _marked_qubits(fault: FaultNote) -> tuple[int, ...]:
    """The measurement of a product is marked between its qubits."""
    return () if fault.kind == MEASUREMENT and len(fault.at) > 1 else (*fault.data, *fault.at)


def _lines(fault: FaultNote, points: dict[int, Point]) -> Content:
    if len(fault.data) + len(fault.at) < 2:
        return []
    start, ends = _centre(fault.at or fault.data, points), fault.data or fault.at
    return _shape(f"link.{fault.kind or _OTHER}", [_segment(start, points[qubit]) for qubit in ends])


def _mark(fault: FaultNote, points: dict[int, Point], size: float) -> Html:
    if fault.kind == MEASUREMENT:
        outlines = [_diamond(_centre(fault.at, points), size)]
    else:
        outlines = [_circle(points[qubit], size) for qubit in fault.data]
        outlines += [(_square if fault.kind else _circle)(points[qubit], size) for qubit in fault.at]
    return _shape(f"struck.{fault.kind or _OTHER}", outlines)


def _number(qubit: int, point: Point, size: float) -> Html:
    height = size * min(1.05, 2.4 / len(str(qubit)))
    return tag("text", str(qubit), x=f"{point[0]:.1f}", y=f"{point[1] + 0.35 * height:.1f}", font_size=f"{height:.1f}")


def _dots(role: str, places: Sequence[Point], size: float) -> Html:
    return _shape(f"qubit-{role}", [(_square if role == "ancillas" else _circle)(place, size) for place in places])


def _legend(kinds: set[str], roles: Sequence[str]) -> Html:
    points = {0: (8.0, 9.0), 1: (32.0, 9.0), 2: (20.0, 9.0)}
    hook = FaultNote(HOOK, data=(1,), at=(0,))
    samples: dict[str, Content] = {
        HOOK: [_lines(hook, points), _mark(hook, points, 6)],
        DATA: _mark(FaultNote(DATA, data=(2,)), points, 6),
        MEASUREMENT: _mark(FaultNote(MEASUREMENT, at=(2,)), points, 6),
        _OTHER: _mark(FaultNote(at=(2,)), points, 6),
    }
    nouns = KIND_NOUNS | {HOOK: "hook, from an ancilla to the data qubits reached", _OTHER: "fault of unknown kind"}
    entries = [(sample, nouns[kind]) for kind, sample in samples.items() if kind in kinds]
    entries += [(_dots(role, [points[2]], 4), _ROLE_NOUNS[role]) for role in roles]
    items = [tag("li", tag("svg", sample, viewBox="0 0 40 18", aria_hidden="true"), noun) for sample, noun in entries]
    return tag("ul.legend", items)


def _shape(classes: str, outlines: Sequence[str]) -> Html:
    return tag(f"path.{classes}", d="".join(outlines))


def _segment(start: Point, end: Point) -> str:
    return f"M{start[0]:.1f} {start[1]:.1f}L{end[0]:.1f} {end[1]:.1f}"


def _circle(centre: Point, radius: float) -> str:
    # An arc that all but closes.
    return f"M{centre[0]:.1f} {centre[1] - radius:.1f}a{radius:.1f} {radius:.1f} 0 1 0 .01 0z"


def _square(centre: Point, radius: float) -> str:
    half = radius * 0.9
    return f"M{centre[0] - half:.1f} {centre[1] - half:.1f}h{2 * half:.1f}v{2 * half:.1f}h{-2 * half:.1f}z"


def _diamond(centre: Point, radius: float) -> str:
    half = f"{radius * sqrt(2):.1f}"
    return f"M{centre[0]:.1f} {centre[1]:.1f}m0 -{half}l{half} {half}l-{half} {half}l-{half} -{half}z"
