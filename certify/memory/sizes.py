"""Estimates the size of a memory circuit's error model, so that one past the limits is refused before any search."""

from typing import NamedTuple

from certify.codes.css import LogicalBasis
from certify.codes.error_model import MAX_FAULTS, MAX_FLIPS
from certify.errors import InputError
from certify.memory.gates import Gates

# Measured on codes with checks of weight 4 to 32: a CNOT brings 4 to 7.3 distinct faults, which together flip
# 7 to 13 times as many detectors and observables as an error on a qubit does.
FAULTS_PER_GATE = 7
SPREAD_PER_GATE = 10
# For Stim, the reader and the prover together, on one circuit.
SECONDS_PER_FAULT = 1.5e-5
SECONDS_PER_FLIP = 7e-7


class ModelSize(NamedTuple):
    faults: int
    flips: int

    @property
    def seconds_to_certify(self) -> float:
        return SECONDS_PER_FAULT * self.faults + SECONDS_PER_FLIP * self.flips


def checked_size(gates: Gates, rounds: int, basis: LogicalBasis | None = None) -> ModelSize:
    """Without the basis, the observables are not counted."""
    in_observables = max(sum(map(len, basis.lx)), sum(map(len, basis.lz))) if basis else 0
    flips_of_qubit = (len(gates) / 2 + in_observables) / gates.code.n
    # A round takes room even when it has no gate.
    faults = FAULTS_PER_GATE * len(gates) + len(gates.supports) + gates.code.n
    flips = faults + round(SPREAD_PER_GATE * len(gates) * flips_of_qubit)
    for each_round, limit, things in ((faults, MAX_FAULTS, "faults"), (flips, MAX_FLIPS, "flips in all its faults")):
        if each_round * rounds > limit:
            most = min(MAX_FAULTS // faults, MAX_FLIPS // flips)
            raise InputError(
                f"the circuit would have about {each_round:,} {things} in each of {rounds:,} rounds, and the limit is "
                f"{limit:,} in all; " + (f"ask for at most {most:,} rounds" if most else "even one round is too large")
            )
    return ModelSize(faults * rounds, flips * rounds)
