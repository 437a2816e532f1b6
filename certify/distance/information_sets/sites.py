"""Groups the columns of a problem into sites, of which a lightest logical takes at most one column each."""

from functools import cached_property

from certify.algebra import gf2
from certify.algebra.words import Matrix, Word
from certify.problem import Problem


def group_columns(problem: Problem) -> Matrix:
    """Null words of three adjacent columns are sites, if most sites are such. Any other column is a site alone."""
    columns, first = problem.columns, 0
    groups: list[Word] = []
    while first < problem.width:
        rows = columns[first : first + 3]
        size = 3 if len(rows) == 3 and set(rows[0]).symmetric_difference(rows[1]) == set(rows[2]) else 1
        groups.append(tuple(range(first, first + size)))
        first += size
    if 2 * sum(len(group) == 1 for group in groups) < len(groups):
        return tuple(groups)
    return tuple((column,) for column in range(problem.width))


class Sites:
    """The *symbols* of a site are its distinct nonzero columns: three that add up to zero, or one, or none."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.groups = group_columns(problem)
        self.count = len(self.groups)
        self.largest = max(map(len, self.groups))

    @cached_property
    def check_space(self) -> gf2.Echelon:
        return gf2.Echelon(map(gf2.to_bits, self.problem.checks))

    @cached_property
    def symbols(self) -> list[Word]:
        """For each site, a column for each of its symbols."""
        columns = self.problem.columns
        distinct = ({columns[column]: column for column in group} for group in self.groups)
        return [tuple(column for rows, column in each.items() if rows) for each in distinct]

    @cached_property
    def live(self) -> list[int]:
        """The sites on which some word that passes the checks has a symbol."""
        return [site for site in range(self.count) if any(row not in self.check_space for row in self._readers(site))]

    def dimension(self, site: int) -> int:
        return len(self.symbols[site]).bit_length()

    def _readers(self, site: int) -> list[int]:
        """Rows that meet a word evenly exactly when it has no symbol on the site."""
        symbols = self.symbols[site]
        if len(symbols) == 3:
            return [gf2.to_bits(symbols[:2]), gf2.to_bits(symbols[1:])]
        return [gf2.to_bits(column for column in self.groups[site] if self.problem.columns[column])]
