"""However a code is written down, it is read as that code or refused, and never as another.

Each writer lays out a random code. Without a hazard the file must read. A hazard is something that a careless reader
would drop or merge: blank cells, a second matrix, or a statement that the code is something else.
"""

import io
import json
from dataclasses import dataclass

import numpy as np
import pytest
import scipy.io
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from certify.algebra import gf2
from certify.codes.classical import ClassicalCode
from certify.errors import InputError
from certify.formats.load import load_source
from certify.formats.stabilizers import generators_of

REMARKS = [
    *("L = 3", "L=2, periodic", "Z boundary", "X", "row 1", "H", "G", "checks", "stabilizers", "bulk", "see Table 2"),
    *("one logical qubit or more", "code from the paper", "1 0 1", "XZ", "l = 6, m = 6", "2024-01-01", "weight 4"),
]
HARMLESS_KEYS = {
    "name": "my code",
    "author": "A. Author",
    "seed": 7,
    "tags": ["CSS", "LDPC"],
    "L": 3,
    "coordinates": [[0.5, 1.5], [2.5, 3.5]],
    "provenance": {"method": "search", "year": 2024},
}
KEYS_FOR_MORE_ROWS = ["extra", "hx2", "more_checks", "boundary", "A", "aux", "new"]
EACH = settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
randoms = st.randoms(use_true_random=True)


@dataclass(frozen=True)
class Code:
    """A CSS code, with X checks that would also commute and that make another code."""

    n: int
    hx: list
    hz: list
    more: list

    def bits(self, rows):
        return [[row >> column & 1 for column in range(self.n)] for row in rows]

    def strings(self, rows, letter):
        return ["".join(letter if bit else "I" for bit in row) for row in self.bits(rows)]

    @property
    def paulis(self):
        return self.strings(self.hx, "X") + self.strings(self.hz, "Z")


def random_code(chance):
    while True:
        n = chance.randint(8, 14)
        hz = [chance.getrandbits(n) for _ in range(3)]
        kernel = gf2.kernel(hz, n)
        rows = [word ^ (kernel[-1] * chance.getrandbits(1)) for word in chance.sample(kernel[:-1], 4)]
        hx, more = rows[:2], rows[2:]
        has_every_qubit = hz[0] | hz[1] | hz[2] | hx[0] | hx[1] == (1 << n) - 1
        if gf2.rank(hz) == 3 and has_every_qubit and min(row.bit_count() for row in hz + rows) > 1:
            return Code(n, hx, hz, more)


def has_span(rows, wanted):
    rows = list(map(gf2.to_bits, rows))
    return gf2.rank(rows) == gf2.rank(wanted) == gf2.rank(rows + wanted)


def check(given, code, has_hazard, form=None, may_warn=False):
    try:
        source = load_source(given, form=form)
    except InputError:
        assert has_hazard
        return
    if may_warn and source.warnings:
        return
    assert source.code.n == code.n
    if isinstance(source.code, ClassicalCode):
        assert form and has_span(source.code.checks, code.hz)
    else:
        assert has_span(generators_of(source.code), code.hx + [row << code.n for row in code.hz])


def with_remarks(chance, lines):
    """On lines of their own, and after others."""
    lines, mark = list(lines), chance.choice(["#", "%", "//"])
    for _ in range(chance.randint(0, 3)):
        place, remark = chance.randrange(len(lines)), f"{mark} {chance.choice(REMARKS)}"
        if chance.random() < 0.7 or not lines[place]:
            lines.insert(place, remark)
        else:
            lines[place] += f"  {remark}"
    return chance.choice(["\n", "\r\n"]).join(lines) + "\n" * chance.randint(0, 2)


def table(chance, rows, blank=None):
    """The lines of a table of bits or letters. `blank` is the entry to leave out."""
    separator = chance.choice([",", ";", "\t", " ", ", "] + [""] * (blank is None))
    empty = " " * (separator == " ")
    lines = [separator.join(empty if cell == blank else str(cell) for cell in row) for row in rows]
    style = chance.choice(["plain", "plain", "labels", "header"])
    if style == "labels":
        return [f"S{index}: {line}" for index, line in enumerate(lines, start=1)]
    if style == "header" and separator in (",", ";", "\t"):
        header = separator.join(["", *(f"q{column}" for column in range(len(rows[0])))])
        return [header, *(f"r{index}{separator}{line}" for index, line in enumerate(lines))]
    return lines


def matrix_lines(chance, name, rows):
    style = chance.choice(["table", "python", "matlab", "numpy"])
    if style == "python":
        return [f"{name} = [", *(f"    {row}," for row in rows), "]"]
    if style == "matlab":
        return [f"{name} = [" + "; ".join(" ".join(map(str, row)) for row in rows) + "];"]
    return [f"{name}:", *(str(np.array(rows)).splitlines() if style == "numpy" else table(chance, rows))]


@EACH
@given(randoms, st.sampled_from([None, None, "blank", "named", "unnamed", "field"]))
def test_one_dense_matrix(write, chance, hazard):
    code = random_code(chance)
    rows = code.bits(code.hz)
    lines = table(chance, rows, 0) if hazard == "blank" else matrix_lines(chance, "H", rows)
    if hazard == "named":
        lines += matrix_lines(chance, chance.choice(["B", "H2", "other", "G"]), code.bits(code.more))
    if hazard == "unnamed":
        lines += ["", *table(chance, code.bits(code.more))]
    if hazard == "field":
        with pytest.raises(InputError, match=r"GF\(3\)"):
            load_source(write("h.txt", with_remarks(chance, ["# field: GF(3)", *lines])), form="parity-checks")
        return
    # Rows after an empty line are also how one matrix is written in blocks, so a warning has to do.
    check(write("h.txt", with_remarks(chance, lines)), code, hazard, "parity-checks", may_warn=hazard == "unnamed")


