"""The Pareto front: codes that no other matches in all of n, k, d, check weight and basis weight."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, order=True)
class Find:
    """A verified code: `n`, `k`, `distance`, `check_weight`, `basis_weight`, its files' `name`, and its `command`."""

    n: int
    k: int
    distance: int
    check_weight: int
    basis_weight: int
    command: str
    """Finds this code again, given an empty folder."""

    @property
    def name(self) -> str:
        """Its recipe is NAME.json, and its certificate NAME.cert.json."""
        return f"code-{self.n}-{self.k}-{self.distance}-w{self.check_weight}-b{self.basis_weight}"

    def is_as_small(self, n: int, k: int, check_weight: int, basis_weight: int) -> bool:
        """No worse in anything but, perhaps, distance."""
        return self.n <= n and self.k >= k and self.check_weight <= check_weight and self.basis_weight <= basis_weight

    def dominates(self, other: "Find") -> bool:
        return self.distance >= other.distance and self.is_as_small(
            other.n, other.k, other.check_weight, other.basis_weight
        )


def distance_to_enter(front: Iterable[Find], n: int, k: int, check_weight: int, basis_weight: int) -> int:
    """The least distance with which such a code belongs to the front."""
    return 1 + max((find.distance for find in front if find.is_as_small(n, k, check_weight, basis_weight)), default=0)
