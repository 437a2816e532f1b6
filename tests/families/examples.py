"""The definitions in examples/, and what their authors publish of them."""

import json
from pathlib import Path

FOLDER = Path(__file__).parents[2] / "examples" / "definitions"
NAMES = sorted(path.stem for path in FOLDER.glob("*.json"))
# The heaviest check and the heaviest row of the basis, from Lee's catalogue.
LIFTED_PRODUCTS = {
    "lp-f2-320-64-10": (9, 10),
    "lp-f2-416-32-12": (9, 13),
    "lp-f4-400-16-20": (9, 24),
    "lp-f4-476-56-12": (10, 14),
    "lp-f4-544-64-14": (9, 16),
    "lp-f4-1088-128-16": (9, 18),
}


def definition(name):
    return json.loads((FOLDER / f"{name}.json").read_text())


def published(name):
    """n, k and perhaps d."""
    return [int(part) for part in name.split("-") if part.isdigit()]
