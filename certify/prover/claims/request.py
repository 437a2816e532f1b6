"""What a run is asked to prove beyond the distance."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from certify.errors import InputError

if TYPE_CHECKING:
    from certify.formats.operators import OperatorText


@dataclass(frozen=True)
class ClaimRequest:
    width: bool = False
    count: bool = False
    logical_class: OperatorText | None = None
    flipping: Sequence[OperatorText] = ()

    @classmethod
    def read(cls, width: bool, count: bool, logical_class: Any, flipping: Any) -> ClaimRequest:
        """The operators are as `read_operators` takes them, or None."""
        if logical_class is None and flipping is None:
            return cls(bool(width), bool(count))
        from certify.formats.operators import read_operators

        of_class = [] if logical_class is None else read_operators(logical_class)
        if len(of_class) > 1:
            raise InputError(
                f"a class is that of one operator, and {len(of_class)} are given: "
                "write a product as X0*X1, or prove each class in a run of its own"
            )
        flipped = [] if flipping is None else read_operators(flipping)
        return cls(bool(width), bool(count), of_class[0] if of_class else None, flipped)

    @property
    def asked(self) -> dict[str, bool]:
        """By the name of each claim."""
        wanted = {"class": self.logical_class, "flipping": self.flipping, "width": self.width, "count": self.count}
        return {name: bool(value) for name, value in wanted.items()}
