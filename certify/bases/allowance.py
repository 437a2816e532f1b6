"""Work is counted in estimated nanoseconds, since a clock would make the result vary."""

from certify.runtime.stop import Stop


class Allowance:
    def __init__(self, nanoseconds: float, stop: Stop) -> None:
        self.left, self.stop = nanoseconds, stop

    @property
    def lasts(self) -> bool:
        return self.left > 0 and not self.stop.is_set

    def spend(self, nanoseconds: float) -> None:
        self.left -= nanoseconds
