"""The `Hint` of `lean/Certify/Rules/Search.lean`. Lean chooses its own rows, so it has no use for the log."""

from __future__ import annotations

from ...verifier.verify import MAX_IMAGES, MAX_NULL_WORDS, Json, Matrix, Problem, Word, image_of, paced
from ..encoding import Value
from .sums import Span


def search_hint(problem: Problem, proof: Json) -> Value:
    checks = Span(problem.checks)
    rows = Span(problem.rows)
    symmetries = proof["symmetries"]
    return (
        proof["parity"],
        checks.terms_of(range(problem.width)) if proof["parity"] else [],
        [permutation_hint(problem, checks, rows, permutation) for permutation in symmetries],
        proof["derived"],
        proof["surcharges"] or [],
        _orbits(proof["null_words"], symmetries if proof["null_word_images"] else [], MAX_NULL_WORDS),
        _orbits(proof["roots"], symmetries, problem.width + MAX_IMAGES),
    )


def permutation_hint(
    problem: Problem, checks: Span, rows: Span, permutation: Word
) -> tuple[Word, Word, Matrix, Matrix]:
    """It and its inverse, the checks' images as sums of `checks`, and the observables' preimages as sums of `rows`."""
    if len(permutation) != problem.width:
        return list(permutation), [], [], []
    inverse = sorted(range(problem.width), key=permutation.__getitem__)
    return (
        list(permutation),
        inverse,
        [checks.terms_of(image_of(row, permutation)) for row in paced(problem.checks)],
        [rows.terms_of(image_of(row, inverse)) for row in paced(problem.observables)],
    )


def _orbits(words: Matrix, symmetries: Matrix, most: int) -> list[Value]:
    """Each word, with a walk through those of its images that no earlier word has."""
    seen: set[tuple[int, ...]] = set()
    return [(list(word), _walk(tuple(word), symmetries, seen, most)) for word in paced(words)]


def _walk(word: tuple[int, ...], symmetries: Matrix, seen: set[tuple[int, ...]], most: int) -> list[Value]:
    """Depth first. A step says how far to go back along the path, and which symmetry to apply there."""
    seen.add(word)
    steps: list[Value] = []
    path = [(word, enumerate(symmetries))]
    back = 0
    while path:
        parent, untried = path[-1]
        for index, permutation in untried:
            if parent[-1] >= len(permutation):
                continue
            image = image_of(parent, permutation)
            if image not in seen:
                seen.add(image)
                steps.append((back, index))
                path.append((image, enumerate(symmetries)))
                back = 0
                break
        else:
            path.pop()
            back += 1
        if len(seen) > most:
            raise ValueError("a search has too many images")
    return steps
