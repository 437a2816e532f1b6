"""Tells apart the kinds of JSON object that hold a code."""

from collections.abc import Mapping
from typing import Any

from certify.codes.css import CSSCode
from certify.codes.kinds import DESCRIPTIONS
from certify.errors import InputError
from certify.formats import labels, named_values, values
from certify.formats.account import Account, Keys
from certify.formats.contents import Contents, Part
from certify.formats.interpret import interpret
from certify.formats.json_files import certificates, challenge, definitions, recipes
from certify.formats.json_files.json_text import Document
from certify.formats.labels import OF_ROLE, Meaning
from certify.formats.named import catalog_source, in_catalog
from certify.formats.source import Source

_TABLE_OF_SHIFTS = "the table of shifts"


def read_document(document: Document, name: str, account: Account) -> list[Part]:
    if certificates.recognises(document):
        return [Part(certificates.read(document, name))]
    kind = definitions.kind_of(document)
    if kind and not _has_checks_beside(document, kind):
        source, left = definitions.read(document, kind, name, _read_parent)
        account.keys_of(left)
        return [Part(source, place="the definition")]
    try:
        return _read_checks(document, name, account)
    except InputError as error:
        raise InputError(f"{error}{'' if kind else definitions.advice_on_kind(document)}") from None


def _has_checks_beside(document: Document, kind: str) -> bool:
    """Beside the checks themselves, a kind and its numbers only say how those were made."""
    rest = definitions.without_definition(document, kind)
    if challenge.recognises(rest) or _holds_binary_hx(rest):
        return True
    try:
        parts = _read_checks(rest, "", Account(repeated="sum"))
    except InputError:
        return False
    # A table of shifts, and beside a whole definition a matrix H or G, is rather what the code is built from.
    ingredients = ("logicals", "H", "G") if definitions.is_complete(document, kind) else ("logicals",)
    return any(part.kind not in ingredients and part.place != _TABLE_OF_SHIFTS for part in parts)


def _read_parent(given: Any) -> Source:
    """Of a halved code."""
    if in_catalog(given):
        return catalog_source(given)
    if isinstance(given, CSSCode):
        return Source("parent", given)
    if not isinstance(given, Mapping) or definitions.kind_of(given) == "halved":
        raise InputError("expected a name from the catalog, or the JSON object of a CSS code")
    account = Account()
    parent = interpret(Contents(read_document(given, "parent", account), account), "parent", None)
    if not isinstance(parent.code, CSSCode):
        raise InputError(f"it is {DESCRIPTIONS[type(parent.code)]}, and only a CSS code can be halved")
    return parent


def _read_checks(document: Document, name: str, account: Account) -> list[Part]:
    keys = account.keys_of(document)
    if values.is_csr(document):
        keys.taken |= {"shape", "indptr", "indices", "data", "format"}
        return [Part(values.read_bits(document, account.repeated))]
    parts = []
    if challenge.recognises(document):
        parts.append(Part(challenge.read(keys, name, account), place=keys.place("checks")))
    failure = None
    if recipes.recognises(document) and not _holds_binary_hx(document):
        try:
            parts.append(_read_recipe(keys, name))
        except InputError as error:
            # Beside a code, the parameters of its construction need not be a whole recipe.
            failure = error
    try:
        parts += named_values.parts_in(keys, account)
    except InputError as error:
        raise (failure if failure and not parts else error) from None
    if failure and not parts:
        raise failure
    if parts := parts or named_values.parts_inside(keys, account):
        return parts
    raise InputError(
        "this JSON holds no code: expected a recipe (P with E and D, or with HX and HZ), a qldpc-challenge code "
        "(n and checks), matrices hx and hz, Pauli strings under stabilizers, a certificate, or a definition whose "
        f"kind is one of {', '.join(definitions.KINDS)}"
        + (f"; {recipes.USE_MATRICES}" if name == "construction" else "")
    )


def _holds_binary_hx(document: Document) -> bool:
    """A recipe's HX holds polynomials. One that holds numbers is H_X itself, whatever keys lie beside it."""
    sides = (value for key, value in document.items() if labels.reserved_meaning(str(key)) == OF_ROLE["hx"])
    return any(values.holds_numbers(value) or values.is_csr(value) for value in sides)


def _read_recipe(keys: Keys, name: str) -> Part:
    """Takes its keys only if it can be read."""
    trial = Keys(keys)
    if recipes.holds_classical_shifts(dict(keys)):
        part = Part(recipes.read_classical_shifts(trial), Meaning("H"), _TABLE_OF_SHIFTS)
    else:
        part = Part(recipes.read(trial, name), place="the recipe")
    keys.taken |= trial.taken
    return part
