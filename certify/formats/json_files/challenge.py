"""The JSON of the qldpc-challenge board: `n`, and `checks.X` and `checks.Z` or `checks.S`, with qubits from 0."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import IO, Any

from certify.algebra.words import Word
from certify.codes.css import SIDES, CSSCode, Side
from certify.codes.pauli import from_parts
from certify.codes.stabilizer import StabilizerCode
from certify.errors import InputError
from certify.formats.json_files.json_text import Document, hints, lookup, supports, whole_number
from certify.formats.json_files.stated import claims_of
from certify.formats.matrix import Repeated
from certify.formats.source import Source
from certify.formats.text import excerpt, listing

_OWN_KEYS = ("code_type", "n", "k", "checks", "distance")


def recognises(document: Document) -> bool:
    return isinstance(lookup(document, "checks"), dict)


def read(document: Document, name: str, repeated: Repeated | None) -> Source:
    checks, kind = lookup(document, "checks"), lookup(document, "code_type")
    is_css = lookup(checks, "S") is None
    own_kind, own_keys = ("CSS", ["X", "Z"]) if is_css else ("stabilizer", ["S"])
    if kind is not None and str(kind).strip().upper() != own_kind.upper():
        raise InputError(
            f"code_type is {excerpt(kind)}; this format holds a CSS code as checks.X and checks.Z, "
            "or a stabilizer code as checks.S"
        )
    _refuse_other_keys(checks, own_keys, "checks")
    gauge = [key for key, value in document.items() if "gauge" in str(key).lower() and isinstance(value, list | dict)]
    if any(document[key] for key in gauge):
        raise InputError(f"the file holds {listing(gauge)} beside checks: keep one, since they give different codes")
    n, k = (whole_number(lookup(document, key)) for key in "nk")
    if n is None or n < 1:
        raise InputError(f"n must be the number of qubits, found {excerpt(lookup(document, 'n'))}")
    claims = claims_of(document)
    claims = replace(claims, n=n, k=claims.k if k is None else k)
    if not is_css:
        return Source(name, _stabilizer_code(lookup(checks, "S"), n, repeated), claims=claims)
    hx, hz = (supports(lookup(checks, side), n, f"checks.{side}", repeated) for side in "XZ")
    witnesses = hints([lookup(lookup(lookup(document, "distance"), side), "witness") for side in "XZ"], n)
    board_keys = {key: value for key, value in document.items() if str(key).strip().lower() not in _OWN_KEYS}
    return Source(name, CSSCode(n, hx, hz), witnesses=witnesses, claims=claims, board_keys=board_keys)


def _refuse_other_keys(holder: Document, own_keys: list[str], place: str) -> None:
    if others := [key for key in holder if str(key).strip().upper() not in own_keys]:
        own = " and ".join(own_keys)
        raise InputError(f"{place} holds {listing(others)} beside {own}, and the code would be another without them")


def _stabilizer_code(generators: object, n: int, repeated: Repeated | None) -> StabilizerCode:
    """It stays a stabilizer code even if its group is CSS, since the board knows it by these generators."""
    if not isinstance(generators, list) or not all(isinstance(generator, dict) for generator in generators):
        raise InputError("checks.S must be a list of generators, each with its qubits under X and under Z")
    for index, generator in enumerate(generators):
        _refuse_other_keys(generator, ["X", "Z"], f"checks.S[{index}]")
    parts = (
        supports([_part(generator, side) for generator in generators], n, f"the {side} part of checks.S", repeated)
        for side in "XZ"
    )
    return StabilizerCode(n, from_parts(n, *parts))


def _part(generator: Document, side: str) -> object:
    qubits = lookup(generator, side)
    return [] if qubits is None else qubits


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
