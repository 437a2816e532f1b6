"""Reads a detector error model in Stim's `.dem` format. A line that is not understood is refused, never skipped."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from ..failures import Unreadable, paced, require
from ..given.codes import GivenModel
from ..words import add_words
from .limits import MAX_DETECTORS, MAX_FAULT_ONES, MAX_FAULTS, MAX_OBSERVABLES

MAX_MODEL_LINE = 1 << 20
MAX_OPEN_BLOCKS = 100
GAUGE_DOUBT = (
    "some errors have probability 0.5, which is how Stim writes gauge detectors; they count as faults, "
    "though a gauge costs nothing, so the true distance may be lower"
)

# A name, a tag, arguments and targets. What follows must be a brace, a comment or nothing.
DEM_INSTRUCTION = re.compile(r"([A-Za-z_]+)(?:\[[^\]]*\])?(?:\(([^)#]*)\))?([ \t][^#{}]*|)(.*)")
DEM_TARGET = re.compile(r"([DL]?)([0-9]{1,19})")
DEM_NUMBER = re.compile(r"[ \t]*[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?[ \t]*")

Symptom = tuple[tuple[int, ...], tuple[int, ...]]  # detectors, and observables


@dataclass
class RepeatBlock:
    """One pass through a block, or through the whole file. Detectors are numbered from where it starts."""

    repetitions: int
    symptoms: list[Symptom] = field(default_factory=list)
    shift: int = 0
    detectors: int = 0  # one more than the highest that is named


class ModelReader:
    def __init__(self) -> None:
        self.blocks = [RepeatBlock(1)]  # those that are open, the innermost last
        self.observables = 0
        self.errors_made = 0
        self.ones_made = 0
        self.may_hold_gauges = False
        self.known_targets: dict[str, tuple[str, int]] = {"^": ("^", 0)}

    def read_line(self, line: str) -> None:
        require(len(line) <= MAX_MODEL_LINE, "the line is too long", Unreadable)
        require("\0" not in line, "there is a NUL character, which Stim takes for the end of the text", Unreadable)
        rest = line.strip(" \t")
        while rest and rest[0] != "#":
            if rest[0] == "}":
                self.close_block()
                rest = rest[1:].lstrip(" \t")
            else:
                rest = self.read_instruction(rest)

    def read_instruction(self, text: str) -> str:
        """Returns what is left of the line."""
        match = DEM_INSTRUCTION.fullmatch(text)
        if match is None:
            raise Unreadable("not an instruction of an error model")
        name = match[1].lower()
        arguments = [] if match[2] is None else match[2].split(",")
        targets = [self.known_targets.get(word) or self.read_target(word) for word in match[3].split()]
        rest = match[4]
        require(all(map(DEM_NUMBER.fullmatch, arguments)), "an argument is not a number", Unreadable)
        if name == "repeat":
            require(rest.startswith("{") and not arguments, "repeat takes a count and then {", Unreadable)
            require(len(self.blocks) <= MAX_OPEN_BLOCKS, "repeat blocks nest too deeply", Unreadable)
            self.blocks.append(RepeatBlock(only_count(targets)))
            return rest[1:].lstrip(" \t")
        require(rest[:1] in ("", "#"), "there is stray text after the instruction", Unreadable)
        if name == "error":
            self.read_error(arguments, targets)
        elif name == "shift_detectors":
            self.blocks[-1].shift += only_count(targets)
        elif name in ("detector", "logical_observable"):
            letter = "D" if name == "detector" else "L"
            require({prefix for prefix, _ in targets} == {letter}, f"{name} takes {letter} targets", Unreadable)
            self.symptom_of(targets)
        else:
            raise Unreadable(f"{name[:40]} is not an instruction of an error model")
        return ""

    def read_target(self, word: str) -> tuple[str, int]:
        match = DEM_TARGET.fullmatch(word.upper())
        if match is None:
            raise Unreadable(f"{word[:40]!a} is not a target")
        target = (match[1], int(match[2]))
        if len(self.known_targets) < MAX_OBSERVABLES:
            self.known_targets[word] = target
        return target

    def read_error(self, arguments: list[str], targets: list[tuple[str, int]]) -> None:
        require(len(arguments) == 1, "error takes one probability", Unreadable)
        probability = float(arguments[0])
        require(0 <= probability <= 1, "a probability must be from 0 to 1", Unreadable)
        detectors, observables = self.symptom_of(targets)
        self.may_hold_gauges |= probability == 0.5 and bool(detectors)
        if probability > 0 and (detectors or observables):
            self.count_made(1, len(detectors) + len(observables))
            self.blocks[-1].symptoms.append((detectors, observables))

    def symptom_of(self, targets: list[tuple[str, int]]) -> Symptom:
        """A target counts towards the numbers of detectors and observables even if it cancels."""
        block = self.blocks[-1]
        detectors = []
        observables = []
        for prefix, number in targets:
            if prefix == "D":
                detectors.append(block.shift + number)
            elif prefix == "L":
                observables.append(number)
            else:
                require(prefix == "^", "a target of an error must start with D or L", Unreadable)
        if detectors:
            block.detectors = max(block.detectors, max(detectors) + 1)
        if observables:
            self.observables = max(self.observables, max(observables) + 1)
        return odd_entries(detectors), odd_entries(observables)

    def count_made(self, errors: int, ones: int) -> None:
        """Called before errors are written out. Those of a block count once as read and again as repeated."""
        self.errors_made += errors
        self.ones_made += ones
        within_limits = self.errors_made <= 2 * MAX_FAULTS and self.ones_made <= 2 * MAX_FAULT_ONES
        require(within_limits, "written out, the model is over the limit on errors", Unreadable)

    def close_block(self) -> None:
        require(len(self.blocks) > 1, "} closes no repeat block", Unreadable)
        block = self.blocks.pop()
        outer = self.blocks[-1]
        if block.repetitions and block.detectors:
            last_start = outer.shift + (block.repetitions - 1) * block.shift
            outer.detectors = max(outer.detectors, last_start + block.detectors)
        # Passes differ only if detectors are named and shifted.
        passes = block.repetitions if block.shift and block.detectors else min(block.repetitions, 1)
        ones = sum(len(detectors) + len(observables) for detectors, observables in block.symptoms)
        self.count_made(passes * len(block.symptoms), passes * ones)
        for index in range(passes if block.symptoms else 0):
            start = outer.shift + index * block.shift
            for detectors, observables in paced(block.symptoms):
                outer.symptoms.append((tuple([start + detector for detector in detectors]), observables))
        outer.shift += block.repetitions * block.shift

    def model(self) -> GivenModel:
        require(len(self.blocks) == 1, "a repeat block is never closed", Unreadable)
        whole = self.blocks[0]
        require(self.observables, "the model has no observable, so it has no distance", Unreadable)
        require(whole.detectors <= MAX_DETECTORS, "the model is over the limit on detectors", Unreadable)
        require(self.observables <= MAX_OBSERVABLES, "the model is over the limit on observables", Unreadable)
        faults: dict[tuple[int, ...], None] = {}  # a set that keeps its order
        for detectors, observables in paced(whole.symptoms):
            if observables:
                detectors += tuple([whole.detectors + observable for observable in observables])
            faults[detectors] = None
        return GivenModel(whole.detectors, self.observables, list(faults))


def only_count(targets: list[tuple[str, int]]) -> int:
    require([prefix for prefix, _ in targets] == [""], "the instruction takes one plain number", Unreadable)
    return targets[0][1]


def odd_entries(entries: list[int]) -> tuple[int, ...]:
    """Repeated targets cancel in pairs."""
    if len(set(entries)) < len(entries):
        return tuple(add_words([entry] for entry in entries))
    return tuple(sorted(entries))


def read_error_model(lines: Iterable[str], on_doubt: Callable[[str], None] = lambda _: None) -> GivenModel:
    reader = ModelReader()
    for number, line in enumerate(paced(lines), 1):
        try:
            reader.read_line(line)
        except Unreadable as error:
            raise Unreadable(f"line {number}: {error}") from None
    if reader.may_hold_gauges:
        on_doubt(GAUGE_DOUBT)
    return reader.model()
