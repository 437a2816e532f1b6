"""A logical that the user knows, as the first witness. It is checked, and can only lower the upper bound."""

import numbers
import os
import re
from bisect import bisect_left
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from certify.algebra.words import Word, sum_rows
from certify.codes.error_model import ErrorModel, format_fault
from certify.codes.pauli import to_parts
from certify.codes.pauli_columns import to_columns
from certify.errors import InputError
from certify.formats.locating.detect import read_plain_text
from certify.formats.matrix import naming
from certify.formats.operators import read_operators
from certify.formats.text import content_lines, excerpt, parse_integer
from certify.problem import Problem
from certify.prover.claims.subject import Subject
from certify.prover.witness import Witness

_FIELD = re.compile(r'[^\s,;"()\[\]]+')
_SYMPTOM = re.compile(r"[DL][0-9]{1,9}")
_ERROR_HEAD = re.compile(r"error(?:\[[^\]]*\])?\([^)]*\)")
_LONGEST_NUMBER = 9


def witness_columns(given: Any, subject: Subject) -> list[Word]:
    """Logicals of the subject's problems. `given` is text, a path, numbers, or an object of ours or Stim's."""
    subject.require_logicals()
    with naming("the witness"):
        words = _candidates(given, subject)
        problems = subject.reduced.problems.values()
        logicals = [word for word in words if any(problem.is_logical(word) for problem in problems)]
        if not logicals:
            _, reason = min(_why_not(word, problem, subject) for word in words for problem in problems)
            raise InputError(reason)
    return logicals


def _candidates(given: Any, subject: Subject) -> list[Word]:
    text = _text_of(given)
    if text.lstrip().startswith("{"):
        return _in_certificate(given)
    text = "\n".join(line for _, line in content_lines(text))
    if not text:
        raise InputError("it is empty")
    if isinstance(model := subject.source.code, ErrorModel):
        return [_faults_named(text, model)]
    if items := _numbers_in(text):
        if subject.kind not in ("css", "classical"):
            raise InputError("qubits alone do not say which Pauli acts on each: give a Pauli string")
        return [_positions(items, subject.n)]
    if subject.kind == "classical":
        raise InputError(f"{excerpt(text)} is no file, no list of bits such as 0,3,5, and no string of 0s and 1s")
    paulis = [subject.logical_named(each).word for each in read_operators(given if _is_file(given) else text)]
    if subject.kind == "css":
        return [part for pauli in paulis for part in to_parts(subject.n, pauli)]
    return [to_columns(subject.n, pauli) for pauli in paulis]


def _is_file(given: Any) -> bool:
    return isinstance(given, os.PathLike) or (isinstance(given, str) and os.path.lexists(given))


def _text_of(given: Any) -> str:
    if _is_file(given):
        with naming(Path(given)):
            return read_plain_text(Path(given))
    if isinstance(given, Witness) and given.unit != "bits":
        return "\n".join(given.faults) if given.faults else given.pauli or ""
    if isinstance(given, str) or type(given).__name__ in ("PauliString", "DetectorErrorModel"):
        return str(given)
    items = given.tolist() if hasattr(given, "tolist") else given
    if not isinstance(items, list | tuple):
        raise InputError(f"it cannot be a {type(given).__name__}")
    if all(isinstance(item, numbers.Integral) for item in items):
        return " ".join(str(int(item)) for item in items)
    return "\n".join(map(_text_of_fault, items))


def _text_of_fault(item: Any) -> str:
    """A circuit's `shortest_graphlike_error` gives a list of `stim.ExplainedError`."""
    if terms := getattr(item, "dem_error_terms", None):
        return " ".join(str(term.dem_target) for term in terms)
    if not isinstance(item, str):
        raise InputError(f"it cannot hold a {type(item).__name__}")
    return item


def _in_certificate(path: Any) -> list[Word]:
    from certify.verifier import Unreadable, read_certificate

    if not _is_file(path):
        raise InputError("a certificate must be given as its file")
    try:
        distance = read_certificate(path)["distance"]
    except Unreadable as error:
        raise InputError(f"{path}: {error}") from None
    if distance is None:
        raise InputError(f"{path} is about a code with k = 0, and has no witness")
    return [tuple(bound["witness"]) for bound in ([distance] if "witness" in distance else distance.values())]


def _numbers_in(text: str) -> list[str]:
    """The digits of each field, if all are whole numbers. Plain digits stay as they are, since they may be bits."""
    items = [field if field.isdigit() else str(parse_integer(field)) for field in _FIELD.findall(text)]
    return items if all(item.isascii() and item.isdigit() for item in items) else []


def _positions(items: list[str], n: int) -> Word:
    """From a list of places, or else from a 0 or 1 for each place. Two places can only be the first kind."""
    if len(bits := "".join(items)) == n > 2 and set(bits) <= {"0", "1"} and len(items) in (1, n):
        return tuple(place for place, bit in enumerate(bits) if bit == "1")
    if beyond := [item for item in items if len(item) > _LONGEST_NUMBER or int(item) >= n]:
        raise InputError(f"there is no place {excerpt(beyond[0])}: they are numbered from 0 to {n - 1}")
    if len(places := set(map(int, items))) < len(items):
        raise InputError(f"it names a place twice, and is no list of {n} bits either")
    return tuple(sorted(places))


def _faults_named(text: str, model: ErrorModel) -> Word:
    columns = []
    for fault in _symptoms(text, model):
        column = bisect_left(model.faults, fault)
        if model.faults[column : column + 1] != (fault,):
            raise InputError(f"no fault flips exactly {excerpt(format_fault(fault, model.detectors))}")
        columns.append((column,))
    return sum_rows(columns, range(len(columns)))


def _symptoms(text: str, model: ErrorModel) -> Iterator[Word]:
    """Faults stand one to a line, or between commas, each as Stim writes what it flips."""
    for written in filter(str.strip, re.split(r"[\n,;]", _ERROR_HEAD.sub("", text))):
        entries = []
        for name in re.sub(r"[()^]", " ", written).split():
            count, first = (model.detectors, 0) if name[0] == "D" else (model.observables, model.detectors)
            if not _SYMPTOM.fullmatch(name):
                raise InputError(f'{excerpt(name)} is no file, and no part of faults such as "D0 L0, D0 D4, D4"')
            if int(name[1:]) >= count:
                raise InputError(f"the model has no {name}")
            entries.append((first + int(name[1:]),))
        yield sum_rows(entries, range(len(entries)))


def _why_not(word: Word, problem: Problem, subject: Subject) -> tuple[int, str]:
    """How far a word is from being a logical, and the reason in words."""
    if max(word, default=0) >= problem.width:
        return problem.width, f"it belongs to a larger input than {subject.source.name}"
    odd = sum(row < len(problem.checks) for row in sum_rows(problem.columns, word))
    check = "detector" if subject.kind == "circuit" else "check"
    reason = f"it flips {odd:,} {check}{'s' * (odd > 1)}" if odd else "it changes nothing that is encoded"
    return odd, f"it is no logical of {subject.source.name}: {reason}"
