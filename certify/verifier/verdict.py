"""What a verification found, as an object, as text and as JSON."""

from __future__ import annotations

import math
import re
from collections import Counter
from dataclasses import dataclass, field

from .claimed import Bounds, Distance, claimed_parameters, describe, describe_figure
from .claimed_further import claims_json, describe_claims
from .failures import Json
from .given.expectation import FIGURE_NAMES
from .machinery.workers import Tally

CLOSING_EVENTS = ("stabilizer", "replay", "closing pack", "closing branch")  # each logged node ends in one of these
LINE_WIDTH = 80


def without_success_word(text: str) -> str:
    """File names and keys are quoted in failures, and must not make one look like a success."""
    return re.sub("(?i)(veri)f(ied)", r"\1*\2", text)


@dataclass(frozen=True)
class Verdict:
    """Unless `status` is "verified", only `reason` is set. `document` is all that was checked but the log."""

    status: str
    reason: str | None = None
    n: int | None = None
    k: int | None = None
    distance: Distance | None = None
    sha256: dict[str, str] | None = None
    tally: Tally = field(default_factory=Counter, repr=False)
    document: Json = field(default=None, repr=False)
    kind: str | None = None
    gauge_qubits: int | None = None
    detectors: int | None = None
    observables: int | None = None
    faults: int | None = None
    basis_from_cofactors: bool | None = None
    contradictions: tuple[str, ...] = ()  # claims of the given code's file that are now known to be false
    formal: bool = False  # the package's `--formal` sets this, once the checker in Lean has accepted too
    formal_claim: str | None = None  # and this to what that checker says it accepted
    basis_weight: int | None = None
    check_weight: int | None = None
    girth: float | None = None  # infinite without a cycle
    symbol_girth: float | None = None
    warnings: tuple[str, ...] = ()
    width: Bounds | None = None
    logical_class: Bounds | None = None
    flipping: Bounds | None = None
    count: int | dict[str, int] | None = None  # for a CSS code, one for each side
    count_is_exact: bool | None = None  # if not, there are at least so many

    def __bool__(self) -> bool:
        return self.status == "verified"

    @property
    def logged_nodes(self) -> int:
        return sum(count for (_, event, _), count in self.tally.items() if event in CLOSING_EVENTS)

    @property
    def replayed_nodes(self) -> int:
        return sum(count for (_, event, _), count in self.tally.items() if event == "replayed node")

    def _figures(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in FIGURE_NAMES.values() if getattr(self, name) is not None}

    def to_json(self) -> dict[str, Json]:
        if not self:
            return {"status": self.status, "reason": self.reason}
        result: dict[str, Json] = {"status": self.status, "kind": self.kind}
        for name in ("n", "k", "gauge_qubits", "detectors", "observables", "faults"):
            if getattr(self, name) is not None:
                result[name] = getattr(self, name)
        result["distance"] = None if self.distance is None else self.distance.to_json()
        result |= claims_json(self.document or {})
        result["sha256"] = self.sha256
        result["nodes"] = {"logged": self.logged_nodes, "replayed": self.replayed_nodes}
        result |= {name: None if value == math.inf else value for name, value in self._figures().items()}
        if self.basis_from_cofactors is not None:
            result["basis_from_cofactors"] = self.basis_from_cofactors
        if self.formal:
            result |= {"formal": True, "formal_claim": self.formal_claim}
        if self.contradictions:
            result["contradictions"] = list(self.contradictions)
        if self.warnings:
            result["warnings"] = list(self.warnings)
        return result

    def __str__(self) -> str:
        if self.document is None or self.sha256 is None:
            return f"{self.status}: {self.reason}"
        lines = [f"{self.status}: {claimed_parameters(self.document)}"]
        if self.distance is not None and self.distance.x is not None and self.distance.z is not None:
            lines.append(f"{describe('d_X', self.distance.x)}, {describe('d_Z', self.distance.z)}")
        lines += describe_claims(self.document)
        if self._figures():
            lines.append(", ".join(describe_figure(name, value) for name, value in self._figures().items()))
        if self.kind == "circuit":
            lines.append(f"faults: {self.faults:,}, detectors: {self.detectors:,}, observables: {self.observables:,}")
        if self.basis_from_cofactors:
            lines.append("the basis is the one that the cofactors give")
        elif self.basis_from_cofactors is not None:
            lines.append("the basis is valid, but NOT the one that the cofactors give")
        for name, digest in sorted(self.sha256.items()):
            if digest is not None:
                line = f"SHA-256 {name}: {digest}"
                lines += [line] if len(line) + 2 <= LINE_WIDTH else [f"SHA-256 {name}:", f"  {digest}"]
        lines.append(f"nodes: {self.logged_nodes:,} from the log, {self.replayed_nodes:,} replayed")
        if self.formal:
            lines += ["the checker that is proved in Lean accepts it too, in these words:", f"  {self.formal_claim}"]
        lines += [f"CONTRADICTED: {claim}" for claim in self.contradictions]
        lines += [f"WARNING: {warning}" for warning in self.warnings]
        return "\n  ".join(lines)
