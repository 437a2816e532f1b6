"""What `certificates/` claims is the paper's table. CI replays the searches; here, all else is checked."""

from pathlib import Path

import pytest

import certify
from certify.formats.claims_table import read_claims_table
from certify.verifier import read_certificate
from tests.catalog.published import HASHES, REPOSITORY, TABLE

FOLDER = Path(__file__).parents[2] / "certificates"


@pytest.mark.parametrize("name", TABLE)
def test_the_paper_s_table(name):
    n, k, rank, exponent, weights = TABLE[name]
    path = FOLDER / f"{name}.json"
    document, distance = read_certificate(path), int(name.rpartition("-")[2])
    assert path.stat().st_size <= 1_000_000
    assert (document["code"]["n"], document["code"]["k"], document["code"]["sha256"]) == (n, k, HASHES[name])
    assert document["construction"]["cofactors"]["g"] == [[1, exponent]]
    assert document["basis"]["overlaps"] == [[1, k]]
    assert document["distance"]["z"]["proof"]["rule"] == "exchange"
    for side in "xz":
        graph = document["graph"][side]
        assert document["distance"][side]["lower"] == document["distance"][side]["upper"] == distance
        assert (document["construction"]["symbol_graph"][side]["girth"], graph["girth"]) == (6, 4)
        assert (graph["row_weights"], graph["column_weights"]) == ([[10, rank]], [[3, n // 4], [4, 3 * n // 4]])
        assert len(document["rank"][side]["rows"]) == rank
        assert document["basis"]["weights"][side] == weights


def test_the_smallest_log_is_fully_explicit():
    verdict = certify.verify_file(FOLDER / "pp-320-80-13.json", replay=False, expect="[[320,80,13]]")
    assert (verdict.status, verdict.replayed_nodes) == ("verified", 0)


@pytest.mark.parametrize("name", ["bb-72-12-6", "bb-144-12-12", "bb-288-12-18", "bb-360-12-24", "slow/bb-756-16-34"])
def test_the_bicycle_codes(name):
    document = read_certificate(FOLDER / f"{name}.json")
    bounds = {bound[end] for bound in document["distance"].values() for end in ("lower", "upper")}
    assert [document["code"]["n"], document["code"]["k"], *bounds] == list(map(int, name.split("-")[1:]))


def test_the_longest_bicycle_certificate_is_of_the_catalog_s_code():
    stored = read_certificate(FOLDER / "slow" / "bb-756-16-34.json")
    assert stored["code"] == certify.prove("bb-756-16", time_limit=0.1).to_json()["code"]


def test_the_stored_width_is_about_the_paper_s_code_and_basis():
    paper = read_certificate(FOLDER / "pp-2048-512-24.json")
    stored = read_certificate(FOLDER / "slow" / "pp-2048-512-24-width.json")
    (width,) = stored["claims"]
    assert (stored["code"], stored["basis"]["weights"]) == (paper["code"], paper["basis"]["weights"])
    assert (width["claim"], width["lower"], width["upper"]) == ("width", 27, 27)


def test_the_closed_cases_are_about_their_definitions():
    rows = [row for row in read_claims_table(str(FOLDER / "slow" / "claims.csv"), print) if "halved" in row.certificate]
    assert len(rows) == 6
    for row in rows:
        document, code = (
            read_certificate(row.path),
            certify.read_code(row.code_source),
        )
        assert document["code"]["stabilizers"] == list(map(list, code.stabilizers))
        assert list(row.claims) == [f"[[{code.n},{code.k},{document['distance']['lower']}]]"]


def published_distance(name):
    return next(int(part[1:]) for part in name.split("-") if part.startswith("d"))


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (published_distance(name) > 13)) for name in REPOSITORY]
)
def test_published_instances_have_their_distances(certified, name):
    n, k, *_ = REPOSITORY[name]
    assert certified(name, jobs=None).parameters == f"[[{n},{k},{published_distance(name)}]]"
