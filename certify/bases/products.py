"""Which orbits of logicals commute with each other, and which form canonical pairs."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from certify.algebra.words import Word
from certify.bases.classes import Classes
from certify.bases.groups import Group
from certify.bases.operators import Operators, Pair
from certify.runtime.stop import Stop

# The table grows with the square of the seeds. Past these bounds, more seeds only dilute the useful ones.
_MOST_SEEDS = 3000
_MOST_NANOSECONDS = 6e8
_MOST_BYTES = 2**27


def table_cost(seeds: int, weight: int, order: int) -> float:
    """Estimated nanoseconds, for seeds of this weight under a group of this order."""
    return seeds * (60_000 + 15 * order * weight + seeds * -(-order // 8) * (2 + weight / 6))


def room_for_seeds(width: int, weight: int, order: int) -> int:
    room = min(_MOST_SEEDS, _MOST_BYTES // (width * -(-order // 8)))
    while table_cost(room, weight, order) > _MOST_NANOSECONDS:
        room = room * 7 // 8
    return room


class OrbitTable:
    """The orbits of some seeds under a group. Sets of them are bit rows, in the order of the seeds.

    Two orbits are *partners* when each commutes with itself, they are equally large, and a word of one anticommutes
    with exactly one class of the other. They then form as many canonical pairs as each has classes.
    """

    def __init__(self, operators: Operators, classes: Classes, group: Group, seeds: Sequence[Word], stop: Stop) -> None:
        self.seeds, self._group = seeds, group
        self._operators, self._classes = operators, classes
        holders, sizes = self._holders(stop)
        self.sizes: list[int] = sizes.tolist()
        self.commuting: list[int] = []
        self.partners: list[int] = []
        # A class of a short orbit is the image under several elements.
        repeats = len(group) // sizes
        isotropic = np.zeros(len(seeds), bool)
        for index, seed in enumerate(seeds):
            if stop.is_set:
                isotropic[:] = False
                break
            odd_images = np.bitwise_xor.reduce(holders[list(operators.opposed(seed))], axis=0)
            counts = np.bitwise_count(odd_images).sum(axis=0, dtype=np.int16)
            isotropic[index] = counts[index] == 0
            self.commuting.append(_bits(counts == 0))
            self.partners.append(_bits((counts == repeats) & (sizes == sizes[index])))
        self.usable = _bits(isotropic)
        """The orbits that commute with themselves. There are none if the table was stopped."""

    def _holders(self, stop: Stop) -> tuple[NDArray[np.uint8], NDArray[np.int16]]:
        """By column, byte and seed, a bit for each element that moves the seed there. Also the orbits' sizes."""
        order = len(self._group)
        holders = np.zeros((self._operators.width, -(-order // 8), len(self.seeds)), np.uint8)
        sizes = np.ones(len(self.seeds), np.int16)
        elements = np.arange(order)[:, None]
        places, masks = elements // 8, (1 << elements % 8).astype(np.uint8)
        for index, seed in enumerate(self.seeds):
            if stop.is_set:
                break
            images = self._group[:, seed]
            np.bitwise_or.at(holders[:, :, index], (images, places), masks)
            tags = self._classes.tags(images)
            sizes[index] = order // np.count_nonzero(tags == tags[0])
        return holders, sizes

    def pairs(self, first: int, second: int) -> list[Pair]:
        """The canonical pairs that two partners form."""
        opposed = set(self._operators.opposed(self.seeds[first]))
        images = self._classes.orbit(self.seeds[second], self._group)
        partner = next(word for word in images if len(opposed.intersection(word)) % 2)
        # Both orbits are listed by the same elements, since whatever keeps one class keeps its only partner.
        orbits = (self._classes.orbit(word, self._group) for word in (self.seeds[first], partner))
        return list(zip(*orbits, strict=True))


def _bits(flags: NDArray[np.bool_]) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")
