"""small.py and verify.py give the same status and report the same facts. On tiny codes, brute force judges both."""

import json
import random
import re
from collections import Counter

import pytest

from certify.verifier import verify_file
from tests.small.cases import CASES
from tests.small.harness import ROOT, answer
from tests.small.shared_forgeries import OTHER_STATUS, shared_cases
from tests.verifier import builder, codes, random_codes, recipes

DOCUMENTS = [codes.steane, codes.toric, codes.priced, codes.lopsided, codes.no_logicals, *[codes.quaternary] * 3]
SPLINTERS = [b"NaN", b"-Infinity", b"true", b"null", b"-", b"0", b"1e0", b".0", b'"', b"\\ud800", b"\n", b"\0", b"[]"]


def over_seeds(quick, slow):
    return pytest.mark.parametrize(
        "seeds", [range(quick), pytest.param(range(quick, slow), marks=pytest.mark.slow)], ids=len
    )


def interval(name, bound):
    lower, upper = bound["lower"], bound["upper"]
    return f"{name} = {lower}" if lower == upper else f"{lower} <= {name} <= {upper}"


def assert_same_facts(output, facts):
    lines, distance, size = output.split("\n  "), facts["distance"], f"{facts['n']},{facts['k']}"
    if distance is None:
        assert lines[0] == f"verified: [[{size}]] with no distance"
    else:
        is_exact = distance["lower"] == distance["upper"]
        code = f"[[{size},{distance['lower']}]]" if is_exact else f"[[{size}]] with {interval('d', distance)}"
        assert lines[:2] == [f"verified: {code}", f"{interval('d_X', distance['x'])}, {interval('d_Z', distance['z'])}"]
    assert dict(re.findall(r"SHA-256 of (\w+): (\w+)", output)) == facts["sha256"]
    assert ("NOT the one" not in output if "cofactors" in output else None) == facts.get("basis_from_cofactors")


def figures_in(output):
    """The weights and girths that small.py reports, as claims."""
    names = {"basis weight": "basis", "check weight": "checks", "girth": "girth", "symbol girth": "symbol_girth"}
    found = re.findall(rf"^  ({'|'.join(names)}) (\w+)$", output, re.MULTILINE)
    return [names[title] + (">=999999999" if value == "infinite" else f"={value}") for title, value in found]


def may_differ(output, verdict):
    """The only differences that damage can bring out. In both, the two refuse the file."""
    # A piece is longer than the log, and also over a limit that small.py lacks.
    is_long_piece = output == "rejected: a piece is cut short" and "a piece is over the limit" in verdict.reason
    # Two faults: small.py decodes every chunk first, and verify.py may reject the file before it gets that far.
    is_late_chunk = output.startswith("unreadable: a chunk") and verdict.status == "rejected"
    return is_long_piece or is_late_chunk


def agreed_status(folder, certificate):
    status, output = answer(folder, certificate)
    verdict = verify_file(folder / "certificate.json", jobs=1, expect=figures_in(output) or None)
    assert status != "incomplete"
    assert status == verdict.status or may_differ(output, verdict), (output, verdict)
    if verdict:
        assert_same_facts(output, verdict.to_json())
    return status


def test_every_shared_forgery(tmp_path):
    cases = shared_cases()
    assert set(OTHER_STATUS) <= {case.name for case in cases}
    assert [case.name for case in cases if case.answer(tmp_path)[0] != case.status] == []
    assert "verified" not in {case.status for case in cases}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_cases_with_one_fault(case, tmp_path):
    assert case.answer(tmp_path)[0] == case.status
    if not case.arguments and not case.code_files:
        assert agreed_status(tmp_path, case.content) == case.status


