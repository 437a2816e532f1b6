"""How a run tells of its progress."""

from certify.distance.interval import Distance


class Watcher:
    """Hears how a run goes. This one ignores it."""

    def progress(self, description: str, fraction: float | None = None, seconds_left: float | None = None) -> None:
        """What is being done now."""

    def notify(self, message: str) -> None:
        """Something that the user should read."""

    def forecast(self, distance: Distance, nodes: float, seconds: float) -> None:
        """The job is long: closing this interval is estimated to take this much search."""
