"""Named codes. Each is one JSON file in `entries/`: a `description`, and a recipe's keys or a `bicycle` object.

No entry holds a distance, and nothing reads one from a name. `distances.json` serves `certify list` alone; the tests
hold each of its values to a certificate.
"""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from certify.errors import InputError

if TYPE_CHECKING:
    from certify.codes.css import CSSCode
    from certify.construction.recipe import Recipe

_FOLDER = Path(__file__).parent
_ENTRIES = _FOLDER / "entries"


def names() -> list[str]:
    """Every name, with the numbers in them ordered by value."""
    found = (path.name.removesuffix(".json") for path in _ENTRIES.iterdir() if path.name.endswith(".json"))
    return sorted(found, key=lambda name: re.sub(r"\d+", lambda number: number[0].zfill(9), name))


def describe(name: str) -> str:
    """One line on what the code is and whose it is."""
    return str(_entry(name)["description"])


def listed_distances() -> dict[str, int]:
    distances: dict[str, int] = json.loads((_FOLDER / "distances.json").read_bytes())
    return distances


def load(name: str) -> Recipe | CSSCode:
    from certify.construction.recipe import Recipe
    from certify.families.bicycle import bicycle_code

    entry = _entry(name)
    if bicycle := entry.get("bicycle"):
        return bicycle_code(bicycle["orders"][0], bicycle["orders"][1], bicycle["A"], bicycle["B"])
    return Recipe.from_json(entry)


def _entry(name: str) -> Any:
    if name not in names():
        from difflib import get_close_matches

        close = get_close_matches(name, names(), n=1)
        hint = f"did you mean {close[0]}?" if close else "`certify list` shows the names"
        raise InputError(f"the catalog has no code named {name!r}; {hint}")
    return json.loads((_ENTRIES / f"{name}.json").read_text(encoding="utf-8"))
