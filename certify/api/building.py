"""The functions that build a code, or give its matrices. docs/construction.md has each family's conventions."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from certify.algebra.words import to_dense
from certify.api.arguments import source_of
from certify.codes.classical import ClassicalCode
from certify.codes.css import CSSCode
from certify.codes.error_model import ErrorModel
from certify.codes.stabilizer import StabilizerCode
from certify.codes.subsystem import SubsystemCode
from certify.construction import build
from certify.errors import InputError
from certify.families.affine import affine_code
from certify.families.bicycle import bicycle_code
from certify.families.group_codes import group_product, lifted_code, two_block_code
from certify.families.halving import halved_code
from certify.families.lifted_product import circulant_product
from certify.families.shift_tables import classical_code
from certify.prover.kinds.css_basis import choose_basis
from certify.runtime.stop import Stop


def bicycle(l: int, m: int, a: Any, b: Any) -> CSSCode:  # noqa: E741 (the name in every paper)
    """The bivariate bicycle code H_X = [A | B], H_Z = [Bᵀ | Aᵀ], with xˡ = yᵐ = 1.

    A polynomial is text such as "x^3+y+y^2", a SymPy expression, or a list of the exponents (i, j) of its terms xⁱyʲ.
    """
    return bicycle_code(l, m, a, b)


def lifted_product(
    a: Any,
    b: Any = None,
    *,
    size: int | None = None,
    field: int | None = None,
    group: Any = None,
    pivots: Any = None,
    rows: str | None = None,
) -> CSSCode:
    """H_X = [A ⊗ I, I ⊗ B*] and H_Z = [I ⊗ B, A* ⊗ I], where B is A unless it is given.

    The entries are polynomials modulo x^`size` − 1, or else sums of elements of `group`. With polynomials, the code's
    `basis` comes from the cofactors of A and B.
    """
    if (size is None) == (group is None):
        raise InputError("give either size, the side of a circulant, or group")
    if group is None:
        return circulant_product(size, a, b, field, pivots, rows)
    if field not in (None, 2) or pivots is not None or rows is not None:
        raise InputError("a product over a group is binary, and takes no field, pivots or rows")
    return group_product(group, a, b)


def two_block(group: Any, a: Any, b: Any) -> CSSCode:
    """H_X = [A | B] and H_Z = [Bᵀ | Aᵀ], where `a` multiplies the group on the left and `b` on the right.

    `group` names its generators, as in {"x": "(1,2,3)", "y": "(1,2)"}, and `a` and `b` are sums such as "1 + x*y".
    """
    return two_block_code(group, a, b)


def group_lift(group: Any, hx: Any, hz: Any) -> CSSCode:
    """The code of two arrays of sums of group elements. An entry multiplies on the left, unless it is {"right": …}."""
    return lifted_code(group, hx, hz)


def affine(size: int, ax: Any, bx: Any, az: Any, bz: Any) -> CSSCode:
    """The code of two arrays of permutations u ↦ a·u + b modulo `size`, given by their slopes and their offsets."""
    return affine_code(size, ax, bx, az, bz)


def halve(code: Any, pairing: Any) -> StabilizerCode:
    """The symplectic halving of a CSS code, along a pairing of its qubits that exchanges the X and the Z checks.

    `pairing` lists the pairs, or the partner of each qubit. Each pair becomes one qubit.
    """
    return halved_code(source_of(code, None, None, None).css_code("halving"), pairing)


def quasi_cyclic(size: int, shifts: Any) -> ClassicalCode:
    """The classical code whose parity checks are circulants with these shifts. -1 and None are blocks of zeros."""
    return classical_code(size, shifts)


def read_code(
    code: Any, hz: Any = None, *, form: str | None = None, repeated: str | None = None
) -> CSSCode | StabilizerCode | SubsystemCode | ClassicalCode:
    """The code object of a name, a file, a definition's `dict`, or anything else that `prove` takes but a circuit."""
    source = source_of(code, hz, form, repeated)
    if isinstance(source.code, ErrorModel):
        raise InputError(f"{source.name} is a circuit, and no code")
    return source.code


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
