"""Writes a tree of proofs. A new rule is added here."""

from collections.abc import Iterable, Iterator
from typing import Any

from certify.certificate.rules.information_sets import write_information_sets
from certify.certificate.rules.search import write_search
from certify.distance.cycles import CycleProof
from certify.distance.disjoint_forms import DisjointFormsProof
from certify.distance.information_sets.method import InformationSetsProof
from certify.distance.method import Proof, TrivialProof
from certify.distance.projection.project import ProjectProof
from certify.distance.projection.split import SplitProof
from certify.distance.search.method import SearchProof
from certify.distance.solver import ExchangeProof
from certify.distance.trellis.method import TrellisProof

LATEST_VERSION = 3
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
            return write_information_sets(proof)
        case SearchProof():
            return write_search(proof, version)
        case ProjectProof():
            return {"rule": "project", "checks": proof.checks, "proof": write_proof(proof.inner, version)}
        case SplitProof():
            parts = [
                {"observables": sums, "lower": inner.lower, "proof": write_proof(inner, version)}
                for sums, inner in proof.parts
            ]
            return {"rule": "split", "parts": parts}
    raise TypeError(f"no writer for {type(proof).__name__}")


def searches_in(proof: Proof) -> Iterator[SearchProof]:
    """In the order of their logs."""
    if isinstance(proof, SearchProof):
        yield proof
    elif isinstance(proof, ProjectProof):
        yield from searches_in(proof.inner)
    elif isinstance(proof, SplitProof):
        for _, inner in proof.parts:
            yield from searches_in(inner)


def oldest_version(proofs: Iterable[Proof]) -> int:
    """Of the format, for the two sides of a CSS code, so that older verifiers read what they can."""
    return max(map(_oldest_version, proofs), default=1)


def _oldest_version(proof: Proof) -> int:
    if isinstance(proof, SearchProof):
        return _oldest_version_of_search(proof)
    return 1 if isinstance(proof, TrivialProof | CycleProof | ExchangeProof) else LATEST_VERSION


def _oldest_version_of_search(proof: SearchProof) -> int:
    plan, problem = proof.plan, proof.problem
    fits_version_2 = (
        not plan.found_caps
        and max(plan.surcharges, default=0) <= HIGHEST_SURCHARGE_OF_VERSION_2
        and len(problem.checks) + len(plan.check_sums) <= MOST_ROWS_OF_VERSION_2
        and (not plan.roots or len(plan.rooted_columns(problem.width)) == problem.width)
    )
    return LATEST_VERSION if not fits_version_2 else 2 if plan.surcharges else 1
