"""What a report knows about one code or certificate, and how far that has been checked."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass
from functools import cached_property

from certify.doubts import doubts_in
from certify.files import PathLike
from certify.report.document import Json
from certify.report.witnesses import CircuitWitness
from certify.verifier import Distance, Unreadable, Verdict, basis_from_cofactors, claimed_distance, read_certificate
from certify.verifier.verify import Failure, Run, claims_json, kind_of

# Only the first holds the word of success, so that searching a report for it cannot find a failure.
STATUS_LABELS = {
    "verified": "verified",
    "unchecked": "NOT CHECKED",
    "incomplete": "INCOMPLETE",
    "rejected": "REJECTED",
    "unreadable": "UNREADABLE",
    "uncertified": "no certificate",
}
_ASCII_ESCAPE = re.compile(r"\\u00([0-7][0-9A-Fa-f])")
_MARK = re.compile(r'"format"\s*:\s*"certify-certificate"')
_BLOCK = 1 << 20
_OVERLAP = 256
_SECONDS_TO_READ_AGAIN = 0.3  # once the verifier has used up the time limit


@dataclass(frozen=True)
class Entry:
    """`document` has the shapes of docs/format.md. A rejected certificate has none, so no claim of it can be shown."""

    name: str
    status: str
    reason: str | None = None
    document: Json | None = None
    verdict: Verdict | None = None
    remarks: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def is_claim(self) -> bool:
        """Whether the document is only somebody's word: neither checked nor computed here."""
        return self.status not in ("verified", "uncertified")

    @property
    def distance(self) -> Distance | None:
        return claimed_distance(self.document.get("distance")) if self.document else None

    @cached_property
    def basis_from_cofactors(self) -> bool | None:
        """Whether the basis is the one that the document's cofactors give. None if it has none."""
        if self.verdict:
            return self.verdict.basis_from_cofactors
        return basis_from_cofactors(self.document) if self.document and self.document.get("construction") else None

    @property
    def explanation(self) -> str:
        if self.status == "verified":
            return "The verifier checked every claim of this certificate."
        if self.status == "uncertified":
            thing = "circuit" if self.document and kind_of(self.document) == "circuit" else "code"
            return f"No distance is certified: this is a {thing}, and `certify prove` makes its certificate."
        if self.status == "unchecked":
            return "The verifier was not run. Every figure is only the file's claim."
        reason = f"{(self.reason or '').rstrip('.')}."
        if self.status == "incomplete":
            claims = " Every figure is only the file's claim." if self.document else ""
            return f"The check did not finish: {reason}{claims}"
        if self.status == "rejected":
            return f"A claim is false or its proof is wrong: {reason} None of its claims is shown."
        return reason

    def to_json(self) -> Json:
        """Unchecked figures are under `claimed`, where no script that reads `distance` can take them for proved."""
        head: Json = {"status": self.status, "name": self.name}
        if self.reason is not None:
            head["reason"] = self.reason
        if self.warnings:
            head["warnings"] = list(self.warnings)
        if self.document is None:
            return head
        figures = _sizes(self.document)
        if self.status != "uncertified":
            figures["distance"] = self.distance and self.distance.to_json()
        figures |= claims_json(self.document) | _structure(self.document)
        if self.basis_from_cofactors is not None:
            figures["basis_from_cofactors"] = self.basis_from_cofactors
        if self.verdict:
            figures["nodes"] = self.verdict.to_json()["nodes"]
        return head | ({"claimed": figures} if self.is_claim else figures | {"remarks": list(self.remarks)})


def _sizes(document: Json) -> Json:
    kind, code = kind_of(document), document["code"]
    if kind == "circuit":
        return {
            "kind": kind,
            "detectors": code["detectors"],
            "observables": code["observables"],
            "faults": code["count"],
        }
    return {"kind": kind} | {key: code[key] for key in ("n", "k", "gauge_qubits") if key in code}


def _structure(document: Json) -> Json:
    figures = {"sha256": document["code"]["sha256"]}
    if "rank" in document:
        figures["rank"] = {name: len(witness["rows"]) for name, witness in document["rank"].items()}
    if kind_of(document) == "circuit" and document.get("distance"):
        faults = document["distance"]["witness"]
        observables = list(CircuitWitness(document, faults).observables)
        figures["witness"] = {"weight": len(faults), "faults": faults, "observables": observables}
    if kind_of(document) != "css":
        return figures
    basis = document["basis"]
    return figures | {
        "graph": document["graph"],
        "basis": {key: value for key, value in basis.items() if basis["form"] == "seeds" or key not in ("LX", "LZ")},
        "construction": document["construction"],
    }


def is_certificate(path: PathLike) -> bool:
    """Whether the file says that it is one, however damaged it is otherwise. Its keys may come in any order."""
    try:
        with open(path, "rb") as file:
            encoding = json.detect_encoding(file.read(4))
        with open(path, encoding=encoding, errors="replace") as file:
            text = file.read(_BLOCK)
            if not text.lstrip().startswith("{"):
                return False
            while not _MARK.search(_ASCII_ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)):
                if not (more := file.read(_BLOCK)):
                    return False
                text = text[-_OVERLAP:] + more
    except (OSError, UnicodeError):
        return False
    return True


def certificate_entry(name: str, path: PathLike, verdict: Verdict | None, time_limit: float | None = None) -> Entry:
    """`verdict` is None when the verifier was not run. The claims of a file that is slow to read are left out."""
    if verdict:
        # The verifier's own copy: the file may have changed since it was checked.
        return Entry(name, "verified", document=verdict.document, verdict=verdict, warnings=doubts_in(verdict.document))
    if verdict is not None and verdict.status != "incomplete":
        return Entry(name, verdict.status, verdict.reason)
    if verdict is not None and time_limit is not None:
        time_limit = _SECONDS_TO_READ_AGAIN
    try:
        document = Run(time_limit=time_limit).supervise(lambda: read_certificate(path))
    except Unreadable as error:
        return Entry(name, "unreadable", str(error))
    except Failure as failure:
        return Entry(name, failure.status, str(failure))
    if verdict is None:
        return Entry(name, "unchecked", document=document, warnings=doubts_in(document))
    return Entry(name, "incomplete", verdict.reason, document, warnings=doubts_in(document))
