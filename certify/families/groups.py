"""A finite group from permutations that generate it, and sums of its elements.

As in GAP and SymPy, `x*y` applies x first. The elements are numbered from the identity, breadth first along the
generators in the order of their names, since the keys of a JSON object have none.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from certify.construction.entries import as_plain, read_integer, read_list, shown
from certify.errors import InputError
from certify.families.polynomial_text import TermReader, terms_of

Moves = dict[int, int]
"""A permutation, as the images of the points that it moves."""

MAX_ORDER = 65_536
MAX_TABLE = 1 << 25
"""Of the order times the number of points, and of the order times the number of generators."""
IDENTITY = 0
_NAME = re.compile("[A-Za-z][0-9]*")
_CYCLES = re.compile(r"(?:\([\s,]*+(?:[0-9]{1,9}(?![0-9])[\s,]*+)*+\)\s*+)++")


def read_permutation(given: Any, name: str) -> Moves:
    """Cycles, as text or as lists; or the images of 0, 1, … or of 1, 2, …; or a SymPy `Permutation`."""
    given = as_plain(getattr(given, "array_form", given))
    if isinstance(given, str) and _CYCLES.fullmatch(given.strip()):
        return _from_cycles(_written_cycles(given, name), name)
    if not isinstance(given, list | tuple):
        raise InputError(f'{name} must be a permutation, such as "(1,2,3)(4,5)" or [1, 2, 0], not {shown(given)}')
    if given and isinstance(given[0], list | tuple):
        return _from_cycles(read_list(given, name, lambda cycle, place: read_list(cycle, place, read_integer)), name)
    images = read_list(given, name, read_integer)
    # Sage means a cycle by a tuple, and itertools means the images.
    if isinstance(given, tuple) and images[1:]:
        raise InputError(f"{name} is the tuple {shown(given)}: put a cycle in quotes, or the images in a list")
    first = 0 if 0 in images else 1
    if missing := set(range(first, first + len(images))).difference(images):
        raise InputError(f"{name} lists the images of {len(images)} points, but {min(missing)} is not among them")
    return {point: image for point, image in enumerate(images, first) if point != image}


def _written_cycles(text: str, name: str) -> list[list[int]]:
    cycles = [re.findall("[0-9]+", cycle) for cycle in text.split(")")]
    # Beside a cycle with separators, (12) is a fixed point, as SymPy prints it.
    if all(len(cycle) <= 1 for cycle in cycles) and re.search("[0-9]{2}", text):
        raise InputError(f"{name} has {shown(text)}, which moves nothing: put commas between points, as in (1,2,3)")
    return [[*map(int, cycle)] for cycle in cycles]


def _from_cycles(cycles: Iterable[Iterable[int]], name: str) -> Moves:
    steps = [pair for cycle in map(list, cycles) for pair in zip(cycle, cycle[1:] + cycle[:1], strict=True)]
    if repeated := [point for point, count in Counter(point for point, _ in steps).items() if count > 1]:
        raise InputError(f"{name} has the point {repeated[0]} twice; its cycles must be disjoint")
    return {point: image for point, image in steps if point != image}


class PermutationGroup:
    def __init__(self, generators: Any) -> None:
        """`generators` maps names to permutations. If it only lists them, elements are given as permutations too."""
        is_named = isinstance(generators, Mapping)
        moves = _named_generators(generators) if is_named else dict(enumerate(_listed_generators(generators)))
        self._places = {point: place for place, point in enumerate(sorted(set().union(*moves.values())))}
        if len(moves) * len(self._places) > MAX_TABLE:
            raise InputError(f"group has {len(moves):,} generators on {len(self._places):,} points, which is too many")
        arrays = [self._array(each) for each in moves.values()]
        self._numbers: dict[bytes, int] = {}
        self._elements = self._enumerate(arrays)
        self.order = len(self._elements)
        self._named = {str(name): self._number(array) for name, array in zip(moves, arrays, strict=True) if is_named}
        known = f"the generators are {', '.join(self._named)}" if self._named else "the generators have no names"
        self._reader = TermReader(self._named, f"{known}, and 1 is the identity", "1, x*y^2 or (1,2,3)")

    def _array(self, moves: Moves) -> NDArray[np.int32]:
        images = np.arange(len(self._places), dtype=np.int32)
        images[[self._places[point] for point in moves]] = [self._places[image] for image in moves.values()]
        return images

    def _enumerate(self, generators: list[NDArray[np.int32]]) -> NDArray[np.int32]:
        room = min(MAX_ORDER, MAX_TABLE // max(len(self._places), len(generators), 1))
        elements = [self._array({})]
        self._numbers[elements[0].tobytes()] = IDENTITY
        for element in elements:
            for generator in generators:
                product = generator[element]
                if self._numbers.setdefault(product.tobytes(), len(elements)) == len(elements):
                    elements.append(product)
            if len(elements) > room:
                raise InputError(f"group has more than {room:,} elements, the limit on {len(self._places):,} points")
        return np.array(elements)

    def _number(self, images: NDArray[Any]) -> int:
        return self._numbers[images.tobytes()]

    def product(self, first: int, second: int) -> int:
        return self._number(self._elements[second][self._elements[first]])

    def inverse(self, element: int) -> int:
        return self._number(np.argsort(self._elements[element]).astype(np.int32))

    def power(self, element: int, exponent: int) -> int:
        result = IDENTITY
        for bit in f"{exponent % self.order:b}":
            result = self.product(self.product(result, result), element if bit == "1" else IDENTITY)
        return result

    def sandwiched(self, left: int, right: int) -> list[int]:
        """left·h·right, for each element h in turn."""
        return list(map(self._number, self._elements[right][self._elements[:, self._elements[left]]]))

    def read_sum(self, given: Any, name: str) -> tuple[int, ...]:
        """An element of F2[G]: text such as `1 + x*y^2`, or a list of terms, which may be permutations."""
        given = as_plain(given)
        if isinstance(given, list | tuple):
            terms = [(term, f"{name}[{index}]") for index, term in enumerate(given)]
        elif given is None or str(given).strip() == "0":
            terms = []
        else:
            terms = [(term, name) for term in ([given] if hasattr(given, "array_form") else terms_of(str(given)))]
        spellings: dict[int, Any] = {}
        for term, place in terms:
            element = self._read_element(term, place)
            # Far likelier a slip than a wish for the two to cancel.
            if element in spellings:
                raise InputError(
                    f"in {name}, {shown(spellings[element])} and {shown(term)} are one element, and cancel"
                )
            spellings[element] = term
        return tuple(spellings)

    def _read_element(self, given: Any, name: str) -> int:
        if isinstance(given, str) and not _CYCLES.fullmatch(given.strip()):
            element = IDENTITY
            for generator, exponent in self._reader.factors(given, name):
                element = self.product(element, self.power(self._named[generator], exponent))
            return element
        moves = read_permutation(given, name)
        if not moves.keys() <= self._places.keys() or (key := self._array(moves).tobytes()) not in self._numbers:
            raise InputError(f"{name} has the permutation {shown(given)}, which is not in the group")
        return self._numbers[key]


def _read_generator(given: Any, name: str) -> Moves:
    moves, images = read_permutation(given, name), as_plain(given)
    if not moves and isinstance(images, list) and images[1:]:
        raise InputError(
            f"{name} is {shown(images)}, which as a list of images moves nothing: "
            'write a cycle as "(1,2,3)", and the identity as "()"'
        )
    return moves


def _named_generators(generators: Mapping[Any, Any]) -> dict[Any, Moves]:
    for name in generators:
        if not _NAME.fullmatch(str(name)):
            raise InputError(f"group names a generator {shown(name)}; a name is one letter, perhaps with a number")
    return {name: _read_generator(generators[name], f"group[{name}]") for name in sorted(generators, key=str)}


def _listed_generators(generators: Any) -> tuple[Moves, ...]:
    if not isinstance(listed := as_plain(getattr(generators, "generators", generators)), list | tuple):
        raise InputError(f'group must give generators, as in {{"x": "(1,2,3)", "y": "(1,2)"}}, not {shown(listed)}')
    return read_list(listed, "group", _read_generator)
