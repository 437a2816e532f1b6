"""A store of light logicals: the lightest word met in each orbit of classes."""

import math
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from certify.algebra import gf2
from certify.algebra.words import Word
from certify.bases.classes import Classes
from certify.bases.groups import Group, cosets
from certify.bases.operators import Pair, rows_of
from certify.runtime.stop import Stop


class LogicalPool:
    def __init__(self, classes: Classes, group: Group) -> None:
        self._classes, self._group = classes, group
        self._moved_tags = classes.column_tags[np.ascontiguousarray(group.T)]
        self._lightest: dict[int, Word] = {}
        """An orbit is known by its least tag."""

    def _image_tags(self, word: Word) -> NDArray[np.uint64]:
        return np.asarray(np.bitwise_xor.reduce(self._moved_tags[list(word)], axis=0))

    def add(self, words: Iterable[Word], most_orbits: float = math.inf) -> None:
        """The words of the first so many orbits. They must commute with the stabilizers, which are passed over."""
        names = set()
        for word in words:
            if name := int(self._image_tags(word).min()):
                names.add(name)
                if len(names) > most_orbits:
                    return
                if name not in self._lightest or len(word) < len(self._lightest[name]):
                    self._lightest[name] = word

    def words(self) -> list[Word]:
        """One of each orbit, lightest first."""
        return sorted(self._lightest.values(), key=len)

    def seeds(self, subgroup: Group, most_weight: int) -> Iterator[Word]:
        """One word of each orbit of the subgroup, lightest first."""
        rows = cosets(self._group, subgroup)
        for word in self.words():
            if len(word) > most_weight:
                return
            if len(rows) == 1:
                yield word
                continue
            distinct = np.unique(self._image_tags(word)[rows].min(axis=1), return_index=True)[1]
            yield from map(tuple, np.sort(self._group[rows[distinct, :1], word], axis=1).tolist())

    def spanning(self, basis: Iterable[Pair], stop: Stop) -> list[Word]:
        """A lightest set that spans all classes, of the images of these words and the rows of a basis."""
        classes, span = self._classes, gf2.Echelon()
        chosen: list[Word] = []
        for word in self.words():
            if span.rank == classes.dimension or stop.is_set:
                break
            # The group keeps the span, so a word that is in it has all its images there.
            if classes.vector(word) not in span:
                chosen += [image for image in classes.orbit(word, self._group) if span.add(classes.vector(image))]
        return classes.lightest_spanning([*chosen, *rows_of(basis)])
