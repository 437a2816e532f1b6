"""What a proof would cost, and how that is said."""

import math
from dataclasses import dataclass
from typing import Any

from certify.display import card
from certify.durations import format_duration
from certify.interval import Distance, Interval
from certify.prover.parameters import format_sizes
from certify.runtime.progress import Watcher

HOPELESS_SECONDS = 30 * 86400
GAIN_WORTH_TELLING = 10


@dataclass(frozen=True)
class Estimate:
    """What a proof would cost, if the best witness so far is a lightest one.

    It has `kind`, `n`, `k`, the uncertified `distance`, the `nodes` that are left, and the `seconds` of a whole proof.
    The last two are infinite when no figure can be given, and NaN when the run was stopped first.
    """

    kind: str
    n: int | None
    k: int | None
    distance: Distance | None
    """Uncertified bounds; None when k = 0, or if the run was stopped before it had any."""
    nodes: float
    seconds: float

    def __str__(self) -> str:
        known = "no distance" if self.distance is None else self.distance.describe()
        subject = "a circuit" if self.kind == "circuit" else format_sizes(self.kind, self.n, self.k)
        if math.isnan(self.nodes) and self.distance is None:
            return f"{subject}; stopped before there was an estimate"
        if math.isnan(self.nodes):
            outlook = "stopped before there was an estimate"
        elif self.nodes:
            outlook = f"the proof needs {_describe_cost(self.nodes, self.seconds)}"
        else:
            outlook = "that took no long search"
        return f"{subject} with {known}, uncertified; {outlook}"

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        subject, _, outlook = str(self).partition("; ")
        return card("estimate", subject, [outlook])


class ForecastingWatcher(Watcher):
    """Warns once of a long job. After that it speaks only if a lighter logical has made the job far shorter."""

    def __init__(self, how_to_stop: str) -> None:
        self._how_to_stop = how_to_stop
        self._nodes_told: dict[str, float] = {}

    def forecast(self, distance: Interval, nodes: float, seconds: float, symbol: str = "d") -> None:
        cost = _describe_cost(nodes, seconds)
        if symbol not in self._nodes_told:
            warning = f"{distance.describe(symbol)} so far. Unless a lighter logical turns up, the proof needs {cost}."
            self.notify(f"{warning} {self._how_to_stop}")
        elif nodes * GAIN_WORTH_TELLING < self._nodes_told[symbol] and seconds <= HOPELESS_SECONDS:
            self.notify(f"a logical of weight {distance.upper} cuts that to {cost}")
        else:
            return
        self._nodes_told[symbol] = nodes


def _describe_cost(nodes: float, seconds: float) -> str:
    if math.isinf(nodes):
        return "more search than can be estimated"
    hopeless = ", which is out of reach" if seconds > HOPELESS_SECONDS else ""
    return f"about {nodes:.1e} nodes and {format_duration(seconds)}{hopeless}"
