"""A family of candidates: J and L, with an array M and coefficients that are either fixed or drawn for each batch."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from certify import catalog
from certify.construction.coefficients import check_coefficients, find_partitions
from certify.construction.entries import find_key, read_array, read_list, read_pair
from certify.construction.pair_partitions import check_shifts
from certify.construction.recipe import Partitions, Recipe
from certify.errors import InputError
from certify.formats.json_files import json_text
from certify.formats.load import load_source
from certify.formats.summary import log_notes
from certify.formats.text import MAX_TEXT_BYTES, decode_text

DEFAULT_FAMILY = "pp-448-112-18"
GENERATED = "random"
MAX_ROWS = 5
MAX_WIDTH = 16

FamilyLike = str | os.PathLike[str] | Recipe | Mapping[str, Any]


@dataclass(frozen=True)
class Family:
    rows: int
    width: int
    partitions: Partitions | None = None
    coefficients: tuple[tuple[int, ...], ...] | None = None
    """epsilon above delta."""

    def __post_init__(self) -> None:
        if not 2 <= self.rows <= MAX_ROWS:
            raise InputError(f"J is {self.rows}; the search supports 2 to {MAX_ROWS}")
        if self.width % 2 or not 2 * self.rows < self.width <= MAX_WIDTH:
            raise InputError(f"L is {self.width}; it must be even, above 2J = {2 * self.rows} and at most {MAX_WIDTH}")


def load_family(family: FamilyLike) -> Family:
    """The M and coefficients of a recipe, by itself, by file or by catalog name; or of an object with the key `M`."""
    if isinstance(family, Recipe):
        return _of_recipe(family)
    if isinstance(family, Mapping):
        return _of_document(family) if _is_bare(family) else _of_recipe(_recipe_in(family))
    if family not in catalog.names() and (document := _bare_document(Path(family))) is not None:
        return _of_document(document)
    return _of_recipe(_recipe_in(family))


def _recipe_in(family: FamilyLike) -> Recipe | None:
    source = load_source(family)
    log_notes(source)
    return source.recipe


def _is_bare(document: Mapping[str, Any]) -> bool:
    return find_key(document, "M") is not None and all(find_key(document, key) is None for key in ("E", "D", "HX"))


def _bare_document(path: Path) -> Mapping[str, Any] | None:
    """A file that holds M and no exponents. The readers of codes explain what is wrong with any other."""
    try:
        if not path.is_file() or path.stat().st_size > MAX_TEXT_BYTES:
            return None
        document = json_text.parse(decode_text(path.read_bytes()))
    except (OSError, InputError):
        return None
    return document if _is_bare(document) else None


def _of_document(document: Mapping[str, Any]) -> Family:
    partitions = read_array(find_key(document, "M"), "M", partial(read_list, read_entry=read_pair))
    family = Family(len(partitions), 2 * len(partitions[0][0]), partitions)
    # Zero exponents meet every shift condition, so the checks of recipes find only the faults of what was given.
    zeros, ones = ([[value] * family.width] * family.rows for value in (0, 1))
    given = {key: array for key in ("epsilon", "delta") if (array := find_key(document, key)) is not None}
    if len(given) == 1:
        raise InputError(f"the family has {next(iter(given))} alone: give both epsilon and delta, or neither")
    keys = {"P": 1, "field": 4, "E": zeros, "D": zeros, "M": partitions, "epsilon": ones, "delta": ones}
    recipe = Recipe.from_json(keys | given)
    check_shifts(recipe, partitions)
    check_coefficients(recipe, partitions)
    return _of_recipe(recipe) if given else family


def _of_recipe(recipe: Recipe | None) -> Family:
    partitions = None if recipe is None else find_partitions(recipe)
    if recipe is None or partitions is None or recipe.field != 4 or len(recipe.hx) != len(recipe.hz):
        raise InputError(
            "a family needs an array M, or a pair-partition recipe over F4 with as many X as Z block rows; "
            f"`{GENERATED}` generates arrays M"
        )
    coefficients = tuple(tuple(entry[0][0] for entry in row) for row in (*recipe.hx, *recipe.hz))
    return Family(len(recipe.hx), recipe.width, partitions, coefficients)
