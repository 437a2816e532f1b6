"""Writes a tree of proofs. A new rule is added here."""

from collections.abc import Iterable, Iterator
from typing import Any

from certify.certificate.rules.information_sets import write_information_sets
from certify.certificate.rules.search import surcharges_of, write_search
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
        return 2 if surcharges_of(proof) else 1
    return 1 if isinstance(proof, TrivialProof | CycleProof | ExchangeProof) else LATEST_VERSION
