"""Has Stim parse a circuit or an error model, and work out what each fault flips.

A fault is one outcome, of nonzero probability, of one noise channel at one place: one of the 15 Paulis of a
DEPOLARIZE2, a wrong measurement result, an erasure with its herald and one of I, X, Y and Z.
"""

import re
from typing import Any

import stim

from certify.circuits.faults import Analysis, require_recent
from certify.circuits.gauge_detectors import with_fused_detectors
from certify.circuits.noise_census import noiseless_operations
from certify.circuits.printed_circuits import unrolled_size, with_ordinary_probabilities
from certify.codes.error_model import MAX_DETECTORS, MAX_OBSERVABLES, check_size
from certify.errors import InputError

MAX_QUBITS = 1_048_576
MAX_TARGETS = 67_108_864
MAX_NESTING = 64
# Stim looks for the period of a block by running it several times, and so takes exponential time in the nesting.
DEEPEST_FOLDED = 4

_BRACE_OR_TEXT = re.compile(r"[{}]|#.*|\[[^\]\n]*")
_RANDOM = re.compile(r"non-deterministic (detectors|observables)")
_RANDOM_TARGET = re.compile(r"^\s+([DL])(\d+)\b", re.MULTILINE)


def analyse_text(text: str, is_circuit: bool) -> Analysis:
    """The text of a `.stim` or `.dem` file."""
    require_recent(stim)
    if "\0" in text:
        raise InputError("the text holds a null character, after which Stim would read nothing")
    # Stim's parser is recursive, and would overflow its stack.
    if text.count("{") > MAX_NESTING and _nesting(text) > MAX_NESTING:
        raise InputError(f"repeat blocks are nested more than {MAX_NESTING} deep, which is the limit")
    parser = stim.Circuit if is_circuit else stim.DetectorErrorModel
    try:
        parsed = parser(text + "\n")
    except (ValueError, IndexError) as error:
        raise InputError(f"{_place_of_error(parser, text)}Stim cannot read this: {_first_line(error)}") from None
    if not len(parsed):
        raise InputError("the file is empty, or holds only comments")
    printed = str(parsed.without_tags())
    return analyse_printed(printed) if is_circuit else Analysis(printed, parsed.num_detectors, parsed.num_observables)


def analyse_printed(printed: str) -> Analysis:
    """A circuit without tags, as Stim prints it."""
    check_size(unrolled_size(printed), "instructions and targets once repeat blocks are written out", MAX_TARGETS)
    text = with_ordinary_probabilities(printed)
    circuit = stim.Circuit(text)
    check_size(circuit.num_qubits, "qubits", MAX_QUBITS)
    check_size(circuit.num_detectors, "detectors", MAX_DETECTORS)
    check_size(circuit.num_observables, "observables", MAX_OBSERVABLES)
    doubts = noiseless_operations(text)
    try:
        try:
            model = model_of(circuit, flatten=_nesting(text) > DEEPEST_FOLDED)
        except ValueError as error:
            if not ((random := _RANDOM.search(str(error))) and random[1] == "detectors"):
                raise
            circuit, doubt = with_fused_detectors(circuit)
            text, model = str(circuit), model_of(circuit, flatten=True)
            doubts.append(doubt)
    except InputError:
        raise
    except (ValueError, IndexError) as error:
        raise InputError(_cause(str(error))) from None
    return Analysis(str(model), model.num_detectors, model.num_observables, text, tuple(doubts))


def model_of(circuit: Any, flatten: bool) -> Any:
    """The `stim.DetectorErrorModel` whose errors are the circuit's faults. Its probabilities mean nothing."""
    return circuit.detector_error_model(approximate_disjoint_errors=True, flatten_loops=flatten)


def _nesting(text: str) -> int:
    depth = deepest = 0
    for match in _BRACE_OR_TEXT.finditer(text):
        depth += {"{": 1, "}": -1}.get(match.group(), 0)
        deepest = max(deepest, depth)
    return deepest


def _cause(message: str) -> str:
    """Stim's messages run to many lines."""
    if not _RANDOM.search(message):
        return "Stim cannot analyse the circuit: " + " ".join(message.partition("\n\n")[0].split())[:300]
    observables = [number for letter, number in _RANDOM_TARGET.findall(message) if letter == "L"]
    culprit = f"observable L{observables[0]}" if observables else "a detector or an observable"
    return (
        f"{culprit} is non-deterministic: its value is random even without noise, so the circuit has no distance. "
        "Stim's `circuit.detector_error_model()` shows which reset or measurement makes it so"
    )


def _first_line(error: Exception) -> str:
    line = str(error).partition("\n")[0][:200]
    return "".join(character if character.isprintable() else "?" for character in line)


def _place_of_error(parser: Any, text: str) -> str:
    """Stim's messages name no line, so look for one that it refuses alone."""
    for number, line in enumerate(text.split("\n"), start=1):
        braces = _BRACE_OR_TEXT.findall(line)
        if "}" in braces:
            continue
        try:
            parser(line + "\n" + "}\n" * braces.count("{"))
        except (ValueError, IndexError):
            return f"line {number}: "
    return ""
