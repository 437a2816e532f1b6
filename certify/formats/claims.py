"""What a file says of its code. This loads no kind of code, since `certify verify` imports it at every start."""

from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Claims:
    """What a file says of its code, unverified. The distances are upper bounds unless `exact` is set."""

    n: int | None = None
    k: int | None = None
    d: int | None = None
    d_x: int | None = None
    d_z: int | None = None
    exact: bool = False
    upper_bounds: tuple[str, ...] = field(default=(), compare=False)
    """Those of `d_X` and `d_Z` that the file expressly calls upper bounds."""
    conflicts: tuple[str, ...] = ()
    """Where the file gives two values for one figure."""

    def joined(self, other: "Claims") -> "Claims":
        """These claims, and the other's figures where these have none."""
        missing = {name: value for name, value in vars(other).items() if getattr(self, name) is None}
        return replace(
            self,
            **missing,
            exact=self.exact or (other.exact and self.d is None),
            upper_bounds=self.upper_bounds or other.upper_bounds,
            conflicts=self.conflicts + other.conflicts,
        )
