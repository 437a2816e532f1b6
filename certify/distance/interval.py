"""A distance is always an interval, so that a bound cannot be mistaken for an exact value."""

from dataclasses import asdict, dataclass
from typing import Any


@dataclass(frozen=True)
class Interval:
    lower: int
    upper: int

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def describe(self, symbol: str = "d") -> str:
        return f"{symbol} = {self.lower}" if self.exact else f"{self.lower} <= {symbol} <= {self.upper}"


@dataclass(frozen=True)
class Distance(Interval):
    """Bounds on d = min(d_X, d_Z), and on each side."""

    x: Interval
    z: Interval

    @classmethod
    def of_sides(cls, x: Interval, z: Interval) -> "Distance":
        return cls(min(x.lower, z.lower), min(x.upper, z.upper), x, z)

    def to_json(self) -> dict[str, Any]:
        return asdict(self)
