"""The catalog, the certificates and the docs' tables tell one story. CI replays the certificates' searches."""

import re
import shlex
from functools import cache
from pathlib import Path
from typing import NamedTuple

import igraph
import pytest

from certify import catalog
from certify.cli.main import main
from certify.construction.expansion import expand_checks
from certify.formats.load import load_source
from certify.verifier import read_certificate

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "results.md").read_text(encoding="utf-8")
NAMES = [name for name in catalog.names() if name.startswith("found-")]
LISTED = [name for name in NAMES if f"| `{name}` |" in PAGE]


class Row(NamedTuple):
    n: int
    d: int
    check_weight: int
    basis_weight: int

    def beats(self, other):
        is_as_light = self.check_weight <= other.check_weight and self.basis_weight <= other.basis_weight
        return self != other and self.n <= other.n and self.d >= other.d and is_as_light


def published(source):
    (line,) = [line for line in PAGE.splitlines() if line.startswith(f"| {source}")]
    return [Row(*map(int, row)) for row in re.findall(r"\((\d+), (\d+), (\d+), (\d+)\)", line)]


def command_of(name):
    return catalog.describe(name).split("`")[1]


@cache
def certified(name):
    """The figures that the stored certificate claims, which must be of the catalog's code."""
    (path,) = (ROOT / "certificates").rglob(f"{name}.json")
    assert path.stat().st_size <= 1_000_000
    document, code = read_certificate(path), expand_checks(catalog.load(name))
    assert [document["code"][key] for key in ("HX", "HZ")] == [list(map(list, rows)) for rows in (code.hx, code.hz)]
    n, k, distance = map(int, name.split("-")[1:4])
    assert (code.n, document["code"]["k"]) == (n, k)
    assert [min(side[end] for side in document["distance"].values()) for end in ("lower", "upper")] == [distance] * 2
    basis_weight = max(side[-1][0] for side in document["basis"]["weights"].values())
    return Row(n, distance, max(map(len, code.hx + code.hz)), basis_weight)


def test_the_finds_left_out_are_those_that_another_beats():
    assert [name for name in NAMES if not any(certified(other).beats(certified(name)) for other in NAMES)] == LISTED


@pytest.mark.parametrize("name", LISTED)
def test_the_tables_state_what_the_certificate_claims(name):
    find, sources = certified(name), [published("Okada and Kasai"), published("Lee")]
    is_shortest = all(find.n < row.n for rows in sources for row in rows if row.d >= find.d)
    beaten = [", ".join(str(tuple(row)) for row in rows if find.beats(row)) or "none" for rows in sources]
    cells = [f"`{name}`", *map(str, find), "yes" if is_shortest else "no", *beaten]
    assert f"| {' | '.join(cells)} |" in PAGE


def tanner_graph(code):
    checks = code.hx + code.hz
    edges = [(code.n + index, qubit) for index, row in enumerate(checks) for qubit in row]
    return igraph.Graph(edges), [0] * code.n + [1] * len(code.hx) + [2] * len(code.hz)


def test_the_answer_to_lee_s_question_is_of_his_family():
    reversing = ROOT / "examples" / "definitions" / "reversing-found-1024-256-24.json"
    (ours, our_colours), (his, his_colours) = (
        tanner_graph(load_source(code).code) for code in ("found-1024-256-24", reversing)
    )
    assert ours.isomorphic_bliss(his, color1=our_colours, color2=his_colours)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in LISTED if int(name.split("-")[3]) <= 15])
def test_the_stated_command_finds_the_code(name, tmp_path):
    assert main([*shlex.split(command_of(name))[1:], "-o", str(tmp_path)]) == 0
    assert expand_checks(catalog.load(name)) in [load_source(path).code for path in tmp_path.glob("code-*[0-9].json")]
