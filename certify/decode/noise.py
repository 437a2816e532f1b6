"""Memoryless Pauli noise: its samples, and the rate at which it flips a qubit on either side."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from certify.decode.defaults import NOISE_MODELS, NoiseModel
from certify.decode.kernel import Bits, Floats
from certify.errors import InputError
from certify.formats.locating.detect import read_plain_text
from certify.formats.matrix import naming
from certify.formats.text import content_lines, excerpt, fields

_DRAWS_AT_ONCE = 1 << 15
# A percent sign would pass for a comment, and a decimal comma for a separator.
_MISREADINGS = (
    (r"^[^#%\n]*\d ?%(?![ \t]*[^\W\d])", "and not as a percentage"),
    (r"^[^#%.\n]*\b0,\d\d[^.\n]*$", "with a decimal point"),
)


def probabilities(values: ArrayLike, n: int, name: str) -> Floats:
    """One for each qubit, from that many or from one for all."""
    try:
        rates = np.array(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a probability, or one for each qubit") from None
    if rates.shape not in ((), (n,)):
        raise InputError(f"{name} needs one probability for each of the {n} qubits, and has {rates.size}")
    if (wrong := rates[~((rates >= 0) & (rates <= 1))]).size:
        raise InputError(f"{name} holds {wrong[0]}, which is not a probability from 0 to 1")
    return np.broadcast_to(rates, n)


@dataclass(frozen=True, eq=False)
class Noise:
    """Depolarizing noise applies X, Y or Z with a third of a qubit's rate each. Independent noise applies X with the
    whole rate and, separately, Z."""

    model: NoiseModel
    rates: Floats

    def __post_init__(self) -> None:
        if self.model not in NOISE_MODELS:
            raise InputError(f"noise must be 'depolarizing' or 'independent', not {self.model!r}")

    @property
    def p(self) -> float:
        """The mean rate."""
        return float(self.rates[0] if np.all(self.rates == self.rates[0]) else self.rates.mean())

    @property
    def flip_rates(self) -> Floats:
        """The chance that a qubit's error has an X part, which is also that of a Z part."""
        return self.rates * 2 / 3 if self.model == "depolarizing" else self.rates

    def sample(self, generator: np.random.Generator, shots: int) -> tuple[Bits, Bits]:
        """X parts and Z parts, a row for each shot. Fewer shots give the first rows of the same sample."""
        # One uniform draw decides a qubit: X lies in [0, flip), and Z in an equal interval that overlaps it in Y.
        flip = self.flip_rates
        z_start = flip - (flip / 2 if self.model == "depolarizing" else flip**2)
        z_end = z_start + flip
        x, z = (np.empty((shots, len(flip)), dtype=np.bool_) for _ in range(2))
        step = math.ceil(_DRAWS_AT_ONCE / len(flip))
        for start in range(0, shots, step):
            draws = generator.random((min(step, shots - start), len(flip)))
            np.less(draws, flip, out=x[start : start + step])
            np.logical_and(draws >= z_start, draws < z_end, out=z[start : start + step])
        return x.view(np.uint8), z.view(np.uint8)


def _number(field: str) -> float | None:
    try:
        return float(field)
    except ValueError:
        return None


def read_rates(path: Path, n: int) -> Floats:
    """A text file with one rate for each qubit, in a row or a column."""
    rates: list[float] = []
    with naming(path):
        text = read_plain_text(path)
        for pattern, advice in _MISREADINGS:
            if match := re.search(pattern, text, re.MULTILINE):
                number = text.count("\n", 0, match.start()) + 1
                raise InputError(f"line {number}: write a rate like 0.01, {advice}")
        for number, line in content_lines(text):
            values = [_number(field) for field in fields(line)]
            if not rates and values[0] is None and not line[0].isdigit():
                continue  # A title or header.
            for field, value in zip(fields(line), values, strict=True):
                if value is None or not 0 <= value <= 1:
                    raise InputError(f"line {number}: expected a probability like 0.01, found {excerpt(field)}")
                rates.append(value)
        return probabilities(rates, n, "the file")
