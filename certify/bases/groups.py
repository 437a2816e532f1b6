"""A code's symmetry group with its elements listed, and the subgroups that a basis may be made to keep."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from certify.distance.symmetry.permutations import Permutation

Group = NDArray[np.int32]
"""A row for each element, the identity first."""

# Each word of the pool is moved by every element, and all the elements are held in memory.
_MOST_ELEMENTS = 1024
_MOST_ENTRIES = 2**22
# Subgroups of one order and with the same cycles are mostly conjugate, and then give the same bases.
_SUBGROUPS_OF_A_KIND = 2


def list_group(generators: Sequence[Permutation], width: int) -> Group:
    """The group of the generators, leaving out each one that would make it too large."""
    most = min(_MOST_ELEMENTS, _MOST_ENTRIES // width)
    group, taken = trivial_group(width), trivial_group(width)
    for generator in generators:
        more = np.vstack([taken, np.array(generator, np.int32)])
        if (larger := _closure(more, most)) is not None:
            group, taken = larger, more
    return group


def trivial_group(width: int) -> Group:
    return np.arange(width, dtype=np.int32)[None]


def _closure(generators: Group, most: int) -> Group | None:
    """None if it has more than `most` elements."""
    elements = [np.arange(generators.shape[1], dtype=np.int32)]
    seen = {elements[0].tobytes()}
    for element in elements:
        for product in generators[:, element]:
            if (key := product.tobytes()) not in seen:
                if len(elements) >= most:
                    return None
                seen.add(key)
                elements.append(product.copy())
    return np.array(elements)


def subgroups(group: Group) -> list[Group]:
    """The whole group and some cyclic subgroups of each order, largest first. The trivial group is the last."""
    place = {element.tobytes(): index for index, element in enumerate(group)}
    found: list[Group] = []
    generators_met: set[int] = set()
    kinds: Counter[tuple[int, ...]] = Counter()
    for index, element in enumerate(group):
        if index in generators_met:
            continue
        powers, power = [0], element
        while exponent := place[power.tobytes()]:
            powers.append(exponent)
            power = element[power]
        generators_met.update(member for i, member in enumerate(powers) if np.gcd(i, len(powers)) == 1)
        kind = tuple((group[powers] == group[0]).sum(axis=1).tolist())
        kinds[kind] += 1
        if kinds[kind] <= _SUBGROUPS_OF_A_KIND:
            found.append(group[powers])
    if all(len(subgroup) < len(group) for subgroup in found):
        found.append(group)
    return sorted(found, key=len, reverse=True)


def cosets(group: Group, subgroup: Group) -> NDArray[np.intp]:
    """Rows of indices into the group. The elements of a row move a word into one orbit of the subgroup."""
    uncovered = {element.tobytes(): index for index, element in enumerate(group)}
    rows = []
    for element in group:
        if element.tobytes() in uncovered:
            rows.append([uncovered.pop(product.tobytes()) for product in subgroup[:, element]])
    return np.array(rows)
