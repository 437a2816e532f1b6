"""The JSON of the qldpc-challenge board: `n`, and `checks.X` and `checks.Z` as lists of qubits from 0."""

import json
from typing import IO, Any

from certify.codes.css import SIDES, CSSCode, Side, Word
from certify.errors import InputError
from certify.formats.json_text import Document, hints, lookup, supports, whole_number
from certify.formats.matrix import Repeated
from certify.formats.source import Claims, Source
from certify.formats.text import excerpt


def recognises(document: Document) -> bool:
    return isinstance(lookup(document, "checks"), dict)


def claims_of(document: Document) -> Claims:
    distance = lookup(document, "distance")
    x, z = lookup(distance, "X"), lookup(distance, "Z")
    overall = lookup(distance, "d") if isinstance(distance, dict) else distance
    return Claims(
        n=whole_number(lookup(document, "n")),
        k=whole_number(lookup(document, "k")),
        d=whole_number(overall),
        d_x=whole_number(lookup(x, "value")),
        d_z=whole_number(lookup(z, "value")),
        exact=all(str(lookup(side, "confidence")).strip().lower() == "exact" for side in (x, z)),
    )


def read(document: Document, name: str, repeated: Repeated | None) -> Source:
    kind = lookup(document, "code_type")
    if kind is not None and str(kind).strip().upper() != "CSS":
        raise InputError(f"code_type is {excerpt(kind)}; only CSS codes are supported")
    claims = claims_of(document)
    if claims.n is None or claims.n < 1:
        raise InputError(f"n must be the number of qubits, found {excerpt(lookup(document, 'n'))}")
    n = claims.n
    hx, hz = (supports(lookup(lookup(document, "checks"), side), n, f"checks.{side}", repeated) for side in "XZ")
    witnesses = hints([lookup(lookup(lookup(document, "distance"), side), "witness") for side in "XZ"], n)
    return Source(name, CSSCode(n, hx, hz), witnesses=witnesses, claims=claims)


def write(stream: IO[bytes], name: str, code: CSSCode, k: int, witnesses: dict[Side, Word]) -> None:
    """Distances are written as upper bounds, because a witness is all the evidence that this format holds."""
    document: dict[str, Any] = {"schema_version": "0.1", "name": name, "code_type": "CSS", "n": code.n, "k": k}
    document["checks"] = {"X": code.hx, "Z": code.hz}
    if k:
        document["distance"] = {"d": min(map(len, witnesses.values()))} | {
            side.upper(): {"value": len(witnesses[side]), "confidence": "upper_bound", "witness": witnesses[side]}
            for side in SIDES
        }
    members = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    stream.write(f"{{\n{members}\n}}\n".encode())
