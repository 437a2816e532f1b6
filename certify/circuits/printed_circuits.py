"""Work on a circuit as Stim prints it: without tags, one instruction to a line, and one spelling for everything.

Stim describes noise by independent errors. Where it converts a channel to those, rounding can lose an outcome: it drops
DEPOLARIZE1(1e-18), and the Y of a PAULI_CHANNEL_1 whose Y is as likely as X and Z together. Two errors of probability 1
cancel. So every nonzero probability is first set to one ordinary value, which keeps each outcome and adds none.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

_ORDINARY_PROBABILITY = "0.001"
# The arguments of all other instructions are probabilities.
_ANNOTATIONS = ("DETECTOR", "OBSERVABLE_INCLUDE", "QUBIT_COORDS", "SHIFT_COORDS")
_ARGUMENTS = re.compile(r"^( *)(\w+)\(([^)]*)\)", re.MULTILINE)
_INSTRUCTION = re.compile(r"^ *(\w+|\})(?:\(([^)]*)\))? ?(.*)$", re.MULTILINE)


class Instruction(NamedTuple):
    name: str
    arguments: str
    targets: str

    @property
    def can_fail(self) -> bool:
        """For a channel or a measurement, once probabilities are ordinary."""
        return _ORDINARY_PROBABILITY in self.arguments


def instructions(text: str) -> Iterator[Instruction]:
    """The brace that ends a repeat block counts as one."""
    return (Instruction(*match.groups("")) for match in _INSTRUCTION.finditer(text))


def with_ordinary_probabilities(text: str) -> str:
    def rewrite(match: re.Match[str]) -> str:
        indent, name, arguments = match.groups()
        if name in _ANNOTATIONS:
            return match.group()
        if name in ("I_ERROR", "II_ERROR"):
            # These do nothing, and may list any number of probabilities, which once printed can add up to more than 1.
            return indent + name
        probabilities = [_ORDINARY_PROBABILITY if float(argument) else "0" for argument in arguments.split(",")]
        return f"{indent}{name}({','.join(probabilities)})"

    return _ARGUMENTS.sub(rewrite, text)


def unrolled_size(text: str) -> int:
    """Roughly the instructions and targets, with repeat blocks written out."""
    size = 0
    passes = [1]
    for line in map(str.strip, text.split("\n")):
        if line.startswith("REPEAT"):
            passes.append(passes[-1] * int(line.split()[1]))
        size += passes[-1] * (1 + line.count(" ") + line.count("*"))
        if line == "}":
            passes.pop()
    return size
