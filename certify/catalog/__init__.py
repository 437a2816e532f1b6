"""Named codes. Each is one JSON file in `entries/`: a `description`, and a recipe's keys or a `bicycle` object.

A name is only a name: no entry holds a distance, and nothing reads one from a name.
"""

from __future__ import annotations

import difflib
import json
import re
from importlib.resources import files
from typing import TYPE_CHECKING, Any

from certify.errors import InputError

if TYPE_CHECKING:
    from certify.codes.css import CSSCode
    from certify.construction.recipe import Recipe

_ENTRIES = files(__name__) / "entries"


def names() -> list[str]:
    """Every name, with the numbers in them ordered by value."""
    found = (path.name.removesuffix(".json") for path in _ENTRIES.iterdir() if path.name.endswith(".json"))
    return sorted(found, key=lambda name: re.sub(r"\d+", lambda number: number[0].zfill(9), name))


def describe(name: str) -> str:
    """One line on what the code is and whose it is."""
    return str(_entry(name)["description"])


def load(name: str) -> Recipe | CSSCode:
    from certify.catalog.bicycle import bivariate_bicycle
    from certify.construction.recipe import Recipe

    entry = _entry(name)
    if bicycle := entry.get("bicycle"):
        return bivariate_bicycle(bicycle["orders"], bicycle["A"], bicycle["B"])
    return Recipe.from_json(entry)


def _entry(name: str) -> Any:
    if name not in names():
        close = difflib.get_close_matches(name, names(), n=1)
        hint = f"did you mean {close[0]}?" if close else "`certify list` shows the names"
        raise InputError(f"the catalog has no code named {name!r}; {hint}")
    return json.loads((_ENTRIES / f"{name}.json").read_text(encoding="utf-8"))
