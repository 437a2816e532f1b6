"""The functions that build a code, or give its matrices."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from certify.api.arguments import source_of
from certify.catalog.bicycle import Bicycle
from certify.codes.css import CSSCode
from certify.construction import build
from certify.errors import InputError
from certify.formats.matrices.arrays import to_dense
from certify.prover.kinds.css_basis import choose_basis
from certify.runtime.stop import Stop


def bicycle(l: int, m: int, a: Any, b: Any) -> CSSCode:  # noqa: E741 (the name in every paper)
    """The bivariate bicycle code H_X = [A | B], H_Z = [Bᵀ | Aᵀ], with xˡ = yᵐ = 1.

    A polynomial is text such as "x^3+y+y^2", or a list of the exponents (i, j) of its terms xⁱyʲ.
    """
    return Bicycle.read(l, m, a, b).code()


def construct(recipe: Any) -> build.Construction:
    """Runs the paper's four stages on a recipe: a catalog name, a path, or the `dict` of its JSON."""
    source = source_of(recipe, None, None, None)
    if source.recipe is None:
        raise InputError(f"{source.name} is given by its matrices, and has no recipe to construct it from")
    return build.construct(source.recipe)


def matrices(
    code: Any, hz: Any = None, *, form: str | None = None, repeated: str | None = None
) -> dict[str, NDArray[np.uint8]]:
    """`HX`, `HZ`, `LX` and `LZ` as dense arrays, for a CSS code. The basis is the one that `prove` certifies."""
    source = source_of(code, hz, form, repeated)
    css = source.css_code("`matrices`")
    basis = choose_basis(source, False, Stop()).basis
    rows = {"HX": css.hx, "HZ": css.hz, "LX": basis.lx, "LZ": basis.lz}
    return {name: to_dense(matrix, css.n) for name, matrix in rows.items()}
