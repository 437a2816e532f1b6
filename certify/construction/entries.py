"""Reads the values of a recipe. Every error names the entry at fault, as in `E[1][3]`."""

import reprlib
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeVar

from certify.algebra.terms import Term, Terms, collect
from certify.errors import InputError

T = TypeVar("T")
Reader = Callable[[Any, str], T]


def as_plain(value: Any) -> Any:
    """NumPy arrays and scalars as Python's own."""
    return value.tolist() if hasattr(value, "tolist") else value


def shown(value: Any) -> str:
    return "null" if value is None else str(value).lower() if isinstance(value, bool) else reprlib.repr(value)


def find_key(data: Mapping[Any, Any], key: str, is_list: bool = True) -> Any:
    """The value of a key in any case, or None. A number under `d` or `m` is a remark and not the array `D` or `M`."""
    if key in data:
        return data[key]
    spellings = [
        name
        for name, value in data.items()
        if str(name).strip().replace("_", "").lower() == key.lower()
        and (not is_list or isinstance(as_plain(value), list | tuple))
    ]
    if len(spellings) > 1:
        raise InputError(f"the recipe gives {key} twice, as {spellings[0]!r} and as {spellings[1]!r}")
    return data[spellings[0]] if spellings else None


def read_integer(value: Any, name: str) -> int:
    value = as_plain(value)
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    if isinstance(value, bool) or not isinstance(value, int):
        raise InputError(f"{name} must be a whole number, not {shown(value)}")
    return value


def read_list(value: Any, name: str, read_entry: Reader[T]) -> tuple[T, ...]:
    value = as_plain(value)
    if not isinstance(value, list | tuple):
        raise InputError(f"{name} must be a list, not {shown(value)}")
    return tuple(read_entry(entry, f"{name}[{index}]") for index, entry in enumerate(value))


def read_array(value: Any, name: str, read_entry: Reader[T]) -> tuple[tuple[T, ...], ...]:
    """A rectangular array with at least one entry."""
    rows = read_list(value, name, lambda row, row_name: read_list(row, row_name, read_entry))
    if not rows or not rows[0]:
        raise InputError(f"{name}{'[0]' if rows else ''} is empty")
    for index, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(f"{name}[{index}] has {len(row)} entries, but {name}[0] has {len(rows[0])}")
    return rows


def read_pair(value: Any, name: str, meaning: str = "[u, v]") -> tuple[int, int]:
    value = as_plain(value)
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise InputError(f"{name} must be a pair {meaning}, not {shown(value)}")
    return read_integer(value[0], f"{name}[0]"), read_integer(value[1], f"{name}[1]")


def read_coefficient(value: Any, name: str, field: int) -> int:
    coefficient = read_integer(value, name)
    if not 0 <= coefficient < field:
        allowed = "0 or 1" if field == 2 else "0, 1, 2 or 3, for 0, 1, ω and ω²"
        raise InputError(f"{name} is {shown(coefficient)}, but a coefficient over F{field} is {allowed}")
    return coefficient


def read_term(value: Any, name: str, field: int) -> Term:
    coefficient, exponent = read_pair(value, name, "[coefficient, exponent]")
    return read_coefficient(coefficient, f"{name}[0]", field), exponent


def read_polynomial(value: Any, name: str, size: int, field: int) -> Terms:
    if not isinstance(as_plain(value), list | tuple):
        raise InputError(f"{name} must be a list of [coefficient, exponent] terms, not {shown(value)}")
    return collect(read_list(value, name, partial(read_term, field=field)), size)
