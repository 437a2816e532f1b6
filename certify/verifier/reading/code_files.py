"""Reads the file of `--code`: JSON, Pauli strings, or a detector error model."""

from __future__ import annotations

import itertools
import os
import re
from collections.abc import Iterable, Iterator

from ..failures import Json, Rejected, Unreadable, paced, require
from ..given.codes import Code, CodeFile, GivenClassical, GivenCode, GivenPaulis
from ..kinds.construction import check_pair_partitions, polynomial_checks
from ..kinds.pauli import as_paulis
from ..kinds.polynomials import expand
from ..words import Matrix, RowSpace
from .error_models import read_error_model
from .kind_shapes import RecipeShapes
from .limits import MAX_ONES, MAX_QUBITS, MAX_ROWS
from .shapes import check_shape, list_of, peek, word_below
from .text import blocks_of, open_text, read_json

# Every key under which some reader could find a code. A file that holds two codes is refused.
CODE_KEYS = re.compile("[PED]|(?i:checks|H_?[XZ].*|C[XZ]|exponent_blocks)")
OTHER_KIND_KEYS = {"stabilizers", "gauge", "parity_checks", "generators"}
RIVAL_KEYS = re.compile(r"(?i)([xz].?)?(stabili[sz]er(s|.?matrix)?|symplectic|parity.?checks|paulis|checks)(.?[xz])?")
CLAIM_KEYS = {
    "n": [["n"], ["physical_qubit_count"]],
    "k": [["k"], ["logical_qubit_count"]],
    "d": [["d"], ["distance"], ["distance", "d"], ["code_distance"]],
    "d_X": [["distance", "X", "value"]],
    "d_Z": [["distance", "Z", "value"]],
}

FIRST_ENTRY = re.compile(r"^[ \t]*([^#\s].{0,40})", re.MULTILINE)
MODEL_START = re.compile(r"(?i)(error|detector|logical_observable|shift_detectors|repeat)\b")
PAULI_STRING = re.compile(r"[-+]?([IXYZ_]+)")


def read_code(path: str | os.PathLike[str]) -> GivenCode:
    return read_code_file(path).code


def is_model_file(path: str | os.PathLike[str]) -> bool:
    return os.fspath(path).lower().endswith(".dem")


def read_code_file(path: str | os.PathLike[str]) -> CodeFile:
    """The first line that is no comment tells the format."""
    with open_text(path) as file:
        rest = blocks_of(file)
        first = next(rest, "")
        blocks = itertools.chain([first], rest)
        entry = FIRST_ENTRY.search(first)
        start = entry[1] if entry else ""
        if MODEL_START.match(start) or is_model_file(path):
            doubts: list[str] = []
            model = read_error_model(lines_in(blocks), doubts.append)
            # Stim ends no line at a lone carriage return, so it would take the text after one for more of a comment.
            is_mixed = isinstance(file.newlines, tuple) and "\r" in file.newlines
            require(not is_mixed, "some lines end in a lone carriage return, which Stim reads on past", Unreadable)
            return CodeFile(model, doubts=doubts)
        if PAULI_STRING.match(start):
            return CodeFile(read_pauli_strings(lines_in(blocks)))
        require(start[:1] in ("{", "["), "the file is not JSON, Pauli strings or a detector error model", Unreadable)
        return read_json_code(read_json(blocks))


def lines_in(blocks: Iterable[str]) -> Iterator[str]:
    for block in blocks:
        yield from block.removesuffix("\n").split("\n")


def read_pauli_strings(lines: Iterable[str]) -> GivenPaulis:
    """One generator a line, such as +XZZXI or -X_Z, and comments that start with #."""
    n = 0
    rows: list[list[int]] = []
    ones = 0
    for number, line in enumerate(paced(lines), 1):
        require(len(line) <= 2 * MAX_QUBITS, f"line {number} is too long", Unreadable)
        text = line.partition("#")[0].strip()
        if not text:
            continue
        match: Json = PAULI_STRING.fullmatch(text)
        require(match, f"line {number} is not a string of I, X, Y, Z and _", Unreadable)
        letters = match[1]
        n = n or len(letters)
        require(len(letters) == n, f"line {number} has {len(letters)} qubits, but the first has {n}", Unreadable)
        x_part = [qubit for qubit, letter in enumerate(letters) if letter in "XY"]
        z_part = [n + qubit for qubit, letter in enumerate(letters) if letter in "YZ"]
        rows.append(x_part + z_part)
        ones += len(rows[-1])
        require(len(rows) <= MAX_ROWS and ones <= MAX_ONES, "the Pauli strings are over the limits", Unreadable)
    return GivenPaulis(n, rows)


