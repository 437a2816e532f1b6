"""Tells apart the kinds of JSON object that hold a code."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from certify.errors import InputError
from certify.formats import labels, objects, stabilizers
from certify.formats.contents import Contents, NamedMatrices, Paulis, form_of_key, keys_by_role, plain_key, unread_notes
from certify.formats.interpret import interpret
from certify.formats.json_files import certificates, challenge, json_matrices, recipes
from certify.formats.json_files.json_text import Document
from certify.formats.json_files.stated import claims_of
from certify.formats.matrix import BinaryMatrix, Form, Repeated
from certify.formats.source import Source


def _read_pauli_lists(document: Document) -> Contents | None:
    """Lists of Pauli strings, under keys such as `stabilizers`, `x_checks` or `gauge`."""
    lists = [key for key, value in document.items() if isinstance(key, str) and objects.holds_strings(value)]
    used = [
        key
        for key in lists
        if labels.meaning(key) in ("checks", "hx", "hz", "gauge") or plain_key(key) in ("generators", "paulis")
    ]
    strings = [string for key in used for string in document[key]]
    if not objects.holds_paulis(strings):
        return None
    paulis = objects.read_paulis(strings, json_matrices.stated_length(document))
    form: Form | None = "gauge" if any("gauge" in key.lower() for key in used) else None
    return replace(paulis, form=form, notes=(*paulis.notes, *unread_notes(lists, used)), claims=claims_of(document))


def _read_one_matrix(document: Document, repeated: Repeated | None) -> BinaryMatrix | None:
    """Under a key that says what its rows are. The `qec` package calls a symplectic matrix `stabilizer_matrix`."""
    forms: dict[str, Form | None] = {
        key: "symplectic" if key == "stabilizer_matrix" else form_of_key(str(key)) for key in document
    }
    keys = [key for key, form in forms.items() if form and json_matrices.holds_matrix(document[key])]
    if not keys:
        return None
    if len(keys) > 1:
        raise InputError(f"the file holds both {keys[0]} and {keys[1]}: keep one")
    matrices, notes = json_matrices.read_keys(document, keys, repeated)
    return replace(
        matrices[keys[0]], form=forms[keys[0]], notes=(*notes, *matrices[keys[0]].notes), claims=claims_of(document)
    )


def read_document(document: Document, name: str, repeated: Repeated | None) -> Contents:
    if certificates.recognises(document):
        return certificates.read(document, name)
    contents = _read_first_code(document, name, repeated)
    for place, other in _other_codes(document, contents, repeated):
        if not _agree(contents, other):
            raise InputError(f"the file holds a second code, as {place}: keep one")
    return contents


def _other_codes(document: Document, first: Contents, repeated: Repeated | None) -> Iterator[tuple[str, Contents]]:
    """What the readers that come later in `_read_first_code` would make of the same object."""
    if not isinstance(first, Source | NamedMatrices | Paulis):
        return
    if challenge.recognises(document):
        keys = keys_by_role(key for key in document if isinstance(key, str))
        if any(json_matrices.holds_matrix(document[key]) for role, key in keys.items() if role in ("hx", "hz")):
            yield "matrices", json_matrices.read(document, keys, repeated)
        elif recipes.recognises(document):
            with suppress(InputError):  # the parameters of a construction need not be a whole recipe
                yield "a recipe", recipes.read(document, "")
    others = {key: value for key, value in document.items() if not _may_generate_a_group(str(key), value)}
    if not isinstance(first, Paulis) and (paulis := _read_pauli_lists(others)):
        yield "Pauli strings", paulis
    if matrix := _read_one_matrix(others, repeated):
        yield f"a matrix of the form {matrix.form}", matrix


def _may_generate_a_group(key: str, value: object) -> bool:
    """The group that a code is built from has generators too, such as x and y, or permutations."""
    are_paulis = isinstance(value, list) and any(re.fullmatch(r"[-+]?[IXYZ_]{2,}", str(item)) for item in value)
    return plain_key(key) in ("generator", "generators") and not are_paulis


def _agree(first: Contents, second: Contents) -> bool:
    try:
        return stabilizers.have_same_group(interpret(first, "", None).code, interpret(second, "", None).code)
    except InputError:
        return False


def _read_first_code(document: Document, name: str, repeated: Repeated | None) -> Contents:
    if challenge.recognises(document):
        return challenge.read(document, name, repeated)
    if json_matrices.is_csr(document):
        return json_matrices.read_csr(document, repeated)
    keys = keys_by_role(key for key in document if isinstance(key, str))
    # A recipe's HX holds polynomials. One that holds numbers is H_X itself, whatever keys lie beside it.
    checks = document[keys["hx"]] if "hx" in keys else None
    if json_matrices.holds_matrix(checks):
        return json_matrices.read(document, keys, repeated)
    if recipes.recognises(document):
        return recipes.read(document, name)
    if objects.holds_paulis(checks) and (paulis := _read_pauli_lists(document)):
        return paulis
    if not keys:
        if contents := _read_pauli_lists(document) or _read_one_matrix(document, repeated):
            return contents
        raise InputError(
            "this JSON holds no code: expected a recipe (P with E and D, or with HX and HZ), a qldpc-challenge code "
            "(n and checks), matrices hx and hz, Pauli strings under stabilizers, or a certificate"
            + (f"; {recipes.USE_MATRICES}" if name == "construction" else "")
        )
    return json_matrices.read(document, keys, repeated)
