"""Definitions: JSON objects whose `kind` names a family of codes, and whose other keys are its published numbers."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from importlib import import_module
from typing import Any, NamedTuple

from certify.construction.recipe import Recipe
from certify.errors import InputError
from certify.formats.json_files import recipes
from certify.formats.json_files.json_text import Document, is_list, unquoted
from certify.formats.labels import names_logicals
from certify.formats.matrix import naming
from certify.formats.source import Source
from certify.formats.text import excerpt, listing


class Signature(NamedTuple):
    """One way to define a code of some kind. The builder takes the keys' values in order, with None for absent ones."""

    builder: str
    """A function in `certify.families`, which is imported only when a file asks for it."""
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    as_written: tuple[str, ...] = ()
    """The keys whose text is no number in quotes, since "1" is a polynomial."""

    @property
    def keys(self) -> tuple[str, ...]:
        return self.required + self.optional


_WORD_KEYS = ("rows", "fold", "representative")
_AB = ("A", "B")
_MITTEN = ("a0", "a1", "b0", "b1")
# The first required key tells the signatures of one kind apart.
KINDS: dict[str, tuple[Signature, ...]] = {
    "lifted_product": (
        Signature("lifted_product.circulant_product", ("P", "A"), ("B", "field", "pivots", "rows"), _AB),
        Signature("group_codes.group_product", ("group", "A"), ("B",), _AB),
    ),
    "two_block": (Signature("group_codes.two_block_code", ("group", *_AB), (), _AB),),
    "group_lift": (Signature("group_codes.lifted_code", ("group", "HX", "HZ"), (), ("HX", "HZ")),),
    "mitten": (Signature("group_codes.mitten_code", ("group", *_MITTEN), (), _MITTEN),),
    "affine": (Signature("affine.affine_code", ("P", "aX", "bX", "aZ", "bZ")),),
    "halved": (
        Signature("halving.halved_array", ("P", "E", "sigma", "B", "fold"), ("representative",)),
        Signature("halving.halved_code", ("parent", "pairing")),
    ),
    "reversing_pair_partition": (Signature("reversing.reversing_recipe", ("P", "E"), ("C", "field", "rows")),),
    "classical_quasi_cyclic": (Signature("shift_tables.classical_code", ("P", "E")),),
    "bicycle": (Signature("bicycle.bicycle_code", ("l", "m", *_AB), (), _AB),),
}
# Keys that would make another code of a definition: words for a change, and symbols such as C, a2 or aX.
_NAMES_A_CHANGE = re.compile("twist|punctur|shorten|relat(ion|or)|modulus|coefficient|epsilon|delta|pairing", re.I)
_SYMBOL = re.compile("(?![nkd])[A-Za-z]_?[0-9XZ]?")


def _stated_kind(document: Document) -> str:
    stated = next((value for key, value in document.items() if str(key).strip().lower() == "kind"), None)
    return re.sub(r"[\s-]+", "_", stated.strip().lower()) if isinstance(stated, str) else ""


def kind_of(document: Document) -> str | None:
    return kind if (kind := _stated_kind(document)) in KINDS else None


def advice_on_kind(document: Document) -> str:
    """For an object that could not be read, and that names no known kind."""
    from difflib import get_close_matches

    def fits(signature: Signature) -> bool:
        # A faulty recipe has P and E too, and an A that is no matrix.
        is_telling = len(signature.required) > 2 or ("A" in signature.required and _is_matrix(document.get("A")))
        return is_telling and set(signature.required) <= document.keys()

    likely = get_close_matches(_stated_kind(document), KINDS, n=1)
    likely = likely or [kind for kind, signatures in KINDS.items() if any(map(fits, signatures))]
    return f'; if this is a definition, it needs a key such as "kind": "{likely[0]}"' if likely else ""


def _is_matrix(value: object) -> bool:
    return is_list(value) and any(map(is_list, value))


def _spellings(document: Document, kind: str) -> dict[str, str]:
    """The document's own spelling of each key of this kind that it has."""
    wanted = {key.lower(): key for signature in KINDS[kind] for key in signature.keys}
    found: dict[str, str] = {}
    for spelling, value in document.items():
        key = wanted.get(str(spelling).strip().replace("_", "").lower())
        # Beside P, the number p is an error rate.
        is_another_number = key in document and spelling != key and isinstance(value, int | float)
        if key and value is not None and not is_another_number and found.setdefault(key, spelling) != spelling:
            raise InputError(f"the definition gives {key} twice, as {excerpt(found[key])} and as {excerpt(spelling)}")
    return found


