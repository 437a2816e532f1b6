"""Reads and writes `schedule.json`, which docs/memory.md describes, and refuses a schedule that measures wrongly."""

import json
from collections.abc import Mapping, Sequence
from itertools import combinations
from pathlib import Path
from typing import Any

from certify.codes.css import SIDES
from certify.errors import InputError
from certify.files import read_at_most
from certify.formats.json_files.json_text import is_list, lookup, parse, whole_number
from certify.formats.matrix import naming
from certify.formats.text import decode_text, excerpt, listing
from certify.memory.gates import Gates, Layers, Orders, depth_of

FORMAT = "certify-schedule"
VERSION = 1
_KEYS = ("format", "version", "layers", "orders")
# Each layer is a few lines of the circuit, even an empty one.
MOST_LAYERS = 4096
MOST_BYTES = 1 << 26


def schedule_document(gates: Gates, layers: Layers) -> dict[str, Any]:
    depth = depth_of(layers)
    rows: list[list[int | None]] = [[None] * depth for _ in gates.supports]
    for gate, layer in enumerate(layers):
        rows[gates.check[gate]][layer] = gates.qubit[gate]
    sides = {side: [rows[check] for check in gates.checks_of(side)] for side in SIDES}
    return {"format": FORMAT, "version": VERSION, "layers": sides}


def schedule_text(document: Mapping[str, Any]) -> str:
    """One check to a line."""
    rows = {side: ",".join(f"\n  {json.dumps(row)}" for row in document["layers"][side]) for side in SIDES}
    sides = ",\n".join(f' "{side}": [{rows[side]}\n ]' for side in SIDES)
    return f'{{"format": "{FORMAT}", "version": {VERSION}, "layers": {{\n{sides}\n}}}}\n'


def load_schedule(given: Path | Mapping[str, Any], gates: Gates) -> Layers | Orders:
    """Whichever of the two it gives."""
    with naming(given if isinstance(given, Path) else "the schedule"):
        return _read(parse(_text_of(given)) if isinstance(given, Path) else given, gates)


def _text_of(path: Path) -> str:
    data = read_at_most(path, MOST_BYTES + 1, "the schedule")
    if len(data) > MOST_BYTES:
        raise InputError(f"the schedule is over the limit of {MOST_BYTES >> 20} MiB")
    return decode_text(data)


def _read(document: Mapping[str, Any], gates: Gates) -> Layers | Orders:
    _check_head(document)
    as_layers, as_orders = lookup(document, "layers"), lookup(document, "orders")
    if (as_layers is None) == (as_orders is None):
        raise InputError('a schedule needs either "layers" or "orders", each with a list "x" and a list "z"')
    rows = _rows(as_orders if as_layers is None else as_layers, gates)
    layers = [place for check, row in enumerate(rows) for place in _places(row, check, gates)]
    if as_layers is None:
        return gates.orders_in(layers, "x") | gates.orders_in(layers, "z")
    _check_no_clash(gates, layers)
    _check_measures(gates, layers)
    return layers


def _check_head(document: Mapping[str, Any]) -> None:
    if lookup(document, "format") not in (None, FORMAT):
        raise InputError(f"its format is {excerpt(lookup(document, 'format'))}, and not {FORMAT!r}")
    if (version := lookup(document, "version")) is not None and whole_number(version) != VERSION:
        raise InputError(f"it has version {excerpt(version)}, and this release reads {VERSION}")
    # A title or a remark is harmless. Anything with rows may be a part of the schedule.
    unread = [key for key, value in document.items() if is_list(value) or isinstance(value, Mapping)]
    if unread := [key for key in unread if str(key).strip().lower() not in _KEYS]:
        raise InputError(f'it holds {listing(unread)}, but the checks belong under "layers" or "orders"')


def _rows(sides: object, gates: Gates) -> list[Sequence[Any]]:
    rows: list[Sequence[Any]] = []
    for side in SIDES:
        given, wanted = lookup(sides, side), len(gates.checks_of(side))
        if not is_list(given) and (wanted or given is not None):
            raise InputError(f'it has no list "{side}", with a row for each {side.upper()} check')
        if len(given := () if given is None else given) != wanted:
            raise InputError(f"it has {len(given)} rows for the code's {wanted} {side.upper()} checks")
        rows += list(given)
    return rows


def _places(row: object, check: int, gates: Gates) -> list[int]:
    """Where in the row each qubit of the check stands."""
    name, support = gates.name_of(check), gates.supports[check]
    if not is_list(row):
        raise InputError(f"the row of {name} must be a list of qubits, found {excerpt(row)}")
    if len(row) > MOST_LAYERS:
        raise InputError(f"the row of {name} has {len(row):,} entries; the limit is {MOST_LAYERS:,}")
    places: dict[int, int] = {}
    for place, entry in enumerate(row):
        if entry is None:
            continue
        qubit = whole_number(entry)
        if qubit is None or qubit not in support:
            qubits = listing(support, most=12)
            raise InputError(f"the row of {name} holds {excerpt(entry)}, but that check is on the qubits {qubits}")
        if places.setdefault(qubit, place) != place:
            raise InputError(f"the row of {name} holds qubit {qubit} twice")
    if missing := [qubit for qubit in support if qubit not in places]:
        raise InputError(f"it is incomplete: {name} never meets qubit{'s' * (len(missing) > 1)} {listing(missing)}")
    return [places[qubit] for qubit in support]


def _check_no_clash(gates: Gates, layers: Layers) -> None:
    for qubit, on_qubit in enumerate(gates.on_qubit):
        for first, second in combinations(on_qubit, 2):
            if layers[first] == layers[second]:
                names = " and ".join(gates.name_of(gates.check[gate]) for gate in (first, second))
                raise InputError(
                    f"{names} both use qubit {qubit} in layer {layers[first]}; "
                    'to have the layers chosen for you, put the rows under "orders"'
                )


def _check_measures(gates: Gates, layers: Layers) -> None:
    for check in gates.checks_of("x"):
        for other, crossing in gates.crossings(check).items():
            first_on = [gates.qubit[own] for own, others in crossing if layers[own] < layers[others]]
            if len(first_on) % 2:
                shared = listing((gates.qubit[own] for own, _ in crossing), most=12)
                raise InputError(
                    f"it does not measure the checks: {gates.name_of(check)} and {gates.name_of(other)} share the "
                    f"qubits {shared}, and the X check comes first on {len(first_on)} of them. "
                    "Unless that number is even, both results are random"
                )