def read_json_code(given: Json) -> CodeFile:
    check_shape(dict, given, "the file")
    claims = []
    for name, paths in CLAIM_KEYS.items():
        values = [peek(given, *path) for path in paths]
        least = 1 if name.startswith("d") else 0  # a distance of 0 or -1 stands for one that is unknown
        claims += [(name, value) for value in values if type(value) is int and value >= least]
    upper_bounds = [f"d_{side}" for side in "XZ" if peek(given, "distance", side, "confidence") == "upper_bound"]

    form = set(filter(CODE_KEYS.fullmatch, given)) or OTHER_KIND_KEYS.intersection(given)
    # Stabilizers without the gauge generators that stand beside them would be another code.
    form.update(key for key, value in given.items() if "gauge" in key.lower() and value and type(value) in (list, dict))
    found = read_recipe(given) if form in ({"P", "E", "D"}, {"P", "HX", "HZ"}) else read_rows(given, form)
    rivals = {key: value for key, value in given.items() if key not in form and could_hold_code(key, value)}
    if rivals:
        check_no_second_code(rivals, found.code)
    return found._replace(claims=claims, upper_bounds=upper_bounds)


def could_hold_code(key: str, value: Json) -> bool:
    if key.lower() == "generators":  # the group that a code is built from has generators too
        return lists_paulis(value) and len(str(value[0])) > 1
    return bool(RIVAL_KEYS.fullmatch(key) and value and type(value) in (list, dict))


def lists_paulis(value: Json) -> bool:
    return type(value) is list and any(type(row) is str and PAULI_STRING.fullmatch(row) for row in value)


def check_no_second_code(rivals: dict[str, Json], code: GivenCode) -> None:
    """Rows beside those that were read may only be Pauli strings that generate the same group."""
    refusal = f"the file holds a second code, under {next(iter(rivals))!a}: keep one"
    require(all(map(lists_paulis, rivals.values())) and not isinstance(code, GivenClassical), refusal, Unreadable)
    first: Json = GivenPaulis(code.n, as_paulis(code.hx, code.hz, code.n)) if isinstance(code, Code) else code
    second = read_pauli_strings(str(row) for rows in rivals.values() for row in rows)
    ranks = {RowSpace(rows).rank() for rows in (first.rows, second.rows, [*first.rows, *second.rows])}
    require(first.n == second.n and len(ranks) == 1, refusal, Unreadable)


def read_rows(given: Json, form: set[str]) -> CodeFile:
    choices = "a recipe, `checks`, `stabilizers`, `gauge`, `parity_checks`, `generators`"
    require(
        len(form) == 1 and form <= {"checks", *OTHER_KIND_KEYS},
        f"the file must hold exactly one of: {choices}",
        Unreadable,
    )
    (key,) = form
    if key in ("stabilizers", "gauge"):
        check_shape(list_of(str, least=1), given[key], key)
        paulis = read_pauli_strings(given[key])._replace(must_commute=key == "stabilizers")
        return CodeFile(paulis, is_gauge=key == "gauge")

    n = given.get("n")
    check_shape(range(1, MAX_QUBITS + 1), n, "n")
    if key == "checks":
        hx = read_supports(peek(given, "checks", "X"), n, "HX")
        hz = read_supports(peek(given, "checks", "Z"), n, "HZ")
        require(len(given["checks"]) == 2, "`checks` must hold X and Z, and nothing else", Unreadable)
        return CodeFile(Code(n, hx, hz))
    rows = read_supports(given[key], n, key)
    if key == "parity_checks":
        return CodeFile(GivenClassical(n, checks=rows))
    return CodeFile(GivenClassical(n, generators=rows))


def read_supports(rows: Json, n: int, name: str) -> Matrix:
    """Each row lists its columns once each, in any order."""
    check_shape(list_of(list_of(range(n))), rows, name)
    check_shape(list_of(word_below(n)), [sorted(row) for row in rows], name)
    return list(rows)


def read_recipe(given: Json) -> CodeFile:
    keys = ("P", "HX", "HZ") if "HX" in given else ("P", "E", "D", "epsilon", "delta")
    recipe: Json = {key: given.get(key) for key in keys}
    recipe["field"] = given.get("field", 4)
    if "HX" not in given:
        recipe["M"] = None
    shape = RecipeShapes(recipe).recipe
    check_shape(shape, recipe, "recipe")
    matrices = polynomial_checks(recipe)
    n = len(matrices["x"][0]) * recipe["P"] * recipe["field"] // 2
    hx = expand(matrices["x"], recipe["P"], recipe["field"])
    hz = expand(matrices["z"], recipe["P"], recipe["field"])

    false_claims = []
    if "M" in recipe and given.get("M") is not None:
        try:
            check_shape(shape["M"], given["M"], "M")
            check_pair_partitions(recipe | {"M": given["M"]})
        except (Rejected, Unreadable) as error:
            false_claims.append(f"the code's file claims pair partitions, but {error}")
    return CodeFile(Code(n, hx, hz), false_claims=false_claims)
