"""Whatever is written around a code, it reads as the same code or is refused. It never reads as another."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.codes.pauli import dense_string
from certify.errors import InputError
from certify.formats.load import load_source

TITLES = [
    "Steane code",
    "Table 1",
    "Four qubit code",
    "   A centred title",
    "H_X",
    "checks:",
    "[[10,1,4]]",
    "The [[101,1,11]] code (X checks)",
    "n = 10, k = 1",
    "k = 1",
    "seed: 1010",
    "Run 101",
    "Code 1 of 1",
    "exported 2011-01-10 10:11",
    "my code, version 1, final",
    "XZZX code",
    "------",
    "# 1 0 1",
    "sep=;",
]
ROW_LABELS = ["", "", "r{} ", "r{},", "S{}: ", "row {} ", "check {},", "{}: ", "{}. ", "({}) ", '"g{}",', "g_{} = "]
FIRST_LABELS = ["", "Hx = ", "H: ", "Steane code: ", "checks ", "my matrix "]
COLUMN_NAMES = ["q{}", "V{}", "qubit {}", '"{}"', "X{}", "{}"]
INDEX_NAMES = ["", '""', "index", "Unnamed: 0", "row", "#", "foo"]
SEPARATORS = [" ", ",", ", ", ";", "\t", " | ", ""]


def decorated(rows, choose):
    """An index column always comes with a header, since without one its 0 and 1 are bits like any other."""
    separator, start = choose(SEPARATORS), choose([0, 1])
    lines = [separator.join(row) for row in rows]
    style = choose(["first", "each", "header", "index"] if separator else ["first", "each"])
    name = choose(COLUMN_NAMES)
    names = [name.format(start + column) for column in range(len(rows[0]))]
    if separator == " ":
        names = [name.replace(" ", "") for name in names]
    if style == "first":
        label = choose(FIRST_LABELS)
        indent = choose(["", " " * len(label)])
        lines = [label + lines[0]] + [indent + line for line in lines[1:]]
    elif style == "each":
        label = choose(ROW_LABELS)
        lines = [label.format(number) + line for number, line in enumerate(lines, start)]
    elif style == "header":
        lines.insert(0, separator.join(names))
    else:
        lines = [f"{number}{separator}{line}" for number, line in enumerate(lines, choose([0, 1, 7]))]
        lines.insert(0, separator.join([choose(INDEX_NAMES), *names]))
    titles = [choose(TITLES) for _ in range(choose([0, 0, 1, 2]))]
    return "\n".join(titles + lines) + "\n"


def read_bits(path):
    code = load_source(path, form="generator").code
    return [["01"[column in row] for column in range(code.n)] for row in code.generators]


def read_letters(path):
    code = load_source(path, form="gauge").code
    return [list(dense_string(code.n, row)) for row in code.gauge]


def is_read(alphabet, read, generator, path):
    height, width = generator.randint(1, 4), generator.randint(3, 7)
    rows = [generator.choices(alphabet, k=width) for _ in range(height)]
    path.write_text(text := decorated(rows, generator.choice))
    try:
        found = read(path)
    except InputError:
        return False
    assert found == rows, text
    return True


@pytest.mark.parametrize(("alphabet", "read"), [("01", read_bits), ("IXYZ", read_letters)], ids=["bits", "Paulis"])
@settings(max_examples=12)
@given(seed=st.integers(0, 2**32))
def test_the_same_code_or_a_refusal(alphabet, read, tmp_path_factory, seed):
    generator = random.Random(seed)
    path = tmp_path_factory.mktemp("decorated") / "code.txt"
    outcomes = [is_read(alphabet, read, generator, path) for _ in range(100)]
    assert sum(outcomes) > 25, "refusing everything is no answer"