@EACH
@given(randoms, st.booleans())
def test_named_dense_matrices(write, chance, hazard):
    code, (x, z) = random_code(chance), chance.choice([("Hx", "Hz"), ("H_X", "H_Z"), ("hx", "hz")])
    named = [(x, code.hx), (z, code.hz), *[(chance.choice(["B", "Gx", "extra", "H"]), code.more)] * hazard]
    chance.shuffle(named)
    lines = [line for name, rows in named for line in matrix_lines(chance, name, code.bits(rows))]
    check(write("code.txt", with_remarks(chance, lines)), code, hazard)


@EACH
@given(randoms, st.sampled_from([None, None, "blank", "named", "logicals"]))
def test_pauli_strings(write, chance, hazard):
    code = random_code(chance)
    strings = chance.sample(code.paulis, 5)
    if hazard != "blank" and chance.random() < 0.3:
        terms = ([f"{letter}{qubit}" for qubit, letter in enumerate(each) if letter != "I"] for each in strings)
        lines = list(map(chance.choice(["*", " "]).join, terms))
    else:
        lines = table(chance, strings, "I" if hazard == "blank" else None)
    if hazard in ("named", "logicals"):
        heading = chance.choice(["others:", "errors:", "second code:"] if hazard == "named" else ["logicals:", "Lx:"])
        lines += [heading, *code.strings(code.more, "X")]
    check(write("code.txt", with_remarks(chance, lines)), code, hazard)


def keys_of(chance, code, spell):
    """The code and its second matrix, spelled alike."""
    if spell == "paulis":
        return {chance.choice(["stabilizers", "generators"]): code.paulis}, code.strings(code.more, "X")
    hx, hz, more = (
        code.bits(rows) if spell == "bits" else [list(gf2.to_word(row)) for row in rows]
        for rows in (code.hx, code.hz, code.more)
    )
    if spell == "board":
        return {"n": code.n, "checks": {"X": hx, "Z": hz}}, more
    x, z = chance.choice([("hx", "hz"), ("H_X", "H_Z"), ("HX", "HZ")])
    return {x: hx, z: hz} | ({"n": code.n} if spell == "supports" else {}), more


@EACH
@given(randoms, st.sampled_from(["bits", "supports", "paulis", "board"]), st.booleans())
def test_json(write, chance, spell, hazard):
    code = random_code(chance)
    document, more = keys_of(chance, code, spell)
    items = [*document.items(), *chance.sample(sorted(HARMLESS_KEYS.items()), 3)]
    items += [(chance.choice(KEYS_FOR_MORE_ROWS), more)] * hazard
    chance.shuffle(items)
    path = write("code.json", with_remarks(chance, json.dumps(dict(items), indent=1).splitlines()))
    for each in (path, dict(items)):
        if hazard:
            with pytest.raises(InputError):
                load_source(each)
        else:
            check(each, code, hazard)


def saved_arrays(suffix, arrays):
    stream = io.BytesIO()
    np.savez(stream, **arrays) if suffix == "npz" else scipy.io.savemat(stream, arrays)
    return stream.getvalue()


@pytest.mark.parametrize(("suffix", "examples"), [("npz", 40), ("mat", 4)])
def test_arrays(write, suffix, examples):
    @settings(max_examples=examples)
    @given(randoms)
    def each(chance):
        code = random_code(chance)
        arrays, more = keys_of(chance, code, "bits")
        arrays |= {key: HARMLESS_KEYS[key] for key in chance.sample(["name", "seed", "L", "coordinates"], 2)}
        check(write(f"code.{suffix}", saved_arrays(suffix, arrays)), code, False)
        with pytest.raises(InputError):
            load_source(
                write(f"code.{suffix}", saved_arrays(suffix, arrays | {chance.choice(KEYS_FOR_MORE_ROWS): more}))
            )

    each()


def market_lines(code, rows):
    entries = [f"{index} {column + 1} 1" for index, row in enumerate(rows, start=1) for column in gf2.to_word(row)]
    return ["%%MatrixMarket matrix coordinate integer general", f"{len(rows)} {code.n} {len(entries)}", *entries]


def alist_lines(code, rows):
    by_row = [[column + 1 for column in gf2.to_word(row)] for row in rows]
    by_column = [[index + 1 for index, row in enumerate(rows) if row >> column & 1] for column in range(code.n)]
    longest = [max(map(len, half)) for half in (by_column, by_row)]
    lines = [[code.n, len(rows)], longest, map(len, by_column), map(len, by_row)]
    lines += [
        each + [0] * (size - len(each))
        for half, size in zip((by_column, by_row), longest, strict=True)
        for each in half
    ]
    return [" ".join(map(str, line)) for line in lines]


@EACH
@given(randoms, st.sampled_from([market_lines, alist_lines]), st.sampled_from([None, "before", "after"]))
def test_sparse_text(write, chance, lines_of, hazard):
    code = random_code(chance)
    first, *rest = lines_of(code, code.hz)
    second = chance.choice([lines_of(code, code.more), table(chance, code.bits(code.more))])
    above = "".join(f"{line}\n" for line in [*second * (hazard == "before"), first])
    text = above + with_remarks(chance, rest + second * (hazard == "after"))
    check(write("h.txt", text), code, hazard, "parity-checks")
