"""The two memory circuits of one schedule, with their certificates, and the folder that holds them."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from certify.codes.css import SIDES
from certify.codes.shown import counted
from certify.display import card
from certify.files import PathLike, make_folder, write_atomically
from certify.interval import Distance, Interval
from certify.memory.schedule_file import schedule_text
from certify.prover.certificate import Certificate

SCHEDULE_FILE = "schedule.json"
CIRCUIT_FILES = {basis: f"{basis}.stim" for basis in SIDES}
CERTIFICATE_FILES = {basis: f"{basis}.cert.json" for basis in SIDES}
FILES = (*CIRCUIT_FILES.values(), *CERTIFICATE_FILES.values(), SCHEDULE_FILE)


@dataclass(frozen=True, repr=False)
class MemoryDraft:
    """The circuits before they are certified."""

    circuits: Mapping[str, str]
    """Stim's text for the bases `x` and `z`."""
    schedule: Mapping[str, Any]
    """The content of `schedule.json`."""
    depth: int
    """The layers of CNOTs in a round."""
    rounds: int
    code_distance: Interval
    """What a short run found of the code's own distance. No certificate here is about that."""

    def save(self, folder: PathLike) -> None:
        make_folder(folder)
        for basis in SIDES:
            # It would be about another circuit.
            Path(folder, CERTIFICATE_FILES[basis]).unlink(missing_ok=True)
            write_atomically(Path(folder, CIRCUIT_FILES[basis]), self.circuits[basis])
        write_atomically(Path(folder, SCHEDULE_FILE), schedule_text(self.schedule))


@dataclass(frozen=True, repr=False)
class MemoryCircuits(MemoryDraft):
    """What `circuit` returns. Nobody has verified its certificates yet.

    `circuits` and `certificates` hold Stim's text and its `Certificate` under "x" and "z", and `distance` is the lesser
    of the two. It also has `depth`, `rounds`, the `schedule` as a `dict`, and the uncertified `code_distance`.
    `complete` says whether the run settled `at_least`, one way or the other, or else `distance`.
    """

    certificates: Mapping[str, Certificate]
    distance: Distance
    """The lesser of the two circuits' distances."""
    complete: bool

    def __repr__(self) -> str:
        return f"MemoryCircuits({self.distance.describe()}, depth {self.depth}, {self.rounds} rounds)"

    def _repr_html_(self) -> str:
        lines = [f"{basis.upper()} memory: {self.certificates[basis].parameters}" for basis in SIDES]
        lines.append(f"{counted(self.rounds, 'round')} of {counted(self.depth, 'layer')} of CNOTs")
        return card("circuits, unchecked", self.distance.describe(), lines, "plain" if self.complete else "open")

    def save(self, folder: PathLike) -> None:
        """Writes `x.stim`, `z.stim`, `x.cert.json`, `z.cert.json` and `schedule.json`."""
        super().save(folder)
        save_certificates(self.certificates, folder)


def save_certificates(certificates: Mapping[str, Certificate], folder: PathLike) -> None:
    for basis in SIDES:
        certificates[basis].save(Path(folder, CERTIFICATE_FILES[basis]))
