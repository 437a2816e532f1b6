"""Orders of the sites round a circle, and the symmetries that turn them."""

import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations

from certify.algebra import gf2
from certify.algebra.words import Word
from certify.distance.information_sets.sites import Sites
from certify.distance.symmetry.permutations import Permutation, compose, image, random_product
from certify.distance.tuning import DEFAULT_TUNING, Tuning


@dataclass(frozen=True)
class SiteOrder:
    cycle: tuple[int, ...]
    spare: tuple[int, ...]
    starts: int
    rotation: Permutation | None = None
    """A symmetry that moves each site of the cycle on by `starts` places."""


def shuffled_order(sites: Sites, seed: int = 0) -> SiteOrder:
    cycle = random.Random(seed).sample(sites.live, len(sites.live))
    return SiteOrder(tuple(cycle), _others(sites, cycle), len(cycle))


def order_turned_by(
    sites: Sites, symmetry: Permutation, seed: int = 0, tuning: Tuning = DEFAULT_TUNING
) -> SiteOrder | None:
    """Interleaves the longest orbits of a symmetry. None if it breaks up sites, or leaves too many out."""
    site_of = {sites.groups[site]: site for site in sites.live}
    if any(image(symmetry, group) not in site_of for group in site_of):
        return None
    moved = {site: site_of[image(symmetry, group)] for group, site in site_of.items()}
    orbits, seen = [], set()
    for site in random.Random(seed).sample(sites.live, len(sites.live)):
        if site not in seen:
            orbit = [site]
            while moved[orbit[-1]] != site:
                orbit.append(moved[orbit[-1]])
            orbits.append(orbit)
            seen.update(orbit)
    length = max(map(len, orbits))
    longest = [orbit for orbit in orbits if len(orbit) == length]
    cycle = [orbit[place] for place in range(length) for orbit in longest]
    if length == 1 or len(cycle) < tuning.least_share_rotated * len(sites.live):
        return None
    return SiteOrder(tuple(cycle), _others(sites, cycle), len(longest), symmetry)


def some_elements(generators: Sequence[Permutation], width: int, tuning: Tuning) -> Iterator[Permutation]:
    chance = random.Random(0)
    yield from generators
    for _ in range(tuning.random_symmetries if len(generators) > 1 else 0):
        yield compose(random_product(generators, width, chance), random_product(generators, width, chance))


def hidden_shift(sites: Sites, tuning: Tuning) -> Permutation | None:
    """The shift of highest order that is a symmetry. Dense checks hide such a shift from the Tanner graph."""
    problem = sites.problem
    with_observables = gf2.Echelon([*sites.check_space.rows.values(), *map(gf2.to_bits, problem.observables)])

    def keeps(shift: Sequence[int], rows: Iterable[Sequence[int]], space: gf2.Echelon) -> bool:
        return all(gf2.to_bits(map(shift.__getitem__, row)) in space for row in rows)

    checks = sorted(problem.checks, key=len, reverse=True)
    for shift in _shifts(sites, tuning):
        if keeps(shift, checks, sites.check_space) and keeps(shift, problem.observables, with_observables):
            return tuple(shift)
    return None


def _shifts(sites: Sites, tuning: Tuning) -> Iterator[list[int]]:
    """Of blocks that lie side by side, or interleaved. Where an orbit wraps round, a site's columns may be permuted."""
    live = [sites.groups[site] for site in sites.live if len(sites.groups[site]) == sites.largest]
    lengths = range(len(live), len(live) - tuning.most_added_sites - 1, -1)
    for order in range(len(live), 2, -1):
        for length in (length for length in lengths if length >= order and length % order == 0):
            blocks = length // order
            layouts = [[live[block * order : (block + 1) * order] for block in range(blocks)]]
            if blocks > 1:
                layouts.append([live[block:length:blocks] for block in range(blocks)])
            for orbits in layouts:
                for twist in permutations(range(sites.largest)):
                    yield _shift_of(orbits, twist, sites.problem.width)


def _shift_of(orbits: Iterable[Sequence[Word]], twist: Sequence[int], width: int) -> list[int]:
    shift = list(range(width))
    for orbit in orbits:
        for group, following in zip(orbit, [*orbit[1:], [orbit[0][offset] for offset in twist]], strict=True):
            shift[group[0] : group[-1] + 1] = following
    return shift


def _others(sites: Sites, cycle: Iterable[int]) -> tuple[int, ...]:
    return tuple(sorted(set(range(sites.count)).difference(cycle)))
