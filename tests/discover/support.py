import numpy as np

from certify import catalog
from certify.construction.recipe import Recipe


def arrays(name):
    """P, E above D, and epsilon above delta."""
    data = catalog.load(name).to_json()
    return data["P"], np.array(data["E"] + data["D"]), np.array(data["epsilon"] + data["delta"])


def recipe_of(size, shifts, coefficients, partitions=None):
    (e, d), (epsilon, delta) = np.split(shifts, 2), np.split(coefficients, 2)
    return Recipe.from_json(
        {"P": size, "field": 4, "E": e, "D": d, "epsilon": epsilon, "delta": delta, "M": partitions}
    )


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}
