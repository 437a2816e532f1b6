"""The parts among the keys of a JSON object or a `dict`, or among the arrays of a NumPy or MATLAB file."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from certify.errors import InputError
from certify.formats import labels, values
from certify.formats.account import Account, Keys
from certify.formats.contents import Part
from certify.formats.json_files.json_text import is_list, lookup, supports, whole_number
from certify.formats.labels import Meaning
from certify.formats.matrix import BinaryMatrix, naming
from certify.formats.statements import LENGTH_KEYS
from certify.formats.text import listing

_CHECKS = Meaning("checks")
# The keys under which `verify.py` reads lists of qubits too.
_LISTING_QUBITS = ("parity_checks", "generators")


class _Named(NamedTuple):
    key: str
    meaning: Meaning | None
    value: Any

    @property
    def is_certain(self) -> bool:
        """Other names, such as `H`, `x` or `generators`, may as well hold something else."""
        return labels.reserved_meaning(self.key) is not None or (self.meaning or _CHECKS).kind == "gauge"


def parts_in(keys: Keys, account: Account) -> list[Part]:
    """Those whose names say what they are. Beside a code, what may be something else is left to the account."""
    named = list(_named(keys))
    strings = [each for each in named if values.holds_paulis(each.value)]
    matrices = [each for each in named if not values.holds_paulis(each.value)]
    if keys.taken or strings or any(each.is_certain and each.meaning != Meaning("gauge") for each in matrices):
        has_gauge = any(each.meaning and each.meaning.kind == "gauge" for each in named)
        matrices = [each for each in matrices if each.is_certain or _is_usable(each, has_gauge)]
    matrices.sort(key=lambda each: not each.is_certain)
    return [*_matrix_parts(matrices, keys, account), *_pauli_parts(strings, keys, account)]


def _is_usable(named: _Named, has_gauge: bool) -> bool:
    """G_X and G_Z can be gauge generators, and stabilizers go with those."""
    meaning = named.meaning or _CHECKS
    return (meaning.kind == "G" and meaning.side is not None) or (meaning.kind == "checks" and has_gauge)


def parts_in_arrays(arrays: Mapping[str, Any], account: Account, advice: str) -> list[Part]:
    """An array that is alone needs no name, and SciPy's has none."""
    keys = account.keys_of(arrays, "array")
    found = [""] if "" in keys else [key for key in keys if isinstance(keys.get(key), BinaryMatrix | InputError)]
    if len(found) == 1 and (found == [""] or not any(map(values.holds_paulis, keys.values()))):
        meaning = labels.meaning(found[0].upper())
        meaning = labels.reserved_meaning(found[0]) or (meaning if meaning in (Meaning("H"), Meaning("G")) else None)
        return _matrix_parts([_Named(found[0], meaning, keys.get(found[0]))], keys, account)
    if parts := parts_in(keys, account) or parts_inside(keys, account):
        return parts
    raise InputError(f"expected arrays named hx and hz, found {listing(keys) or 'none'}: {advice}")


def parts_inside(keys: Keys, account: Account) -> list[Part]:
    """Of the one record that a key holds, as in a database or a MATLAB struct."""
    holders = [key for key, value in keys.left().items() if isinstance(value, dict) and any(_named(Keys(value)))]
    if len(holders) > 1:
        raise InputError(f"the file holds {len(holders)} codes, under {listing(holders)}: give each a file of its own")
    return parts_in(account.keys_of(keys[holders[0]], keys.noun), account) if holders else []


def _named(keys: Keys) -> Iterator[_Named]:
    for key, value in keys.left().items():
        reserved, meaning = labels.reserved_meaning(key), labels.meaning(key if key != "g" else "G")
        names_rows = meaning is not None and meaning.kind != "logicals"
        if values.holds_paulis(value) and re.fullmatch(r"paulis|generators?|h", key.lower()):
            # The group that a code is built from has generators too, such as x and y^2.
            yield from [_Named(key, _CHECKS, value)] * all(re.fullmatch(r"[^^]{2,}", str(text)) for text in value)
        elif values.holds_paulis(value):
            yield from [_Named(key, meaning, value)] * names_rows
        elif values.holds_sides(value) and meaning and names_rows:
            sided = meaning if meaning.kind == "gauge" else _CHECKS
            yield from (_Named(key, sided._replace(side=str(side).lower()), rows) for side, rows in value.items())
        elif reserved and (values.holds_matrix(value) or isinstance(value, InputError) or is_list(value)):
            yield from [_Named(key, reserved, value)] * bool(reserved.side or not is_list(value) or len(value))
        elif names_rows and not re.search(r"\d", key) and (values.holds_matrix(value) or values.holds_strings(value)):
            yield _Named(key, meaning, value)


def _stated_length(keys: Keys) -> int | None:
    return whole_number(lookup(dict(keys), *LENGTH_KEYS, kind=(int, str)))


def _pauli_parts(named: list[_Named], keys: Keys, account: Account) -> list[Part]:
    """All are read together, since sparse strings show n and the first qubit only together."""
    if not named:
        return []
    strings = [string for each in named for string in each.value]
    paulis, parts, start = values.read_paulis(strings, _stated_length(keys), account.notes), [], 0
    for key, meaning, value in named:
        keys.taken.add(key)
        parts.append(Part(paulis.selected(range(start, start := start + len(value))), meaning, keys.place(key)))
    return parts


def _matrix_parts(named: list[_Named], keys: Keys, account: Account) -> list[Part]:
    n, first, parts = _stated_length(keys) or 0, _first_qubit(named, keys), []
    for key, meaning, value in named:
        with naming(keys.place(key)):
            if first is None or not values.holds_numbers(value) or (n > 2 and values.could_hold_bits(value, (n,))):
                matrix = values.read_bits(value, account.repeated)
            else:
                rows = [[entry - first for entry in row] for row in value]
                matrix = BinaryMatrix(supports(rows, n, "row", account.repeated), n)
        keys.taken.add(key)
        parts.append(Part(matrix, meaning, keys.place(key)))
    if first is not None:
        account.spelling.has_supports = True
        account.notes.append(f"rows were read as lists of qubits, counting from {first}")
    return parts


def _first_qubit(named: list[_Named], keys: Keys) -> int | None:
    """None if the rows are bits. If one matrix lists qubits then all do, since `[0, 1]` alone may be either."""
    n, size = _stated_length(keys), whole_number(keys.get("P"))
    lists = [each for each in named if values.holds_numbers(each.value)]
    if not any(_lists_qubits(each, n) for each in lists):
        return None
    entries = {entry for each in lists for row in each.value for entry in row}
    if n is None:
        raise InputError('the rows hold numbers beyond 1: if they list qubits, add "n", the number of qubits')
    if size is not None and max(entries, default=0) < size < n:
        raise InputError(f"the rows hold numbers below P = {size}, as exponents do: a recipe calls them E and D")
    return int(0 not in entries and max(entries, default=0) == n)


def _lists_qubits(named: _Named, n: int | None) -> bool:
    rows = named.value
    distinct = sum(len(set(row)) == len(row) and min(row, default=0) >= 0 for row in rows)
    if any(entry > 1 for row in rows for entry in row):
        # Most rows of a table over a larger field would name some qubit twice.
        return len(set(map(len, rows))) > 1 or 2 * distinct > len(rows)
    widths = (n, n and 2 * n) if named.key not in _LISTING_QUBITS else ()
    return n is not None and distinct == len(rows) and any(len(row) not in widths for row in rows)
