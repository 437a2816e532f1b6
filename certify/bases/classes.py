"""Tells logicals apart up to stabilizers. A logical's class is the list of its products with the rows of a basis."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from certify.algebra import gf2
from certify.algebra.words import Word
from certify.bases.groups import Group
from certify.bases.operators import Operators, Pair, rows_of
from certify.distance.derived import signature_by
from certify.light_words.tags import column_tags, random_tags


class Classes:
    def __init__(self, operators: Operators, basis: Sequence[Pair]) -> None:
        opposed = tuple(operators.opposed(row) for row in rows_of(basis))
        self.dimension = len(opposed)
        self.column_tags = np.array(column_tags(opposed, operators.width, random_tags(len(opposed))), np.uint64)
        """Their sum over a word is a hash of its class, and is zero for a stabilizer."""
        self.vector = signature_by(opposed, operators.width)
        """Gives the class of a word, a bit for each row of the basis."""

    def tags(self, words: NDArray[np.int32]) -> NDArray[np.uint64]:
        """Of the words along the last axis."""
        return np.asarray(np.bitwise_xor.reduce(self.column_tags[words], axis=-1))

    def orbit(self, word: Word, group: Group) -> list[Word]:
        """One image of the word in each class of its orbit."""
        images = np.sort(group[:, word], axis=1)
        firsts = np.sort(np.unique(self.tags(images), return_index=True)[1])
        return list(map(tuple, images[firsts].tolist()))

    def lightest_spanning(self, words: Iterable[Word]) -> list[Word]:
        """Independent words with the same span of classes, lightest first."""
        span = gf2.Echelon()
        return [word for word in sorted(words, key=len) if span.add(self.vector(word))]
