"""The code inside a certificate. Nothing is verified here: its witnesses and distance come out as claims."""

import re
from dataclasses import replace
from functools import partial
from typing import IO

from certify.algebra.words import Matrix
from certify.codes.classical import ClassicalCode
from certify.codes.css import SIDES, CSSCode, LogicalBasis
from certify.codes.pauli_columns import to_pauli
from certify.codes.stabilizer import StabilizerCode
from certify.codes.subsystem import SubsystemCode
from certify.construction.entries import read_array, read_polynomial
from certify.construction.expansion import expand, expand_checks
from certify.construction.recipe import Recipe
from certify.errors import InputError
from certify.formats.claims import Claims
from certify.formats.json_files.json_text import Document, hints, lookup, supports, whole_number, word
from certify.formats.matrix import naming
from certify.formats.offered_basis import with_offered_basis
from certify.formats.source import Source
from certify.formats.text import MAX_TEXT_BYTES, excerpt

FORMAT = "certify-certificate"
_CHUNK_LINE = re.compile(rb'\s*"z:[A-Za-z0-9+/=]*",?\s*')


def recognises(document: Document) -> bool:
    return document.get("format") == FORMAT


def without_log(stream: IO[bytes]) -> bytes:
    """The text with the log's chunks left out, since they can be larger than memory. Stops just past the limit."""
    kept = bytearray()
    while len(kept) <= MAX_TEXT_BYTES and (line := stream.readline(MAX_TEXT_BYTES + 1)):
        kept += b"\n" if _CHUNK_LINE.fullmatch(line) else line
    return bytes(kept)


def _basis_rows(basis: object, key: str, n: int, recipe: Recipe | None) -> Matrix:
    rows = lookup(basis, key)
    if lookup(basis, "form") != "seeds" or rows == []:
        return supports(rows, n, f"basis.{key}")
    if recipe is None:
        raise InputError("the basis is given as seeds, but there is no recipe")
    seeds = read_array(rows, f"basis.{key}", partial(read_polynomial, size=recipe.size, field=recipe.field))
    if len(seeds[0]) != recipe.width:
        raise InputError(f"basis.{key} must have {recipe.width} columns")
    recipe.check_expansion(f"basis.{key}", seeds)
    return expand(seeds, recipe.size, recipe.field)


def _with_distance(claims: Claims, distance: object) -> Claims:
    lower_x, lower_z, upper_x, upper_z = (
        whole_number(lookup(lookup(distance, side), bound)) for bound in ("lower", "upper") for side in SIDES
    )
    if lower_x is None or lower_z is None or upper_x is None or upper_z is None:
        return claims
    d = min(upper_x, upper_z)
    if min(lower_x, lower_z) < d:
        return replace(claims, d=d, d_x=upper_x, d_z=upper_z)
    # An exact distance needs only one side to be exact.
    d_x, d_z = (upper if lower == upper else None for lower, upper in ((lower_x, upper_x), (lower_z, upper_z)))
    return replace(claims, d=d, d_x=d_x, d_z=d_z, exact=True)


def _recipe(construction: object, code: CSSCode) -> Recipe | None:
    if construction is None:
        return None
    keys, cofactors = lookup(construction, "recipe"), lookup(construction, "cofactors")
    if not isinstance(keys, dict):
        raise InputError("construction.recipe must be an object")
    with naming("construction.recipe"):
        recipe = Recipe.from_json(keys | {key: lookup(cofactors, key) for key in "ABI" if cofactors})
        if expand_checks(recipe) != code:
            raise InputError("it does not expand to the certificate's matrices")
    return recipe


def _other_code(kind: object, part: object, n: int) -> StabilizerCode | SubsystemCode | ClassicalCode:
    if kind == "stabilizer":
        return StabilizerCode(n, _paulis(part, "stabilizers", n))
    if kind == "subsystem":
        return SubsystemCode(n, _paulis(part, "gauge", n))
    if kind != "classical":
        raise InputError(f"the certificate is of the unknown kind {excerpt(kind)}")
    if lookup(part, "G") is not None:
        return ClassicalCode(n, generators=supports(lookup(part, "G"), n, "code.G"))
    return ClassicalCode(n, checks=supports(lookup(part, "H"), n, "code.H"))


def _paulis(part: object, key: str, n: int, part_name: str = "code") -> Matrix:
    if not isinstance(rows := lookup(part, key), list):
        raise InputError(f"{part_name}.{key} must be a list of rows")
    return tuple(word(row, 2 * n, f"{part_name}.{key}[{index}]") for index, row in enumerate(rows))


def _pauli_basis(basis: object, n: int) -> LogicalBasis:
    return LogicalBasis(*(_paulis(basis, key, n, "basis") for key in ("LX", "LZ")))


def _of_other_kind(kind: object, part: object, distance: object, n: int, name: str) -> Source:
    code = _other_code(kind, part, n)
    lower, upper = (whole_number(lookup(distance, bound)) for bound in ("lower", "upper"))
    claims = Claims(n, whole_number(lookup(part, "k")), upper, exact=upper is not None and lower == upper)
    if isinstance(code, ClassicalCode):
        return Source(name, code, witnesses=hints([lookup(distance, "witness")], n), claims=claims)
    witnesses = tuple(to_pauli(n, columns) for columns in hints([lookup(distance, "witness")], 3 * n))
    return Source(name, code, witnesses=witnesses, claims=claims)


def read(document: Document, name: str) -> Source:
    if (version := document.get("version")) not in (1, 2, 3, 4):
        raise InputError(f"the certificate has version {excerpt(version)}, and this program reads versions 1 to 4")
    kind = "css" if version in (1, 2) else document.get("kind")
    if kind == "circuit":
        raise InputError("a circuit's certificate does not hold the circuit: give its .stim or .dem file")
    part, distance = document.get("code"), document.get("distance")
    n = whole_number(lookup(part, "n"))
    if n is None:
        raise InputError("the certificate has no code.n")
    if kind != "css":
        source = _of_other_kind(kind, part, distance, n, name)
        return with_offered_basis(source, partial(_pauli_basis, document.get("basis"), n), "the certificate")
    hx, hz = (supports(lookup(part, key), n, f"code.{key}") for key in ("HX", "HZ"))
    code = CSSCode(n, hx, hz)
    recipe = _recipe(document.get("construction"), code)
    basis = LogicalBasis(*(_basis_rows(document.get("basis"), key, n, recipe) for key in ("LX", "LZ")))
    witnesses = hints([lookup(lookup(distance, side), "witness") for side in SIDES], n)
    claims = _with_distance(Claims(n, whole_number(lookup(part, "k"))), distance)
    return Source(name, code, recipe, basis, witnesses, claims)
