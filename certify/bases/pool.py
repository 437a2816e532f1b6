"""A store of light logicals: the lightest word met in each orbit of classes."""

from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np

from certify.algebra import gf2
from certify.algebra.words import Word
from certify.bases.classes import Classes
from certify.bases.groups import Group, coset_representatives

# Images of words are made in batches with about this many entries, to bound the memory.
_BATCH_ENTRIES = 2**20


class LogicalPool:
    def __init__(self, classes: Classes, group: Group) -> None:
        self._classes, self._group = classes, group
        self._lightest: dict[int, Word] = {}

    def __len__(self) -> int:
        return len(self._lightest)

    def add(self, words: Iterable[Word]) -> None:
        """The words must commute with the stabilizers. Those that are stabilizers are passed over."""
        for weight, same_weight in groupby(sorted(filter(None, words), key=len), len):
            waiting, size = list(same_weight), 1 + _BATCH_ENTRIES // (weight * len(self._group))
            for start in range(0, len(waiting), size):
                batch = waiting[start : start + size]
                names = self._classes.tags(self._group[:, np.array(batch)]).min(axis=0).tolist()
                for name, word in zip(names, batch, strict=True):
                    if name and (name not in self._lightest or weight < len(self._lightest[name])):
                        self._lightest[name] = word

    def words(self) -> list[Word]:
        """One of each orbit, lightest first."""
        return sorted(self._lightest.values(), key=len)

    def seeds(self, subgroup: Group, most_weight: int) -> Iterator[Word]:
        """One word of each orbit of the subgroup, lightest first."""
        movers = coset_representatives(self._group, subgroup)
        for word in self.words():
            if len(word) > most_weight:
                return
            if len(movers) == 1:
                yield word
                continue
            images = np.sort(movers[:, word], axis=1)
            names = self._classes.tags(subgroup[:, images]).min(axis=0)
            yield from map(tuple, images[np.unique(names, return_index=True)[1]].tolist())

    def spanning(self) -> list[Word]:
        """A lightest set of images that spans the same classes as all of them, lightest first."""
        span = gf2.Echelon()
        chosen: list[Word] = []
        for word in self.words():
            if span.rank == self._classes.dimension:
                break
            chosen += self._classes.extend_span(span, word, self._group)
        return chosen
