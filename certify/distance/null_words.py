"""Null words of weight 3 and 4, found by hashing the sums of pairs of columns.

In a circuit's error model many faults are sums of two or three others. A lightest logical holds at most half of a null
word, so each one that is known prunes the search.
"""

import numpy as np
from numpy.typing import NDArray

from certify.algebra.words import Matrix
from certify.distance.tuning import DEFAULT_TUNING, Tuning
from certify.light_words.tags import random_tags
from certify.problem import Problem

Words = NDArray[np.int64]
Tags = NDArray[np.uint64]


def find_null_words(problem: Problem, tuning: Tuning = DEFAULT_TUNING) -> Matrix:
    """All of those whose columns pair up within checks, in order. A weight with too many of them is left out."""
    if sum(len(row) * (len(row) - 1) // 2 for row in problem.checks) > tuning.most_pairs_for_null_words:
        return ()
    tags = _column_tags(problem)
    pairs = _pairs_in_checks(problem)
    sums = tags[pairs[:, 0]] ^ tags[pairs[:, 1]]
    order = np.argsort(sums, kind="stable")
    pairs, sums = pairs[order], sums[order]
    words: list[list[int]] = []
    for found in (_triples(tags, pairs, sums), _quadruples(pairs, sums, tuning.most_null_words)):
        distinct = _distinct_words(found)
        if len(words) + len(distinct) <= tuning.most_null_words:
            words += distinct.tolist()
    return tuple(map(tuple, words))


def _column_tags(problem: Problem) -> Tags:
    """A random projection of each column, so that a set of columns is a null word when its tags add up to zero."""
    rows = problem.checks + problem.observables
    tags = np.zeros(problem.width, np.uint64)
    for row, tag in zip(rows, random_tags(len(rows)), strict=True):
        tags[list(row)] ^= np.uint64(tag)
    return tags


def _pairs_in_checks(problem: Problem) -> Words:
    keys = [np.zeros(0, np.int64)]
    places = {weight: np.triu_indices(weight, 1) for weight in set(map(len, problem.checks))}
    for row in problem.checks:
        columns = np.array(row, np.int64)
        first, second = places[len(row)]
        keys.append(columns[first] * problem.width + columns[second])
    ordered = np.sort(np.concatenate(keys))
    return np.stack(np.divmod(ordered[np.diff(ordered, prepend=-1) > 0], problem.width), axis=1)


def _triples(tags: Tags, pairs: Words, sums: Tags) -> Words:
    """Pairs that add up to a column."""
    by_tag = np.argsort(tags, kind="stable")
    third = by_tag[np.minimum(np.searchsorted(tags[by_tag], sums), len(tags) - 1)]
    matches = tags[third] == sums
    return np.column_stack([pairs[matches], third[matches]])


def _quadruples(pairs: Words, sums: Tags, most: int) -> Words:
    """Two pairs with one sum. The sums are sorted, so such pairs lie a short way apart."""
    found = [np.zeros((0, 4), np.int64)]
    places = np.arange(len(sums))
    gap = count = 0
    while len(places):
        gap += 1
        places = places[places + gap < len(sums)]
        places = places[sums[places] == sums[places + gap]]
        found.append(np.hstack([pairs[places], pairs[places + gap]]))
        # A word is met at most three times, once for each way to halve it.
        if (count := count + len(places)) > 3 * most:
            return found[0]
    return np.vstack(found)


def _distinct_words(words: Words) -> Words:
    words = np.sort(words, axis=1)
    words = words[(np.diff(words, axis=1) > 0).all(axis=1)]
    words = words[np.lexsort(words.T[::-1])]
    return words[np.diff(words, axis=0, prepend=-1).any(axis=1)]
