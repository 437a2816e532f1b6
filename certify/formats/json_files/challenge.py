"""The JSON of the qldpc-challenge board: `n`, and `checks.X` and `checks.Z` as lists of qubits from 0."""

import json
from collections.abc import Mapping
from typing import IO, Any

from certify.algebra.words import Word
from certify.codes.css import SIDES, CSSCode, Side
from certify.errors import InputError
from certify.formats.json_files.json_text import Document, hints, lookup, supports, whole_number
from certify.formats.matrix import Repeated
from certify.formats.source import Claims, Source
from certify.formats.text import excerpt, listing

_OWN_KEYS = ("code_type", "n", "k", "checks", "distance")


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
        raise InputError(f"code_type is {excerpt(kind)}; only CSS codes are read from this format: give Pauli strings")
    if others := [key for key in lookup(document, "checks") if str(key).strip().upper() not in ("X", "Z")]:
        raise InputError(f"checks holds {listing(others)} beside X and Z, and the code would be another without them")
    gauge = [key for key, value in document.items() if "gauge" in str(key).lower() and isinstance(value, list | dict)]
    if any(document[key] for key in gauge):
        raise InputError(f"the file holds {listing(gauge)} beside checks: keep one, since they give different codes")
    claims = claims_of(document)
    if claims.n is None or claims.n < 1:
        raise InputError(f"n must be the number of qubits, found {excerpt(lookup(document, 'n'))}")
    n = claims.n
    hx, hz = (supports(lookup(lookup(document, "checks"), side), n, f"checks.{side}", repeated) for side in "XZ")
    witnesses = hints([lookup(lookup(lookup(document, "distance"), side), "witness") for side in "XZ"], n)
    board_keys = {key: value for key, value in document.items() if str(key).strip().lower() not in _OWN_KEYS}
    return Source(name, CSSCode(n, hx, hz), witnesses=witnesses, claims=claims, board_keys=board_keys)


def write(
    stream: IO[bytes], name: str, code: CSSCode, k: int, witnesses: dict[Side, Word], board_keys: Mapping[str, Any]
) -> None:
    """Distances are written as upper bounds, because a witness is all the evidence that this format holds."""
    document: dict[str, Any] = {"schema_version": "0.1", "name": name, "code_type": "CSS", "n": code.n, "k": k}
    # The board's schema allows no empty check.
    document["checks"] = {"X": list(filter(None, code.hx)), "Z": list(filter(None, code.hz))}
    if k:
        document["distance"] = {"d": min(map(len, witnesses.values()))} | {
            side.upper(): {"value": len(witnesses[side]), "confidence": "upper_bound", "witness": witnesses[side]}
            for side in SIDES
        }
    document |= board_keys
    members = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    stream.write(f"{{\n{members}\n}}\n".encode())
