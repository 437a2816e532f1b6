"""Has Stim work out what each fault of a circuit flips.

A fault is one outcome, of nonzero probability, of one noise channel at one place: one of the 15 Paulis of a
DEPOLARIZE2, a wrong measurement result, an erasure with its herald and one of I, X, Y and Z.

Stim describes noise by independent errors. Where it converts a channel to those, rounding can lose an outcome: it drops
DEPOLARIZE1(1e-18), and the Y of a PAULI_CHANNEL_1 whose Y is as likely as X and Z together. Two errors of probability 1
cancel. So every nonzero probability is first set to one ordinary value, which keeps each outcome and adds none.
"""

import re
from typing import Any

from certify.codes.error_model import MAX_DETECTORS, MAX_OBSERVABLES, check_size
from certify.errors import InputError

MAX_QUBITS = 1_048_576
MAX_TARGETS = 67_108_864

_ORDINARY_PROBABILITY = "0.001"
_ARGUMENTS = re.compile(r"^( *)(\w+)\(([^)]*)\)", re.MULTILINE)
_RANDOM = re.compile(r"non-deterministic (?:detectors|observables)")
_RANDOM_TARGET = re.compile(r"^\s+([DL])(\d+)\b", re.MULTILINE)


def analyse(circuit: Any) -> Any:
    """The `stim.DetectorErrorModel` whose errors are the faults of a `stim.Circuit`. Its probabilities mean nothing."""
    import stim

    text = str(circuit.without_tags())
    check_size(unrolled_size(text), "instructions and targets once repeat blocks are written out", MAX_TARGETS)
    check_size(circuit.num_qubits, "qubits", MAX_QUBITS)
    check_size(circuit.num_detectors, "detectors", MAX_DETECTORS)
    check_size(circuit.num_observables, "observables", MAX_OBSERVABLES)
    try:
        return stim.Circuit(with_ordinary_probabilities(text)).detector_error_model(approximate_disjoint_errors=True)
    except (ValueError, IndexError) as error:
        raise InputError(_cause(str(error))) from None


def with_ordinary_probabilities(text: str) -> str:
    """`text` is a circuit without tags, as Stim prints it."""
    import stim

    # The identity errors do nothing, and may list any number of probabilities.
    channels = {name for name, gate in stim.gate_data().items() if gate.is_noisy_gate or gate.produces_measurements}
    channels -= {"I_ERROR", "II_ERROR"}

    def rewrite(match: re.Match[str]) -> str:
        indent, name, arguments = match.groups()
        if name not in channels:
            return match.group()
        probabilities = [_ORDINARY_PROBABILITY if float(argument) else "0" for argument in arguments.split(",")]
        return f"{indent}{name}({','.join(probabilities)})"

    return _ARGUMENTS.sub(rewrite, text)


def unrolled_size(text: str) -> int:
    """Roughly the instructions and targets of a printed circuit, with its repeat blocks written out."""
    size = 0
    passes = [1]
    for line in map(str.strip, text.split("\n")):
        if line.startswith("REPEAT"):
            passes.append(passes[-1] * int(line.split()[1]))
        size += passes[-1] * (1 + line.count(" ") + line.count("*"))
        if line == "}":
            passes.pop()
    return size


def _cause(message: str) -> str:
    """Stim's messages run to many lines."""
    if not _RANDOM.search(message):
        return "Stim cannot analyse the circuit: " + " ".join(message.partition("\n\n")[0].split())[:300]
    target = _RANDOM_TARGET.search(message)
    culprit = "a detector or an observable"
    if target:
        culprit = f"{'detector' if target[1] == 'D' else 'observable'} {target[1]}{target[2]}"
    return (
        f"{culprit} is non-deterministic: its value is random even without noise, so the circuit has no distance. "
        "Stim's `circuit.detector_error_model()` shows which reset or measurement makes it so"
    )
