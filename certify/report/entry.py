"""What a report knows about one code or certificate, and how far that has been checked."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from certify.files import PathLike
from certify.verifier import Distance, Unreadable, Verdict, read_certificate
from certify.verifier.verify import claimed_distance

if TYPE_CHECKING:
    from certify.formats.source import Source

Json = dict[str, Any]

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


@dataclass(frozen=True)
class Entry:
    """`document` has the shapes of docs/format.md. A rejected certificate has none, so no claim of it can be shown."""

    name: str
    status: str
    reason: str | None = None
    document: Json | None = None
    verdict: Verdict | None = None
    remarks: tuple[str, ...] = ()

    @property
    def is_claim(self) -> bool:
        """Whether the document is only somebody's word: neither checked nor computed here."""
        return self.status not in ("verified", "uncertified")

    @property
    def distance(self) -> Distance | None:
        return claimed_distance(self.document.get("distance")) if self.document else None

    @property
    def explanation(self) -> str:
        if self.status == "verified":
            return "The verifier checked every claim of this certificate."
        if self.status == "uncertified":
            return "No distance is certified: this is a code, and `certify prove` makes its certificate."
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
        if self.document is None:
            return head
        code, basis, construction = (self.document[key] for key in ("code", "basis", "construction"))
        figures = {"n": code["n"], "k": code["k"]}
        if self.status != "uncertified":
            figures["distance"] = self.distance and asdict(self.distance)
        figures |= {
            "sha256": code["sha256"],
            "rank": {side: len(witness["rows"]) for side, witness in self.document["rank"].items()},
            "graph": self.document["graph"],
            "basis": {
                key: value for key, value in basis.items() if basis["form"] == "seeds" or key not in ("LX", "LZ")
            },
            "construction": construction,
        }
        if self.verdict:
            figures["nodes"] = self.verdict.to_json()["nodes"]
        return head | ({"claimed": figures} if self.is_claim else figures | {"remarks": list(self.remarks)})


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


def certificate_entry(name: str, path: PathLike, verdict: Verdict | None) -> Entry:
    """`verdict` is None when the verifier was not run."""
    if verdict:
        # The verifier's own copy: the file may have changed since it was checked.
        return Entry(name, "verified", document=verdict.document, verdict=verdict)
    if verdict is not None and verdict.status != "incomplete":
        return Entry(name, verdict.status, verdict.reason)
    try:
        document = read_certificate(path)
    except Unreadable as error:
        return Entry(name, "unreadable", str(error))
    if verdict is None:
        return Entry(name, "unchecked", document=document)
    return Entry(name, "incomplete", verdict.reason, document)


def code_entry(name: str, source: Source) -> Entry:
    from certify.certificate.algebraic import algebraic_parts
    from certify.codes.basis import canonical_basis, validate_basis
    from certify.construction.build import construct

    built = None if source.recipe is None else construct(source.recipe)
    remarks = list(built.remarks) if built else []
    if source.basis is not None and (built is None or source.basis != built.basis):
        validate_basis(source.code, source.basis)
        basis = source.basis
        remarks.append("The basis is the one supplied, which is canonical and complete.")
    elif built:
        basis = built.basis
    else:
        basis = canonical_basis(source.code)
        remarks.append("The basis comes from elimination over GF(2); `certify prove` looks for a lighter one.")
    remarks += _claim_remarks(asdict(source.claims), source.code.n, basis.k)
    return Entry(name, "uncertified", document=algebraic_parts(source.code, basis, built), remarks=tuple(remarks))


def _claim_remarks(claims: Mapping[str, Any], n: int, k: int) -> list[str]:
    remarks = [
        f"The file claims {key} = {claims[key]}, which is FALSE: {key} = {value}."
        for key, value in (("n", n), ("k", k))
        if claims[key] not in (None, value)
    ]
    if claims["d"] is not None:
        remarks.append(f"The file claims d {'=' if claims['exact'] else '≤'} {claims['d']}, which is not checked.")
    return remarks
