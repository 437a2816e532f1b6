"""Decodes the faults of a circuit."""

from __future__ import annotations

import hashlib
import itertools
from array import array

from ..failures import Json, Unreadable, paced, require
from .limits import MAX_FAULT_ONES
from .shapes import is_increasing
from .text import ChunkedFile

BYTES_A_PULSE = 1 << 16


def numbers_in(data: bytes | bytearray) -> array[int]:
    """LEB128 numbers, each in the fewest bytes, so that equal models have equal hashes."""
    numbers = array("i")
    value = 0
    shift = 0
    for start in paced(range(0, len(data), BYTES_A_PULSE)):
        for byte in data[start : start + BYTES_A_PULSE]:
            if byte >= 128:
                require(shift < 21, "code.faults: a number has more than four bytes", Unreadable)
                value |= (byte - 128) << shift
                shift += 7
            elif shift:
                require(byte, "code.faults: a number is not in the fewest bytes", Unreadable)
                numbers.append(value | (byte << shift))
                value = 0
                shift = 0
            else:
                numbers.append(byte)
    require(shift == 0, "code.faults: the last number is cut short", Unreadable)
    return numbers


def decode_faults(code: Json, source: ChunkedFile) -> str:
    """Replaces the chunks of `code.faults` by the faults, as tuples. Returns the hash of their bytes."""
    most_numbers = code["count"] + MAX_FAULT_ONES
    data = bytearray()
    for chunk in source.chunks(code["faults"], "code.faults"):
        data += chunk
        require(len(data) <= 4 * most_numbers, "code.faults: there are too many bytes", Unreadable)
    numbers = numbers_in(data)
    require(len(numbers) <= most_numbers, "code.faults: over the limit on ones", Unreadable)

    height = code["detectors"] + code["observables"]
    rows = list(range(height)) if height <= len(numbers) else range(height)  # faults share these, to save memory
    faults: list[tuple[int, ...]] = []
    first_entry = 0
    end = 0
    for _ in paced(range(code["count"])):
        require(end < len(numbers), "code.faults: there are fewer than `count` faults", Unreadable)
        start = end + 1
        end = start + numbers[end]
        require(start < end and end <= len(numbers), "code.faults: a fault is empty or cut short", Unreadable)
        steps = numbers[start:end]
        require(all(steps[1:]), "code.faults: a fault repeats an entry", Unreadable)
        steps[0] += first_entry
        first_entry = steps[0]
        require(sum(steps) < height, "code.faults: an entry names no detector or observable", Unreadable)
        faults.append(tuple([rows[entry] for entry in itertools.accumulate(steps)]))
    require(is_increasing(faults), "code.faults: the faults must increase strictly", Unreadable)
    require(end == len(numbers), "code.faults: there are more than `count` faults", Unreadable)
    code["faults"] = faults
    return hashlib.sha256(data).hexdigest()
