"""Symmetries of a coloured Tanner graph, from igraph's BLISS. It runs in a child process, as `bliss_child`.

BLISS needs a generator, each as long as the graph, for every interchangeable part. So columns that lie in the same rows
are merged first, and each connected component is solved apart and matched to its copies by a canonical form.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain

import igraph

from certify.algebra.words import Matrix, Word, transpose
from certify.distance.symmetry.permutations import GraphSymmetries, Permutation, few_generators

# log2 of a group's order bounds the number of its generators. Past this many entries in them, it is left unused.
_MAX_GENERATOR_ENTRIES = 25_000_000
# The balls that tell vertices apart are as wide as this many steps allow.
_MAX_INVARIANT_STEPS = 50_000_000


@dataclass(frozen=True)
class _Shape:
    """A connected graph on merged columns."""

    sizes: tuple[int, ...]
    first: Matrix
    second: Matrix

    @cached_property
    def graph(self) -> igraph.Graph:
        rows = self.first + self.second
        edges = [(column, vertex) for vertex, row in enumerate(rows, len(self.sizes)) for column in row]
        return igraph.Graph(len(self.sizes) + len(rows), edges)

    @cached_property
    def _ball_sizes(self) -> list[int]:
        """On a regular graph BLISS must try every vertex as the image of the first, unless these tell them apart."""
        edges = self.graph.ecount()
        branching = sum(degree * (degree - 1) for degree in self.graph.degree()) / max(1, 2 * edges)
        radius = max(r for r in range(1, 5) if r == 1 or edges * branching ** (r - 1) <= _MAX_INVARIANT_STEPS)
        return list(self.graph.neighborhood_size(order=radius))

    def colours(self, exchanged: bool = False) -> list[int]:
        roles = (
            [size + 1 for size in self.sizes] + [int(exchanged)] * len(self.first) + [1 - exchanged] * len(self.second)
        )
        kinds = list(zip(roles, self._ball_sizes, strict=True))
        numbers = {kind: number for number, kind in enumerate(sorted(set(kinds)))}
        return [numbers[kind] for kind in kinds]


def tanner_symmetries(n: int, first: Matrix, second: Matrix) -> GraphSymmetries:
    """Permutations that keep both sets of rows, and one that swaps them. Rows must be distinct and nonzero."""
    twins: defaultdict[Word, list[int]] = defaultdict(list)
    for column, rows in enumerate(transpose(first + second, n)):
        twins[rows].append(column)
    copies: defaultdict[_Shape, list[list[list[int]]]] = defaultdict(list)
    canonical = cache(_canonical)
    components = _components(twins, len(first), len(first) + len(second))
    for shape, members in components:
        form, order = canonical(shape) if len(components) > 1 else (shape, range(len(members)))
        copies[form].append([members[index] for index in order])

    # Moves of disjoint sets of columns share one permutation, which has the same orbits as they have together.
    layers: defaultdict[int, list[int]] = defaultdict(lambda: list(range(n)))
    for members_of_twin in twins.values():
        _send(layers[-2], [members_of_twin], [members_of_twin[1:] + members_of_twin[:1]])
    for shape, alike in copies.items():
        for source, target in zip(alike, alike[1:] + alike[:1], strict=True):
            _send(layers[-1], source, target)
        for layer, generator in enumerate(_automorphisms(shape)):
            _send(layers[layer], alike[0], [alike[0][index] for index in generator])
    generators = few_generators(map(tuple, layers.values()), n)

    if sorted(map(len, first)) != sorted(map(len, second)):
        return generators, None
    exchange = list(range(n))
    forms = {canonical(shape)[0]: shape for shape in copies}
    for shape, alike in copies.items():
        form, order = canonical(shape, exchanged=True)
        if form not in forms or len(copies[forms[form]]) != len(alike):
            return generators, None
        for source, target in zip(alike, copies[forms[form]], strict=True):
            _send(exchange, [source[i] for i in order], [target[i] for i in canonical(forms[form])[1]])
    return generators, tuple(exchange)


def _send(permutation: list[int], sources: Sequence[list[int]], targets: Sequence[list[int]]) -> None:
    for source, target in zip(chain.from_iterable(sources), chain.from_iterable(targets), strict=True):
        permutation[source] = target


def _components(twins: dict[Word, list[int]], first_rows: int, all_rows: int) -> list[tuple[_Shape, list[list[int]]]]:
    """Each connected component, with the columns that each of its merged columns stands for."""
    members = list(twins.values())
    rows = transpose(tuple(twins), all_rows)
    edges = [(column, vertex) for vertex, row in enumerate(rows, len(members)) for column in row]
    membership = igraph.Graph(len(members) + all_rows, edges).connected_components().membership
    columns: defaultdict[int, list[list[int]]] = defaultdict(list)
    local = []
    for column, alike in enumerate(members):
        local.append(len(columns[membership[column]]))
        columns[membership[column]].append(alike)
    checks: defaultdict[tuple[int, bool], list[Word]] = defaultdict(list)
    for index, row in enumerate(rows):
        checks[membership[row[0]], index < first_rows].append(tuple(local[column] for column in row))
    return [
        (_Shape(tuple(map(len, alike)), tuple(sorted(checks[part, True])), tuple(sorted(checks[part, False]))), alike)
        for part, alike in columns.items()
    ]


def _canonical(shape: _Shape, exchanged: bool = False) -> tuple[_Shape, Sequence[int]]:
    """A form that isomorphic shapes share, and for each of its columns the column of `shape` that it came from."""
    graph, colours = shape.graph, shape.colours(exchanged)
    graph.vs["origin"] = range(graph.vcount())
    # Following the vertices through both calls does not rely on which way igraph's permutations point.
    origins = graph.permute_vertices(graph.canonical_permutation(color=colours)).vs["origin"]
    order = [vertex for vertex in origins if vertex < len(shape.sizes)]
    place = {column: index for index, column in enumerate(order)}
    first, second = (
        tuple(sorted(tuple(sorted(place[q] for q in row)) for row in rows)) for rows in (shape.first, shape.second)
    )
    sizes = tuple(shape.sizes[column] for column in order)
    return (_Shape(sizes, second, first) if exchanged else _Shape(sizes, first, second)), order


def _automorphisms(shape: _Shape) -> list[Permutation]:
    graph, colours = shape.graph, shape.colours()
    size = graph.vcount()
    if size * size > _MAX_GENERATOR_ENTRIES:
        order: int = graph.count_automorphisms(color=colours)
        if order == 1 or order.bit_length() * size > _MAX_GENERATOR_ENTRIES:
            return []
    columns = len(shape.sizes)
    return few_generators(
        (tuple(generator[:columns]) for generator in graph.automorphism_group(color=colours)), columns
    )
