"""Recipes, in our own keys or in those of the `construction.json` files that Okada and Kasai publish.

- `HX_polynomial` and `HZ_polynomial` are HX and HZ, with entries {"exponent": coefficient}. They win over all else.
- `exponent_blocks` holds HX and HZ over F2, with entries that list exponents.
- `coefficient_arrays`, when it refers to the paper, stands for the paper's epsilon and delta.
- `nonunit_X_columns`, `nonunit_Z_columns` and `nonunit_coefficient` give coefficients that are 1 in all other columns.
- `N` is P, `A_blocks` and the like are the column sets, and `_ARRAYS` has the other names. Their basis is not read.
"""

import json
import re
from dataclasses import replace
from typing import Any

from certify import catalog
from certify.construction.expansion import expand_checks
from certify.construction.recipe import Recipe
from certify.errors import InputError
from certify.formats.json_files.json_text import Document, lookup, unquoted, whole_number
from certify.formats.matrix import BinaryMatrix
from certify.formats.source import Source
from certify.formats.text import excerpt, listing
from certify.formats.values import holds_numbers

_ARRAY = (list, tuple)
_NUMBER = (int, str)
_PAPER_CODE = "pp-320-80-14"
_REFERS_TO_PAPER = re.compile(r"(?<!not )\b(?:in|of|from|see) the paper\b", re.IGNORECASE)
_ARRAYS = {
    "E": ("E", "Hx_shifts"),
    "D": ("D", "Hz_shifts"),
    "epsilon": ("epsilon", "CX", "ε"),
    "delta": ("delta", "CZ", "δ"),
    "HX": ("HX", "H_X"),
    "HZ": ("HZ", "H_Z"),
    "M": ("M", "matching"),
}
USE_MATRICES = "if a matrices.npz came with it, give that file"


def recognises(document: Document) -> bool:
    """By any key that a file of plain binary matrices would not have."""
    keys = ("E", "D", "Hx_shifts", "HX_polynomial", "HZ_polynomial", "A_blocks")
    return (
        isinstance(lookup(document, "P", kind=_NUMBER), _NUMBER)
        or ("P" in document and document["P"] is None)
        or lookup(document, *keys, kind=_ARRAY) is not None
        or lookup(document, "exponent_blocks", "specialization", kind=dict) is not None
    )


def field_order(stated: object) -> object:
    spelled = re.fullmatch(r"\s*(?:GF|F)?_?\(?(\d)\)?\s*", stated, re.IGNORECASE) if isinstance(stated, str) else None
    return int(spelled[1]) if spelled else stated


def _rewrite_entries(matrix: object, name: str, exponent_lists: bool = False) -> list[list[Any]]:
    """Entries `{"exponent": coefficient}`, or lists of exponents, as lists of `[coefficient, exponent]`."""
    if not isinstance(matrix, _ARRAY) or not all(isinstance(row, _ARRAY) for row in matrix):
        raise InputError(f"{name} must be a list of rows, each a list of polynomials")

    def terms(entry: object, place: str) -> object:
        if exponent_lists and isinstance(entry, _ARRAY):
            return [[1, exponent] for exponent in entry]
        if not isinstance(entry, dict):
            return entry
        for exponent in entry:
            if whole_number(exponent) is None:
                raise InputError(f"{place} has the exponent {excerpt(exponent)}, which is no whole number")
        return [[coefficient, whole_number(exponent)] for exponent, coefficient in entry.items()]

    return [[terms(entry, f"{name}[{i}][{j}]") for j, entry in enumerate(row)] for i, row in enumerate(matrix)]


def _marked_coefficients(document: Document, side: str, exponents: object) -> list[list[object]] | None:
    """All 1, but for `nonunit_coefficient` in one listed column of each row."""
    columns, value = lookup(document, f"nonunit_{side}_columns"), lookup(document, "nonunit_coefficient")
    if columns is None or value is None or not isinstance(exponents, list):
        return None
    if not isinstance(columns, list) or len(columns) != len(exponents):
        raise InputError(f"nonunit_{side}_columns must name one column for each block row")
    rows = [row if isinstance(row, list) else [] for row in exponents]
    return [[value if j == marked else 1 for j in range(len(row))] for row, marked in zip(rows, columns, strict=True)]


