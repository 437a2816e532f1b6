"""Writes a tree of proofs, as docs/format.md defines it. A new rule is added here."""

from collections.abc import Iterable, Iterator
from typing import Any

from certify.algebra.words import Matrix, Word
from certify.distance.cycles import CycleProof
from certify.distance.disjoint_forms import DisjointFormsProof
from certify.distance.information_sets.method import InformationSetsProof
from certify.distance.method import Proof, TrivialProof
from certify.distance.projection.project import ProjectProof
from certify.distance.projection.split import SplitProof
from certify.distance.projection.widen import WidenProof
from certify.distance.search.method import SearchProof
from certify.distance.solver import ExchangeProof
from certify.distance.symmetry.permutations import Permutation, images, orbit_numbers
from certify.distance.trellis.method import TrellisProof

# The first version that has every kind. The next one adds claims, and the Widen rule.
GENERAL_VERSION = 3
NEWEST_VERSION = 4
HIGHEST_SURCHARGE_OF_VERSION_2 = 255
MOST_ROWS_OF_VERSION_2 = 1 << 18


def write_proof(proof: Proof, version: int) -> dict[str, Any]:
    match proof:
        case TrivialProof():
            return {"rule": "trivial"}
        case CycleProof():
            return {"rule": "cycle"}
        case DisjointFormsProof():
            return {"rule": "disjoint_forms", "forms": proof.forms}
        case TrellisProof():
            return {"rule": "trellis", "order": proof.order}
        case ExchangeProof():
            return {"rule": "exchange", "permutation": proof.permutation}
        case InformationSetsProof():
            return _write_information_sets(proof)
        case SearchProof():
            return _write_search(proof, version)
        case ProjectProof():
            return {"rule": "project", "checks": proof.checks, "proof": write_proof(proof.inner, version)}
        case WidenProof():
            return {"rule": "widen", "observables": proof.observables, "proof": write_proof(proof.inner, version)}
        case SplitProof():
            parts = [
                {"observables": sums, "lower": inner.lower, "proof": write_proof(inner, version)}
                for sums, inner in proof.parts
            ]
            return {"rule": "split", "parts": parts}
    raise TypeError(f"no writer for {type(proof).__name__}")


def searches_in(proof: Proof) -> Iterator[SearchProof]:
    """In the order of their logs."""
    return (each for each in _rules_in(proof) if isinstance(each, SearchProof))


def _rules_in(proof: Proof) -> Iterator[Proof]:
    yield proof
    if isinstance(proof, ProjectProof | WidenProof):
        yield from _rules_in(proof.inner)
    elif isinstance(proof, SplitProof):
        for _, inner in proof.parts:
            yield from _rules_in(inner)


def oldest_version(proofs: Iterable[Proof]) -> int:
    """Of the format, so that older verifiers read what they can. Only a CSS code fits one before the general."""
    return max((_oldest_version(rule) for proof in proofs for rule in _rules_in(proof)), default=1)


def _oldest_version(proof: Proof) -> int:
    if isinstance(proof, SearchProof):
        return _oldest_version_of_search(proof)
    if isinstance(proof, WidenProof):
        return NEWEST_VERSION
    return 1 if isinstance(proof, TrivialProof | CycleProof | ExchangeProof) else GENERAL_VERSION


def _oldest_version_of_search(proof: SearchProof) -> int:
    plan, problem = proof.plan, proof.problem
    fits_version_2 = (
        not plan.found_caps
        and max(plan.surcharges, default=0) <= HIGHEST_SURCHARGE_OF_VERSION_2
        and len(problem.checks) + len(plan.check_sums) <= MOST_ROWS_OF_VERSION_2
        and (not plan.roots or len(plan.rooted_columns(problem.width)) == problem.width)
    )
    return GENERAL_VERSION if not fits_version_2 else 2 if plan.surcharges else 1


def _write_search(proof: SearchProof, version: int) -> dict[str, Any]:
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
    distinct = list(dict.fromkeys(words))
    place = {word: index for index, word in enumerate(distinct)}
    try:
        moves = [tuple(map(place.__getitem__, images(generator, distinct))) for generator in generators]
    except KeyError:
        return None
    representatives: dict[int, Word] = {}
    for word, orbit in zip(distinct, orbit_numbers(moves, len(distinct)), strict=True):
        representatives.setdefault(orbit, word)
    return list(representatives.values())


def _write_information_sets(proof: InformationSetsProof) -> dict[str, Any]:
    return {
        "rule": "information_sets",
        "parity": proof.parity,
        "cycle": proof.cycle,
        "spare": proof.spare,
        "rotation": {"permutation": proof.rotation, "step": proof.starts} if proof.rotation else None,
        "head": proof.head,
        "tail": proof.tail,
    }