@pytest.mark.parametrize(
    "path",
    [
        "certificates/bb-72-12-6.json",
        "certificates/bb-144-12-12.json",
        pytest.param("tests/stored/gb-234-4-16.cert.v2.json", marks=pytest.mark.slow),
        pytest.param("certificates/bb-288-12-18.json", marks=pytest.mark.slow),
        pytest.param("certificates/found-256-64-14.json", marks=pytest.mark.slow),
        pytest.param("certificates/pp-320-80-13.json", marks=pytest.mark.slow),
    ],
)
def test_stored_certificates(path, tmp_path):
    assert agreed_status(tmp_path, (ROOT / path).read_bytes()) == "verified"


@pytest.mark.parametrize("form", ["seeds", "rows"])
@pytest.mark.parametrize("order", [[3, 6], [6, 3]])
def test_whether_the_basis_is_the_one_from_the_cofactors(form, order, tmp_path):
    document = codes.quaternary()
    document["construction"]["cofactors"]["I"] = order
    if form == "rows":
        for name in ("LX", "LZ"):
            seeds = [[dict(map(reversed, entry)) for entry in seed] for seed in document["basis"][name]]
            dense = [[[entry.get(exponent, 0) for exponent in range(4)] for entry in seed] for seed in seeds]
            document["basis"] |= {"form": "rows", name: recipes.expand(dense, 4)}
    assert agreed_status(tmp_path, document) == "verified"
    assert ("NOT the one" in answer(tmp_path, document)[1]) == (order == [6, 3])


@over_seeds(200, 4000)
@pytest.mark.thorough
def test_random_codes_and_their_mutants(seeds, tmp_path):
    statuses = Counter()
    for seed in seeds:
        rng = random.Random(seed)
        document, symmetries = random_codes.true_certificate(rng)
        assert agreed_status(tmp_path, document) == "verified", seed
        for _ in range(4):
            mutant = random_codes.spoiled(rng, document, symmetries)
            status = agreed_status(tmp_path, mutant)
            assert status != "verified" or random_codes.claims_hold(mutant), seed
            statuses[status] += 1
    assert len(statuses) == 3


@over_seeds(300, 8000)
@pytest.mark.thorough
def test_damaged_logs(seeds, tmp_path):
    statuses = Counter()
    for seed in seeds:
        rng = random.Random(seed)
        document = rng.choice([codes.steane, codes.toric, codes.priced, codes.lopsided])()
        random_codes.mutate_log(rng, document)
        statuses[agreed_status(tmp_path, document)] += 1
    assert min(statuses["verified"], statuses["rejected"]) > 0


@over_seeds(500, 15_000)
@pytest.mark.thorough
def test_damaged_values_and_text(seeds, tmp_path):
    statuses = Counter()
    for seed in seeds:
        rng = random.Random(seed)
        document = rng.choice(DOCUMENTS)()
        if seed % 3:
            random_codes.mutate_value(rng, document[rng.choice(["construction", "distance"])] or document)
            text = json.dumps(document)
        else:
            text = builder.dumps(document).encode()
            place = rng.randrange(len(text))
            text = rng.choice(
                [random_codes.mutate_bytes(rng, text), text[:place] + rng.choice(SPLINTERS) + text[place:]]
            )
        statuses[agreed_status(tmp_path, text)] += 1
    assert min(statuses["rejected"], statuses["unreadable"]) > len(seeds) / 10


@pytest.mark.thorough
def test_girth_is_exact_on_random_graphs(tmp_path):
    """A row that closes a shorter cycle is added, and the old cycle is still claimed."""
    rng, girths = random.Random(0), set()
    for _ in range(100):
        n = rng.randint(4, 16)
        rows = [rng.sample(range(n), 2) for _ in range(n)]
        old, document = builder.shortest_cycle(rows[:-2]), builder.certificate(n, [], rows)
        assert agreed_status(tmp_path, document) == "verified"
        true_girth = document["graph"]["z"]["girth"]
        document["graph"]["z"] |= old
        assert agreed_status(tmp_path, document) == ("verified" if old["girth"] == true_girth else "rejected")
        girths.add((true_girth, old["girth"]))
    assert girths >= {(4, 6), (6, 8), (6, None), (8, 8)}
