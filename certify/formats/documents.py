"""Tells apart the kinds of JSON object that hold a code."""

from certify.errors import InputError
from certify.formats import certificates, challenge, recipes
from certify.formats.arrays import from_object
from certify.formats.assemble import assemble, keys_by_role
from certify.formats.json_text import Document
from certify.formats.matrix import Repeated, naming
from certify.formats.source import Source


def read_document(document: Document, name: str, repeated: Repeated | None) -> Source:
    if certificates.recognises(document):
        return certificates.read(document, name)
    if challenge.recognises(document):
        return challenge.read(document, name, repeated)
    if recipes.recognises(document):
        return recipes.read(document, name)
    keys = keys_by_role(key for key in document if isinstance(key, str))
    if not keys:
        raise InputError(
            "this JSON holds no code: expected a recipe (P with E and D, or with HX and HZ), "
            "a qldpc-challenge code (n and checks), matrices hx and hz, or a certificate"
        )
    matrices = {}
    for role, key in keys.items():
        with naming(key):
            matrices[role] = from_object(document[key], repeated)
    return assemble(name, matrices)
