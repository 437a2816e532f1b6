"""Fills pools with a code's light logicals, from each of the places where they tend to lie."""

import random
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice

from certify.algebra.words import Matrix, Word
from certify.bases.allowance import Allowance
from certify.bases.blocks import block_columns, block_sets
from certify.bases.classes import Classes
from certify.bases.groups import Group, subgroups
from certify.bases.operators import Operators
from certify.bases.pool import LogicalPool
from certify.bases.sampling import Request, SectorSampler
from certify.runtime.stop import Stop

# The allowance of each source of words, in nanoseconds.
PLAIN_SAMPLING = 1e9
_COFACTORS = 3.5e9
_SHEARS = 1e9
_FIXED_WORDS = 3e8

# Short codes show all their light logicals in few rounds. The words kept are about enough to fill a table of orbits.
_ROUNDS_PER_QUBIT = 4
_WORDS_PER_QUBIT = 12
_MOST_WORDS = 4000
# Heavy words take longer to read back than to find.
_MOST_ENTRIES = 600_000
# A cofactor word has (J + 1)! terms, so with more block rows J it is no longer light.
_MOST_BLOCK_ROWS = 4
# With more blocks, only a small part of their sets could be tried.
_MOST_BLOCKS = 14
_MOST_BLOCK_SETS = 500
# The first may come from a group that joins blocks, and the second then holds them apart.
_MOST_PARTITIONS = 2
# A word of a subcode has an image for each shift, so a few rounds meet the lightest. Its images crowd the sample.
_SUBCODE_ROUNDS = 100
_SUBCODE_WORDS = 192
# Over F4 a cofactor word has three scalar multiples, and some other multiples may be lighter.
_COFACTOR_ORBITS = 12


class Gathering:
    """`group` holds the code's symmetries, including any that swap its sectors."""

    def __init__(
        self, operators: Operators, classes: Classes, group: Group, light_checks: Sequence[Matrix], stop: Stop
    ) -> None:
        self._operators, self._light_checks, self._stop = operators, light_checks, stop
        keeps_sectors = group[:, 0] < operators.sectors[0].columns.stop
        self._swaps_sectors = not keeps_sectors.all()
        self.subgroups = subgroups(group[keeps_sectors])
        self.pool = LogicalPool(classes, group)
        """All that were met."""
        # These are also held apart, or lighter words would crowd them out of every table.
        self._cofactors = LogicalPool(classes, group)
        self._sheared = LogicalPool(classes, group)
        """Words on one more block, as the sum of two cofactor words is."""

    def fill(self, samplers: Sequence[SectorSampler], hints: Iterable[Word], limit: int, chance: random.Random) -> None:
        """With words of at most this weight, and the hints that are logicals."""
        n = self._operators.n
        self._cofactors.add(self._operators.commuting_only(hints))
        partitions = list(islice(self._partitions(), _MOST_PARTITIONS))
        most_words = min(_WORDS_PER_QUBIT * n, _MOST_WORDS, _MOST_ENTRIES // (limit + 1))
        plain = Request(_ROUNDS_PER_QUBIT * n, most_words, limit)
        in_subcode = Request(_SUBCODE_ROUNDS, _SUBCODE_WORDS, limit)
        # Where the group swaps the sectors, the words of one stand for both.
        samplers = samplers[:1] if self._swaps_sectors else samplers

        def share(nanoseconds: float) -> Allowance:
            return Allowance(nanoseconds / len(samplers), self._stop)

        for sampler in samplers:
            self.pool.add(sampler.anywhere(plain, share(PLAIN_SAMPLING)))
            supports = partial(_supports, partitions, sampler.rank_share, chance)
            for words in _sample_each(sampler, supports(spare=1), in_subcode, share(_COFACTORS)):
                self._cofactors.add(words, _COFACTOR_ORBITS)
            for words in _sample_each(sampler, supports(spare=2), in_subcode, share(_SHEARS)):
                self._sheared.add(words)
            allowance = share(_FIXED_WORDS)
            for subgroup in self.subgroups[:-1]:
                self.pool.add(sampler.fixed_by(subgroup, in_subcode, allowance))
        self.pool.add(self._cofactors.words() + self._sheared.words())

    def _partitions(self) -> Iterator[list[list[int]]]:
        """Ways to read the qubits as a few block columns."""
        operators, met = self._operators, []
        columns = operators.sectors[0].columns
        for subgroup in self.subgroups[:-1]:
            least_images = subgroup[:, columns].min(axis=0).reshape(operators.n, -1).min(axis=1).tolist()
            if len(set(least_images)) <= 2 * _MOST_BLOCKS:
                blocks = block_columns(least_images, self._light_checks)
                if 2 < len(blocks) <= _MOST_BLOCKS and blocks not in met:
                    met.append(blocks)
                    yield blocks

    def seed_lists(self, subgroup: Group, limit: int, room: int) -> Iterator[list[Word]]:
        """Words of the most promising orbits of the subgroup, lightest first: cofactor words alone, and then a mix."""
        cofactors = list(islice(self._cofactors.seeds(subgroup, limit), room // 3))
        yield cofactors
        seeds = cofactors + list(islice(self._sheared.seeds(subgroup, limit), room // 3))
        seeds += islice(self.pool.seeds(subgroup, limit), room - len(seeds))
        yield sorted(dict.fromkeys(seeds), key=len)


def _supports(
    partitions: Iterable[list[list[int]]], rank_share: float, chance: random.Random, spare: int
) -> list[list[int]]:
    """The qubits of sets of J + `spare` blocks."""
    supports: list[list[int]] = []
    for blocks in partitions:
        if (block_rows := round(rank_share * len(blocks))) <= _MOST_BLOCK_ROWS:
            supports += block_sets(blocks, block_rows + spare, _MOST_BLOCK_SETS, chance)
    return supports


def _sample_each(
    sampler: SectorSampler, supports: Sequence[list[int]], request: Request, allowance: Allowance
) -> Iterator[list[Word]]:
    """The subcodes share half of the allowance equally. The rest pays for reading their words back."""
    share = allowance.left / 2 / max(1, len(supports))
    for qubits in supports:
        yield sampler.on_qubits(qubits, request, allowance.part(share))
