"""A distance is always an interval, so that a bound cannot be mistaken for an exact value."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any


@dataclass(frozen=True, eq=False)
class Interval:
    """Bounds `lower` and `upper`, which are `exact` when they meet. An exact interval equals its integer.

    Any other equals no number, and `int` of it raises `ValueError`. So do `<`, `<=`, `>` and `>=` when the bounds do
    not decide them: a bound is never mistaken for a value.
    """

    lower: int
    upper: int

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def describe(self, symbol: str = "d") -> str:
        return f"{symbol} = {self.lower}" if self.exact else f"{self.lower} <= {symbol} <= {self.upper}"

    def __str__(self) -> str:
        return str(self.lower) if self.exact else f"{self.lower} to {self.upper}"

    def __format__(self, layout: str) -> str:
        return format(self.lower if self.exact else str(self), layout)

    def __int__(self) -> int:
        if not self.exact:
            raise ValueError(f"only {self.describe()} is known: use .lower or .upper")
        return self.lower

    def __eq__(self, other: object) -> bool:
        ends = _ends(other)
        return NotImplemented if ends is None else (self.lower, self.upper) == ends

    def __hash__(self) -> int:
        return hash(self.lower if self.exact else (self.lower, self.upper))

    def __lt__(self, other: Interval | float) -> bool:
        return self._compare(operator.lt, "<", other)

    def __le__(self, other: Interval | float) -> bool:
        return self._compare(operator.le, "<=", other)

    def __gt__(self, other: Interval | float) -> bool:
        return self._compare(operator.gt, ">", other)

    def __ge__(self, other: Interval | float) -> bool:
        return self._compare(operator.ge, ">=", other)

    def _compare(self, holds: Callable[[Any, Any], Any], symbol: str, other: object) -> bool:
        if (ends := _ends(other)) is None:
            raise TypeError(f"a distance cannot be compared with a {type(other).__name__}")
        answers = {bool(holds(ours, theirs)) for ours in (self.lower, self.upper) for theirs in ends}
        if len(answers) > 1:
            raise ValueError(f"{self.describe()} does not decide whether d {symbol} {other}: compare .lower or .upper")
        return answers.pop()


def _ends(value: object) -> tuple[object, object] | None:
    if isinstance(value, Interval):
        return value.lower, value.upper
    return (value, value) if isinstance(value, numbers.Real) else None


@dataclass(frozen=True, eq=False)
class Distance(Interval):
    """The `Interval` of d. For a CSS code, `x` and `z` are those of d_X and d_Z."""

    x: Interval | None = None
    z: Interval | None = None

    @classmethod
    def of_sides(cls, x: Interval, z: Interval) -> Distance:
        return cls(min(x.lower, z.lower), min(x.upper, z.upper), x, z)

    def __eq__(self, other: object) -> bool:
        """Sides count when both have them."""
        if isinstance(other, Distance) and self.x and other.x and (self.x, self.z) != (other.x, other.z):
            return False
        return super().__eq__(other)

    def __hash__(self) -> int:
        return super().__hash__()

    def describe_sides(self) -> str | None:
        return f"{self.x.describe('d_X')}, {self.z.describe('d_Z')}" if self.x and self.z else None

    def to_json(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if value is not None}

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        sides = self.describe_sides()
        printer.text(f"{self.describe()} ({sides})" if sides else self.describe())
