"""Arrays of affine permutations u ↦ a·u + b modulo P, which unlike circulants need not commute with each other."""

import math
from dataclasses import dataclass
from typing import Any

from certify.codes.css import CSSCode
from certify.construction.entries import read_array, read_integer
from certify.errors import InputError
from certify.families.permutation_blocks import (
    Row,
    check_blocks_commute,
    check_blocks_fit,
    expand_blocks,
    interleaved,
)
from certify.families.sizes import read_size

Affine = tuple[int, int]
"""The slope a and the offset b."""


@dataclass(frozen=True)
class AffineMaps:
    size: int

    def images(self, permutation: Affine) -> list[int]:
        slope, offset = permutation
        return [(slope * point + offset) % self.size for point in range(self.size)]

    def inverted(self, permutation: Affine) -> Affine:
        slope = pow(permutation[0], -1, self.size)
        return slope, -slope * permutation[1] % self.size

    def followed(self, first: Affine, second: Affine) -> Affine:
        return second[0] * first[0] % self.size, (second[0] * first[1] + second[1]) % self.size


def affine_code(size: Any, x_slopes: Any, x_offsets: Any, z_slopes: Any, z_offsets: Any) -> CSSCode:
    """In each block row, qubit uL + l meets the check a·u + b, with a and b from column l of that row."""
    maps = AffineMaps(read_size(size))
    (hx, width), (hz, z_width) = _read_side(maps, x_slopes, x_offsets, "X"), _read_side(maps, z_slopes, z_offsets, "Z")
    if z_width != width:
        raise InputError(f"aZ has {z_width} columns, but aX has {width}")
    check_blocks_fit(f"aX and aZ, with P = {maps.size:,},", maps.size, width, hx, hz)

    def entries_at(i: int, j: int, column: int) -> tuple[str, str]:
        return f"aX[{i}][{column}], bX[{i}][{column}]", f"aZ[{j}][{column}], bZ[{j}][{column}]"

    check_blocks_commute(maps, hx, hz, entries_at)
    qubits = interleaved(width, maps.size)
    return CSSCode(width * maps.size, expand_blocks(maps, hx, qubits), expand_blocks(maps, hz, qubits))


def _read_side(maps: AffineMaps, given_slopes: Any, given_offsets: Any, side: str) -> tuple[list[Row[Affine]], int]:
    """The block rows and their width. A slope of None is a block of zeros."""

    def read_slope(given: Any, name: str) -> int | None:
        slope = _read_optional(given, name)
        if slope is not None and math.gcd(slope, maps.size) != 1:
            raise InputError(f"{name} is {slope}, which shares a factor with P = {maps.size}, and is no permutation")
        return slope

    slopes = read_array(given_slopes, f"a{side}", read_slope)
    offsets = read_array(given_offsets, f"b{side}", _read_optional)
    shapes = [f"{len(array)} × {len(array[0])}" for array in (slopes, offsets)]
    if shapes[0] != shapes[1]:
        raise InputError(f"b{side} is {shapes[1]}, but a{side} is {shapes[0]}")
    rows: list[Row[Affine]] = []
    for i, pairs in enumerate(map(zip, slopes, offsets)):
        row = {}
        for column, (slope, offset) in enumerate(pairs):
            if (slope is None) != (offset is None):
                raise InputError(
                    f"a block of zeros needs null in both a{side}[{i}][{column}] and b{side}[{i}][{column}]"
                )
            if slope is not None and offset is not None:
                row[column] = [maps.inverted((slope, offset))]
        rows.append(row)
    return rows, len(slopes[0])


def _read_optional(given: Any, name: str) -> int | None:
    return None if given is None else read_integer(given, name)
