"""A circuit: the faults of its error model, packed."""

import hashlib
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from certify.algebra.words import Matrix, Word
from certify.circuits.faults import Examination, examine_witness
from certify.codes.error_model import ErrorModel, format_fault
from certify.codes.reductions import circuit_problem
from certify.distance.search.proof_log import to_chunks
from certify.errors import Abandoned
from certify.prover.kinds.reduced import ONLY_PROBLEM, Reduced

LONGEST_NUMBER_BYTES = 4


def reduce_circuit(model: ErrorModel) -> Reduced:
    return Reduced(
        kind="circuit",
        n=None,
        k=None,
        problems={ONLY_PROBLEM: circuit_problem(model)},
        labels={ONLY_PROBLEM: "the model"},
        write_parts=partial(_parts, model),
        # Faults are sorted, so one that flips observables alone comes last.
        hints=[(len(model.faults) - 1,)],
        write_notes=partial(witness_notes, model),
    )


def witness_notes(model: ErrorModel, witness: Word) -> dict[str, Any]:
    """Each fault has `flips`. Its other keys are there if the model came from a circuit in which Stim finds it."""
    flips = [format_fault(model.faults[column], model.detectors) for column in witness]
    found = Examination({}, ())
    if model.circuit is not None:
        try:
            found = examine_witness(model.circuit, flips, wants_places=True)
        except (Abandoned, MemoryError):  # The certificate is worth more than its notes.
            found = Examination({}, ("the run ended before Stim had checked that the witness's faults can coincide",))
    return {"faults": [{"flips": each} for each in flips]} | found.notes | {"warnings": list(found.doubts)}


def _parts(model: ErrorModel) -> dict[str, Any]:
    packed = _pack(model.faults)
    code = {
        "detectors": model.detectors,
        "observables": model.observables,
        "count": len(model.faults),
        "faults": list(to_chunks(packed)),
        "sha256": {"faults": hashlib.sha256(packed).hexdigest()},
    }
    return {"code": code}


def _pack(faults: Matrix) -> bytes:
    """Each fault's weight and then its entries as differences, which repeat from round to round and so compress."""
    weights = np.fromiter(map(len, faults), np.int32, len(faults))
    entries = np.fromiter(chain.from_iterable(faults), np.int32)
    starts = np.cumsum(weights) - weights
    steps = np.diff(entries, prepend=np.int32(0))
    steps[starts] = np.diff(entries[starts], prepend=0)
    numbers = np.insert(steps, starts, weights)

    # LEB128: seven bits a byte, low bits first, and the high bit set on all but a number's last byte.
    octets = np.empty((len(numbers), LONGEST_NUMBER_BYTES), np.uint8)
    is_used = np.ones(octets.shape, bool)
    for place in range(LONGEST_NUMBER_BYTES):
        rest = numbers >> 7 * place
        octets[:, place] = np.where(rest > 127, rest & 127 | 128, rest)
        if place:
            is_used[:, place] = rest > 0
    return octets[is_used].tobytes()