def _checks(document: Document) -> dict[str, Any]:
    """The most explicit form wins: in the authors' files, E, D, CX and CZ can predate a rescaling of the columns."""
    polynomials = {key: lookup(document, f"{key}_polynomial") for key in ("HX", "HZ")}
    if any(matrix is not None for matrix in polynomials.values()):
        return {key: _rewrite_entries(matrix, f"{key}_polynomial") for key, matrix in polynomials.items()}
    if isinstance(blocks := lookup(document, "exponent_blocks"), dict):
        exponents = lookup(blocks, "exponents")
        return {"P": lookup(blocks, "P"), "field": 2} | {
            key: _rewrite_entries(lookup(exponents, key), f"exponents.{key}", exponent_lists=True)
            for key in ("HX", "HZ")
        }
    found = {key: lookup(document, *spellings, kind=_ARRAY) for key, spellings in _ARRAYS.items()}
    for key, side, exponents in (("epsilon", "X", found["E"]), ("delta", "Z", found["D"])):
        if found[key] is None:
            found[key] = _marked_coefficients(document, side, exponents)
    for key in ("HX", "HZ"):
        if found[key] is not None:
            found[key] = _rewrite_entries(found[key], key)
    return found


def _paper_coefficients(keys: dict[str, Any], document: Document) -> dict[str, Any]:
    """For a file that has only exponents. They are used only if the file refers to the paper for them."""
    paper = catalog.load(_PAPER_CODE)
    known = paper.to_json() if isinstance(paper, Recipe) else {}
    offer = {key: known[key] for key in ("epsilon", "delta")}
    try:
        expand_checks(Recipe.from_json({key: keys[key] for key in ("P", "E", "D")} | offer))
    except InputError:
        advice = (
            'If the array is plain binary, which is another code with half the qubits, add "field": 2. '
            "The paper's coefficients do not fit these exponents; they are"
        )
    else:
        if _REFERS_TO_PAPER.search(str(lookup(document, "coefficient_arrays", "coefficients"))):
            return offer
        advice = "The paper's coefficients fit these exponents; to use them, add"
    raise InputError(
        "the recipe has exponents but no coefficients (epsilon and delta, or CX and CZ). "
        f"{advice} {json.dumps(offer)[1:-1]}"
    )


def _recipe(document: Document) -> tuple[Recipe, tuple[str, ...]]:
    """The recipe, and notes on how it was read."""
    keys: dict[str, Any] = {
        "P": lookup(document, "P", kind=_NUMBER),
        "field": field_order(lookup(document, "field")),
    }
    if keys["P"] is None and lookup(document, "Hx_shifts") is not None:
        keys["P"] = lookup(document, "N")
    keys |= _checks(document)
    for key in "ABI":
        keys[key] = lookup(document, key, f"{key}_blocks", kind=_ARRAY)
        if keys[key] is None:
            keys[key] = lookup(lookup(document, "canonical"), key, kind=_ARRAY)
    keys = {key: unquoted(value) for key, value in keys.items() if value is not None}
    if not keys.keys() & {"E", "D", "HX", "HZ"}:
        raise InputError(f"the recipe has no check matrices: it needs E and D, or HX and HZ; {USE_MATRICES}")
    if "P" not in keys and "P" in document and document["P"] is None:
        raise InputError("P is null, so the file describes a family and no one code: set P to the size of a circulant")
    has_only_exponents = keys.keys() >= {"P", "E", "D"} and not keys.keys() & {"epsilon", "delta"}
    if has_only_exponents and str(document.get("kind")).strip().lower() == "cpm":
        # Circulant permutation matrices are binary.
        keys.setdefault("field", 2)
    if has_only_exponents and keys.get("field", 4) == 4:
        note = "the file has no coefficients and refers to the paper, so those of Okada and Kasai were used"
        return Recipe.from_json(keys | _paper_coefficients(keys, document)), (note,)
    return Recipe.from_json(keys), ()


def holds_classical_shifts(document: Document) -> bool:
    others = ("D", "HX", "HZ", "HX_polynomial", "epsilon", "CX")
    has_one_table = lookup(document, "E", kind=_ARRAY) is not None and lookup(document, *others, kind=_ARRAY) is None
    return has_one_table and field_order(lookup(document, "field")) in (2, None)


def read_classical_shifts(document: Document) -> BinaryMatrix:
    """The matrix of circulants that the table E stands for. As in a recipe, but for -1, which is a block of zeros."""
    # Most inputs are no such table, and need not load the families.
    from certify.families.shift_tables import classical_code

    size, table = whole_number(lookup(document, "P")), unquoted(lookup(document, "E"))
    if size is None or size < 1:
        raise InputError("a table of shifts needs P, the size of a circulant")
    arrays = (key for key, value in document.items() if holds_numbers(value) or holds_numbers([value]))
    if others := [key for key in arrays if key.strip().upper() != "E" and document.get(key)]:
        raise InputError(
            f"a table of shifts alone is a classical code, but {listing(others)} may make this one a part of another: "
            "remove them, or give that code's checks"
        )
    code = classical_code(size, table)
    return BinaryMatrix(code.checks or (), code.n)


def source_of(recipe: Recipe, name: str) -> Source:
    return Source(name, expand_checks(recipe), recipe)


def read(document: Document, name: str) -> Source:
    recipe, notes = _recipe(document)
    return replace(source_of(recipe, name), notes=notes)
