"""The Search rule, in the form of each version of the format."""

from typing import Any

from certify.algebra.words import Matrix, Word
from certify.distance.search.method import SearchProof
from certify.distance.symmetry.permutations import Permutation, image


def write_search(proof: SearchProof, version: int) -> dict[str, Any]:
    plan = proof.plan
    written: dict[str, Any] = {
        "rule": "search",
        "parity": plan.parity,
        "symmetries": plan.symmetries,
        "derived": plan.check_sums,
    }
    if version < 3:
        written["overlap"] = plan.cap_sums
    else:
        caps = plan.caps(proof.problem)
        representatives = _one_of_each_orbit(caps, plan.symmetries) if plan.symmetries else None
        written["null_words"] = caps if representatives is None else representatives
        written["null_word_images"] = representatives is not None
    written["roots"] = plan.roots
    if version == 2:
        written["surcharges"] = list(plan.surcharges or bytes(proof.problem.width))
    elif version > 2:
        written["surcharges"] = list(plan.surcharges) or None
    return written


def _one_of_each_orbit(words: Matrix, generators: tuple[Permutation, ...]) -> list[Word] | None:
    """None unless the words are whole orbits: a log is valid only under exactly the caps that it was written with."""
    unseen, known = set(words), frozenset(words)
    representatives = []
    for word in words:
        if word not in unseen:
            continue
        representatives.append(word)
        unseen.remove(word)
        orbit = [word]
        for member in orbit:
            for moved in (image(generator, member) for generator in generators):
                if moved not in known:
                    return None
                if moved in unseen:
                    unseen.remove(moved)
                    orbit.append(moved)
    return representatives