def is_complete(document: Document, kind: str) -> bool:
    return any(set(signature.required) <= _spellings(document, kind).keys() for signature in KINDS[kind])


def without_definition(document: Document, kind: str) -> dict[str, Any]:
    """All but the keys that define the code. A recipe among the rest would share P and the field."""
    spellings = _spellings(document, kind)
    is_begun = any(signature.required[0] in spellings for signature in KINDS[kind])
    own = {spelling for key, spelling in spellings.items() if is_begun and key not in ("P", "field")}
    return {key: value for key, value in document.items() if key not in own}


def read(document: Document, kind: str, name: str, load: Callable[[Any], Source]) -> tuple[Source, dict[str, Any]]:
    """The code, and the keys that are left. `load` reads the parent of a halved code."""
    spellings = _spellings(document, kind)
    signature = _signature_for(kind, spellings)
    taken = {spelling for key, spelling in spellings.items() if key in signature.keys}
    left = {key: value for key, value in document.items() if key not in taken and not _is_caption(key, value)}
    values = {key: document[spellings[key]] if key in spellings else None for key in signature.keys}
    values = {key: value if key in signature.as_written else unquoted(value) for key, value in values.items()}
    for key in _WORD_KEYS:
        if isinstance(word := values.get(key), str):
            values[key] = word.strip().lower()
    if "field" in values:
        values["field"] = recipes.field_order(values["field"])
    if "B" in signature.optional and values["B"] is None:
        _check_no_second_factor(left)
    with naming("parent"):
        parent = load(values["parent"]) if "parent" in values else None
    if parent is not None:
        values["parent"] = parent.code
    module, function = signature.builder.split(".")
    built = getattr(import_module(f"certify.families.{module}"), function)(*values.values())
    source = recipes.source_of(built, name) if isinstance(built, Recipe) else Source.of_code(name, built)
    if parent is not None:
        source = replace(source, notes=parent.notes, warnings=parent.warnings)
    return replace(source, warnings=(*source.warnings, *_doubts(left, kind))), left


def _doubts(left: dict[str, Any], kind: str) -> Iterator[str]:
    def may_define(key: str, value: object) -> bool:
        is_array_or_sum = is_list(value) or (isinstance(value, str) and "+" in value)
        is_symbol = bool(_SYMBOL.fullmatch(key)) and not names_logicals(key)
        return (is_symbol and is_array_or_sum) or (bool(_NAMES_A_CHANGE.search(key)) and value is not None)

    if suspects := [key for key, value in left.items() if may_define(str(key).strip(), value)]:
        yield f"the kind {kind} takes no {listing(suspects)}; if that is a part of the definition, this is another code"


def _is_caption(key: object, value: object) -> bool:
    texts = value.values() if isinstance(value, dict) else [value]
    return str(key).strip().lower() in ("kind", "source") and all(isinstance(text, str) for text in texts)


def _signature_for(kind: str, present: dict[str, str]) -> Signature:
    signatures = KINDS[kind]
    needs = ", or else ".join(", ".join(signature.required) for signature in signatures)
    started = [signature for signature in signatures if signature.required[0] in present]
    if len(started) > 1:
        first, second = (signature.required[0] for signature in started)
        raise InputError(f"the definition has both {first} and {second}, but the kind {kind} needs {needs}")
    signature = (
        started[0] if started else min(signatures, key=lambda signature: len(set(signature.required) - present.keys()))
    )
    if missing := [key for key in signature.required if key not in present]:
        raise InputError(f"the definition has no {missing[0]}; the kind {kind} needs {needs}")
    return signature


def _check_no_second_factor(left: dict[str, Any]) -> None:
    """Without B, A is both factors. So a matrix under another name must not be passed over."""
    if str(left.get("second_factor", "")).strip() == "A":
        del left["second_factor"]
    matrices = (key for key, value in left.items() if _is_matrix(value))
    if suspects := [*matrices, *(key for key in left if "factor" in str(key).lower())]:
        raise InputError(f"{listing(suspects)} may be a second factor: call that B, or else remove it")
