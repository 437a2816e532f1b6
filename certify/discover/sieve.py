"""Upper bounds on a candidate's distance from the random information sets of sieve.c."""

import ctypes
import math

import numpy as np
from numpy.typing import NDArray

from certify.discover.congruences import Integers
from certify.native.loader import Library
from certify.runtime.stop import Stop

_EXPECTED_HITS = 4
# A round meets a word with two symbols in the information set only if it avoids the window, and often meets it again.
_USEFUL_FRACTION = 0.25
_MOST_ROUNDS = 400_000
# The second side's words are often the first side's, so most candidates fall in a short first pass.
_FIRST_PASS_DIVISOR = 8
_CEILING_MARGIN = 4
_SIEVE = Library("sieve")


def sieve_rounds(rows: int, width: int, size: int, distance: int) -> int:
    """Rounds that are expected to meet a typical word of weight `distance` − 1 a few times, in any of its shifts."""
    length, rank = width * size, rows * size
    symbols = max(2, min(7 * (distance - 1) // 8, rank))
    chance = math.comb(length - rank, 2) * math.comb(rank, symbols - 2) / math.comb(length, symbols)
    return math.ceil(_EXPECTED_HITS / max(_USEFUL_FRACTION * size * chance, _EXPECTED_HITS / _MOST_ROUNDS))


def distance_bound(
    shifts: NDArray[np.int16],
    coefficients: Integers,
    size: int,
    distance: int,
    stop: Stop | None = None,
    effort: int = 1,
) -> int | None:
    """The weight of the lightest logical met, if it is near `distance` or below. Ends at the first one below."""
    rows, width = len(shifts) // 2, shifts.shape[1]
    arrays = np.ascontiguousarray(shifts, dtype=np.int16), np.ascontiguousarray(coefficients, dtype=np.uint8)
    search = _SIEVE.load().lightest_logical
    rounds = effort * sieve_rounds(rows, width, size, distance)
    ceiling = distance + _CEILING_MARGIN
    lightest = ceiling
    flag = ctypes.byref(Stop(0) if stop is None else stop)
    for seed, count in enumerate((1 + rounds // _FIRST_PASS_DIVISOR, rounds)):
        for half in (0, 1):
            found = search(
                *(rows, width, size, arrays[0].ctypes, arrays[1].ctypes, half, distance - 1, lightest),
                *(ctypes.c_int64(count), ctypes.c_uint64(4 * effort + 2 * seed + half), flag),
            )
            lightest = int(found)
            if lightest < 0:
                raise MemoryError
            if lightest < distance:
                return lightest
    return lightest if lightest < ceiling else None


def has_light_periodic_logical(
    shifts: NDArray[np.int16], coefficients: Integers, size: int, distance: int, stop: Stop | None = None
) -> bool:
    """Whether the sieve meets a logical lighter than `distance` that repeats around the circulants. g must be a unit.

    The same arrays modulo P/q give a shorter code, and q copies of its logicals are logicals of this one. They are
    often the lightest, and are met far sooner in the shorter code.
    """
    for copies in _prime_factors(size):
        period, needed = size // copies, math.ceil(distance / copies)
        bound = distance_bound(shifts % period, coefficients, period, needed, stop)
        if bound is not None and bound < needed:
            return True
    return False


def _prime_factors(number: int) -> list[int]:
    divisors = [divisor for divisor in range(2, number + 1) if number % divisor == 0]
    return [divisor for divisor in divisors if not any(divisor % other == 0 for other in divisors if other < divisor)]
