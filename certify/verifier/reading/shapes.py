"""A small language for the shape of JSON, so that later code meets only values of the right type and range.

A shape is a range of integers, a type, a set of constants, a dict of shapes, a tuple of shapes (a list of that length),
or a function that checks a value.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from operator import lt
from typing import Any

from ..failures import Json, Unreadable, paced, require
from .limits import MAX_CONTAINERS, MAX_ONES, MAX_PROBLEM_ROWS, MAX_ROWS

Shape = Any


def check_shape(shape: Shape, value: Json, where: str) -> None:
    if isinstance(shape, range):
        wanted = f"an integer from {shape.start} to {shape.stop - 1}"
        require(type(value) is int and value in shape, f"{where} must be {wanted}", Unreadable)
    elif isinstance(shape, type):
        require(type(value) is shape, f"{where} must be of type {shape.__name__}", Unreadable)
    elif isinstance(shape, set):
        allowed = any(type(value) is type(constant) and value == constant for constant in shape)
        require(allowed, f"{where} must be {' or '.join(sorted(map(json.dumps, shape)))}", Unreadable)
    elif isinstance(shape, dict):
        check_shape(dict, value, where)
        for key, part in shape.items():
            require(key in value, f"{where} lacks the key {key!a}", Unreadable)
            check_shape(part, value[key], f"{where}.{key}")
        for key in value:
            require(key in shape, f"{where} has the unknown key {key[:40]!a}", Unreadable)
    elif isinstance(shape, tuple):
        require(type(value) is list and len(value) == len(shape), f"{where} must list {len(shape)} values", Unreadable)
        for index, part in enumerate(shape):
            check_shape(part, value[index], f"{where}[{index}]")
    else:
        shape(value, where)


def is_increasing(values: Sequence[Any]) -> bool:
    return all(map(lt, values, values[1:]))


def list_of(shape: Shape, least: int = 0, most: int = MAX_ROWS, sorted_by: int | None = None) -> Shape:
    def check(value: Json, where: str) -> None:
        check_shape(list, value, where)
        require(least <= len(value) <= most, f"{where} must have {least} to {most} entries", Unreadable)
        for index, entry in enumerate(paced(value)):
            check_shape(shape, entry, f"{where}[{index}]")
        if sorted_by is not None:
            keys = [entry[sorted_by] for entry in value]
            require(is_increasing(keys), f"{where} must be in strictly increasing order", Unreadable)

    return check


def word_below(bound: int, least: int = 0) -> Shape:
    def check(value: Json, where: str) -> None:
        require(type(value) is list and set(map(type, value)) <= {int}, f"{where} must list integers", Unreadable)
        require(len(value) >= least, f"{where} must not be empty", Unreadable)
        increasing = len(value) <= bound and is_increasing([-1, *value, bound])
        require(increasing, f"{where} must increase strictly, from 0 to at most {bound - 1}", Unreadable)

    return check


def nullable(shape: Shape) -> Shape:
    def check(value: Json, where: str) -> None:
        if value is not None:
            check_shape(shape, value, where)

    return check


def anything(value: Json, where: str) -> None:
    """The shape of a value that is checked later."""


def pair(shape: Shape) -> Shape:
    return {"x": shape, "z": shape}


def rank_witness_below(width: int) -> Shape:
    return {"rows": word_below(MAX_ROWS), "columns": word_below(width)}


def peek(value: Json, *path: str) -> Json:
    """The value under these keys, or None. Some shapes depend on values that have yet to be checked."""
    for key in path:
        value = value.get(key) if type(value) is dict else None
    return value


COUNT = range(MAX_ONES + 1)
POSITIVE = range(1, MAX_ONES + 1)
HISTOGRAM = list_of((COUNT, POSITIVE), sorted_by=0)
SUMS = list_of(word_below(MAX_PROBLEM_ROWS, least=1), most=MAX_CONTAINERS)
CHUNKS = list_of(str, most=MAX_CONTAINERS)
