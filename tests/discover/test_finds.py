"""The catalog, the certificates and the docs' table tell one story. CI replays the certificates' searches."""

import shlex
from pathlib import Path

import pytest

from certify import catalog
from certify.cli.main import main
from certify.construction.expansion import expand_checks
from certify.formats.load import load_source
from certify.verifier import read_certificate

ROOT = Path(__file__).parents[2]
NAMES = [name for name in catalog.names() if name.startswith("found-")]


def command_of(name):
    return catalog.describe(name).split("`")[1]


@pytest.mark.parametrize("name", NAMES)
def test_the_table_states_what_the_certificate_claims(name):
    (path,) = (ROOT / "certificates").rglob(f"{name}.json")
    assert path.stat().st_size <= 1_000_000
    document, code = read_certificate(path), expand_checks(catalog.load(name))
    assert [document["code"][key] for key in ("HX", "HZ")] == [list(map(list, rows)) for rows in (code.hx, code.hz)]
    n, k, distance = map(int, name.split("-")[1:4])
    assert (code.n, document["code"]["k"]) == (n, k)
    assert [min(side[end] for side in document["distance"].values()) for end in ("lower", "upper")] == [distance] * 2
    weights = max(map(len, code.hx + code.hz)), max(side[-1][0] for side in document["basis"]["weights"].values())
    page = (ROOT / "docs" / "discovery.md").read_text(encoding="utf-8")
    assert "| `{}` | {} | {} | {} | {} |".format(name, n, distance, *weights) in page
    assert f"| `{name}` | `{command_of(name).removeprefix('certify discover ')}` |" in page


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in NAMES if int(name.split("-")[3]) <= 15])
def test_the_stated_command_finds_the_code(name, tmp_path):
    assert main([*shlex.split(command_of(name))[1:], "-o", str(tmp_path)]) == 0
    assert expand_checks(catalog.load(name)) in [load_source(path).code for path in tmp_path.glob("code-*[0-9].json")]
