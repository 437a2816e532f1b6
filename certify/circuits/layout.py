"""Where a picture puts the qubits of a circuit: `notes.layout`."""

from collections.abc import Sequence
from math import isqrt
from typing import Any

from certify.circuits.fault_notes import FARTHEST, MOST_DRAWN
from certify.circuits.roles import Roles
from certify.circuits.timeline import Timeline

_SHORTEST_ROW = 12
_DECIMALS = 3

Places = dict[int, tuple[float, ...]]


def layout_note(timeline: Timeline, roles: Roles, struck: set[int]) -> dict[str, Any]:
    """Of too many qubits, it keeps those that the witness strikes."""
    qubits = struck.union(*(layer.by_qubit for layer in timeline.layers))
    if len(qubits) > MOST_DRAWN:
        qubits = set(sorted(struck)[:MOST_DRAWN])
    groups = {
        "data": sorted(qubits & roles.data),
        "ancillas": sorted(qubits & roles.ancillas),
        "others": sorted(qubits - roles.data - roles.ancillas),
    }
    given = _given_places(timeline.circuit.get_final_qubit_coordinates(), qubits)
    places = given or _in_rows(list(groups.values()))
    rows = {role: [[qubit, *places[qubit]] for qubit in group] for role, group in groups.items() if group}
    return {"has_coordinates": bool(given)} | rows


def _given_places(coordinates: dict[int, list[float]], qubits: set[int]) -> Places:
    """Empty unless the first two coordinates give each qubit a place of its own."""
    if not all(coordinates.get(qubit) and max(map(abs, coordinates[qubit])) <= FARTHEST for qubit in qubits):
        return {}
    places = {qubit: tuple(map(_short, [*coordinates[qubit], 0.0][:2])) for qubit in qubits}
    return places if len(set(places.values())) == len(places) else {}


def _short(number: float) -> float:
    return int(number) if number.is_integer() else round(number, _DECIMALS)


def _in_rows(groups: Sequence[Sequence[int]]) -> Places:
    """A block for each role, one below the other, about twice as wide as high."""
    width = max(_SHORTEST_ROW, isqrt(2 * sum(map(len, groups))))
    places: Places = {}
    top = 0
    for group in filter(None, groups):
        places |= {qubit: (index % width, top + index // width) for index, qubit in enumerate(group)}
        top += (len(group) - 1) // width + 2
    return places
