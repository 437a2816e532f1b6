"""Work is counted in estimated nanoseconds, since a clock would make the result vary."""

from certify.runtime.stop import Stop


class Allowance:
    def __init__(self, nanoseconds: float, stop: Stop, whole: "Allowance | None" = None) -> None:
        self.left, self.stop, self._whole = nanoseconds, stop, whole

    @property
    def lasts(self) -> bool:
        return self.left > 0 and not self.stop.is_set

    def spend(self, nanoseconds: float) -> None:
        self.left -= nanoseconds
        if self._whole is not None:
            self._whole.spend(nanoseconds)

    def part(self, nanoseconds: float) -> "Allowance":
        """An allowance of at most this much, whose spending also counts against this one."""
        return Allowance(min(nanoseconds, self.left), self.stop, self)
