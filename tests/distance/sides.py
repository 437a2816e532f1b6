"""The solver's parts, set up for one side of a CSS code."""

from certify.codes.basis import canonical_basis
from certify.codes.reductions import side_problem
from certify.distance.light_rows import derive_rows
from certify.distance.search.planning import Planner
from certify.distance.symmetry.finder import RowSpace, find_symmetry
from certify.prover.kinds.css import OPTIONS


def problem_of(code, side="x"):
    return side_problem(code, canonical_basis(code), side)


def symmetry_of(code, seconds=None, stop=None, derived=False):
    hx, hz = (RowSpace(rows, derive_rows(rows, code.n) if derived else ()) for rows in (code.hx, code.hz))
    return find_symmetry(code.n, hx, hz, seconds, stop)


def planner_of(code):
    check_sums, null_sums = (derive_rows(rows, code.n) for rows in (code.hz, code.hx))
    return Planner(problem_of(code), check_sums, null_sums, symmetry_of(code, derived=True).generators, options=OPTIONS)
