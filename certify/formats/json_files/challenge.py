"""The JSON of the qldpc-challenge board: `n`, and `checks.X` and `checks.Z` or `checks.S`, with qubits from 0."""

from collections.abc import Mapping
from typing import IO, Any

from certify.algebra.words import Matrix, Word
from certify.codes.css import SIDES, CSSCode, Side
from certify.codes.pauli import from_parts, to_parts
from certify.codes.stabilizer import StabilizerCode
from certify.errors import InputError
from certify.formats import values
from certify.formats.account import Account
from certify.formats.claims import Claims
from certify.formats.json_files.json_text import Document, hints, is_list, lookup, supports, whole_number, write_object
from certify.formats.matrix import Repeated
from certify.formats.source import Source
from certify.formats.text import excerpt, listing

_OWN_KEYS = ("code_type", "n", "k", "checks")


def recognises(document: Document) -> bool:
    return isinstance(lookup(document, "checks"), dict)


def read(document: Document, name: str, account: Account) -> Source:
    checks, kind = lookup(document, "checks"), lookup(document, "code_type")
    is_css = lookup(checks, "S") is None
    own_kind, own_keys = ("CSS", ["X", "Z"]) if is_css else ("stabilizer", ["S"])
    if kind is not None and str(kind).strip().upper() != own_kind.upper():
        raise InputError(
            f"code_type is {excerpt(kind)}; this format holds a CSS code as checks.X and checks.Z, "
            "or a stabilizer code as checks.S"
        )
    _refuse_other_keys(checks, own_keys, "checks")
    n = whole_number(lookup(document, "n"))
    if n is None or n < 1:
        raise InputError(f"n must be the number of qubits, found {excerpt(lookup(document, 'n'))}")
    account.spelling.has_supports = True
    # Keys in another case count here, as they do for n.
    claims = Claims(n, whole_number(lookup(document, "k")))
    board_keys = {key: value for key, value in document.items() if str(key).strip().lower() not in _OWN_KEYS}
    if not is_css:
        code = _stabilizer_code(lookup(checks, "S"), n, account.repeated)
        return Source(name, code, claims=claims, board_keys=board_keys)
    hx, hz = _checks([lookup(checks, side) for side in "XZ"], n, account)
    witnesses = hints([lookup(lookup(lookup(document, "distance"), side), "witness") for side in "XZ"], n)
    return Source(name, CSSCode(n, hx, hz), witnesses=witnesses, claims=claims, board_keys=board_keys)


def _checks(sides: list[Any], n: int, account: Account) -> list[Matrix]:
    """Rows of n bits are no lists of qubits: past n = 3, a list would name only two, and each of them over and over."""
    filled = [side for side in sides if not is_list(side) or len(side)]
    if n > 3 and filled and all(values.could_hold_bits(side, (n,)) for side in filled):
        account.notes.append("the checks were read as rows of bits, though this format lists their qubits")
        return [values.read_bits(side, account.repeated).rows for side in sides]
    return [supports(rows, n, f"checks.{side}", account.repeated) for side, rows in zip("XZ", sides, strict=True)]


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
        earlier = lookup(board_keys, "distance")
        sides = {side.upper(): _side(witnesses[side], lookup(earlier, side), code.n) for side in SIDES}
        document["distance"] = {"d": min(map(len, witnesses.values()))} | sides
    write_object(stream, document | {key: value for key, value in board_keys.items() if key.lower() != "distance"})


def _side(witness: Word, earlier: object, n: int) -> dict[str, Any]:
    """The credit for a witness stays with that witness."""
    side = {"value": len(witness), "confidence": "upper_bound", "witness": witness}
    if isinstance(earlier, dict) and hints([lookup(earlier, "witness")], n) == (witness,):
        return earlier | side
    return side


def write_stabilizers(stream: IO[bytes], code: StabilizerCode, k: int, board_keys: Mapping[str, Any]) -> None:
    generators = [dict(zip("XZ", to_parts(code.n, row), strict=True)) for row in code.stabilizers]
    write_object(stream, {"code_type": "stabilizer", "n": code.n, "k": k, "checks": {"S": generators}, **board_keys})
