"""How a run tells of its progress."""

from collections.abc import Callable

from certify.interval import Interval


class Watcher:
    """Hears how a run goes. This one ignores it."""

    def follow(self, bounds: Callable[[], Interval | None]) -> None:
        """The search begins. From now on, `bounds` gives the interval reached, or None while there is no witness."""

    def search_ended(self) -> None:
        """What is left is to write the certificate."""

    def progress(self, description: str, fraction: float | None = None, seconds_left: float | None = None) -> None:
        """What is being done now."""

    def notify(self, message: str) -> None:
        """Something that the user should read."""

    def cluster_lost(self, reason: str) -> None:
        """The run ends early, with what it has."""
        self.notify(f"the cluster was lost: {reason}")

    def forecast(self, distance: Interval, nodes: float, seconds: float, symbol: str = "d") -> None:
        """The job is long: closing this interval is estimated to take this much search."""
