"""Tells apart the kinds of JSON object that hold a code."""

from certify.errors import InputError
from certify.formats import certificates, challenge, recipes
from certify.formats.arrays import from_object
from certify.formats.assemble import assemble, keys_by_role
from certify.formats.json_text import Document
from certify.formats.matrix import Repeated, Role, naming
from certify.formats.source import Source


def _is_binary(document: Document, keys: dict[Role, str]) -> bool:
    """A recipe's HX holds polynomials. One that holds bits is H_X itself, whatever keys lie beside it."""
    matrix = document[keys["hx"]] if "hx" in keys else None
    rows = matrix if isinstance(matrix, list) and "field" not in document else []
    return bool(rows) and all(isinstance(row, list) and all(entry in (0, 1) for entry in row) for row in rows)


def read_document(document: Document, name: str, repeated: Repeated | None) -> Source:
    if certificates.recognises(document):
        return certificates.read(document, name)
    if challenge.recognises(document):
        return challenge.read(document, name, repeated)
    keys = keys_by_role(key for key in document if isinstance(key, str))
    if recipes.recognises(document) and not _is_binary(document, keys):
        return recipes.read(document, name)
    if not keys:
        raise InputError(
            "this JSON holds no code: expected a recipe (P with E and D, or with HX and HZ), "
            "a qldpc-challenge code (n and checks), matrices hx and hz, or a certificate"
            + (f"; {recipes.USE_MATRICES}" if name == "construction" else "")
        )
    matrices = {}
    for role, key in keys.items():
        with naming(key):
            matrices[role] = from_object(document[key], repeated)
    return assemble(name, matrices)
