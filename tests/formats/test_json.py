import json

import pytest

from certify import catalog
from certify.codes.css import LogicalBasis
from certify.construction.build import construct
from certify.errors import InputError
from certify.formats.claims import Claims
from certify.formats.load import load_source
from certify.prover.kinds.css_algebra import algebraic_parts
from tests.formats.samples import CHALLENGE, CHALLENGE_TEXT, HX, HZ, SHOR, SHOR_LX, SHOR_LZ

PAPER = catalog.load("pp-320-80-14")
KEYS = PAPER.to_json()
EXPONENTS = {key: KEYS[key] for key in ("P", "E", "D")}
FROM_ONE = {key: [[qubit + 1 for qubit in row] for row in rows] for key, rows in (("hx", SHOR.hx), ("hz", SHOR.hz))}


def csr(matrix):
    starts = [0, *matrix.sum(axis=1).cumsum().tolist()]
    return {"shape": matrix.shape, "indptr": starts, "indices": matrix.nonzero()[1].tolist()}


@pytest.fixture
def load(write):
    return lambda document, **options: load_source(write("code.json", document), **options)


def test_a_challenge_code_keeps_its_claims_apart(load):
    source = load(CHALLENGE | {"k": 5})
    assert (source.name, source.code) == ("code", SHOR)
    assert source.claims == Claims(n=9, k=5, d=3, d_x=3, d_z=3, exact=True)
    assert source.witnesses == SHOR_LX + SHOR_LZ


def test_a_bound_is_not_exact_and_a_bad_witness_is_dropped(load):
    distance = CHALLENGE["distance"] | {"X": {"value": 4, "confidence": "upper_bound", "witness": [0, 99]}}
    source = load(CHALLENGE | {"distance": distance})
    assert source.claims == Claims(n=9, k=1, d=3, d_x=4, d_z=3, exact=False)
    assert source.witnesses == SHOR_LZ


@pytest.mark.parametrize(
    "text",
    [
        CHALLENGE_TEXT.replace("\n }", ",\n }"),
        CHALLENGE_TEXT.replace('"n": 9', '/* a\n"b" */ "n": 9.0, "url": "http://a/#b,]"'),
        CHALLENGE_TEXT.replace('"n": 9', '"n": "9"'),
        CHALLENGE_TEXT.replace('"n": 9', r'"n": 9, "from": "C:\data\users", "rate": NaN'),
        str(CHALLENGE),
        f"```json\n{CHALLENGE_TEXT}\n```\n",
        json.dumps({"Hx": HX.tolist(), "H_Z": HZ.tolist(), "n": 9, "P": 3}),
        json.dumps({"n": 9, "hx": SHOR.hx, "hz": SHOR.hz}),
        json.dumps({"n": 9, "hx": FROM_ONE["hx"], "hz": FROM_ONE["hz"]}),
        json.dumps({"x_stabilizer_matrix": csr(HX), "z_stabilizer_matrix": csr(HZ) | {"data": [1] * 12}}),
    ],
)
def test_ways_to_write_json(load, text):
    assert load(text).code == SHOR


def test_a_repeated_qubit_needs_a_rule(load):
    document = {"n": 3, "checks": {"X": [[0, 1, 1]], "Z": []}}
    with pytest.raises(InputError, match=r"qubit 1 in checks\.X\[0\] is repeated"):
        load(document)
    assert load(document, repeated="sum").code.hx == ((0,),)
    assert load(document, repeated="overwrite").code.hx == ((0, 1),)


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        (CHALLENGE | {"n": 8}, r"checks\.X\[1\] holds 8, but the qubits are numbered from 0 to 7"),
        (CHALLENGE | {"n": True}, "n must be the number of qubits"),
        (CHALLENGE | {"code_type": "stabilizer"}, "a stabilizer code as checks.S"),
        ({"n": 2, "checks": {"X": [[0, True]], "Z": []}}, "holds True"),
        ({"n": 2, "checks": {"X": [[0, 1]]}}, r"checks\.Z must be a list"),
        ({"n": 2, "checks": {"X": [], "Z": [], "Y": [[0, 1]]}}, "checks holds 'Y' beside X and Z"),
        ({"hx": SHOR.hx, "hz": SHOR.hz}, 'if they list qubits, add "n"'),
        ({"n": 28, "P": 7, "hx": [[0, 1, 2, 4]], "hz": [[0, 3, 5, 6]]}, "as exponents do"),
        ({"n": 4, "q": 4, "hx": [[0, 1, 2, 3]], "hz": [[0, 1, 2, 3]]}, "over the field 4"),
        ({"n": 4, "hx": [[1, 1, 2, 2]], "hz": [[1, 1, 2, 2]]}, "no binary matrix"),
        ({"hx": csr(HX) | {"indptr": [0, 13, 12]}, "hz": csr(HZ)}, "indptr does not fit"),
        ({"100-20-8": {"n": 100}}, "holds no code"),
        ('{"n": 2, "n": 3}', "'n' appears twice"),
        ('{"n": 2,\n"checks": ]}', "line 2, column 11: not valid JSON"),
        ('{"a": ' + "[" * 100_000, "nested too deeply"),
        ('{"n": ' + "9" * 10_000 + "}", "too long"),
        (f"[\n{CHALLENGE_TEXT}]", "JSON list"),
        (f"[{CHALLENGE_TEXT}]", "JSON list"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals(load, document, reason):
    with pytest.raises(InputError, match=rf"code\.json: .*{reason}"):
        load(document)


def polynomials(matrix):
    return [[{str(exponent): coefficient for coefficient, exponent in entry} for entry in row] for row in matrix]


def test_the_authors_coefficient_keys_and_extra_keys(load):
    blocks = {f"{key}_blocks": KEYS[key] for key in "ABI"}
    extra = {"family": "PP", "J": 3, "d": 14, "n": 320, "g": {"8": 2}, "distance": 14, "distance_status": "exact"}
    source = load(EXPONENTS | {"CX": KEYS["epsilon"], "CZ": KEYS["delta"]} | blocks | extra)
    assert source.recipe == PAPER
    assert source.claims == Claims(n=320, d=14, exact=True)


def test_numbers_stored_as_text(load):
    assert load(json.loads(json.dumps(KEYS), parse_int=str)).recipe == PAPER


def test_polynomials_win_over_other_keys(load):
    stale = {"CX": [[1] * 8] * 3, "CZ": [[1] * 8] * 3}
    final = {"HX_polynomial": polynomials(PAPER.hx), "HZ_polynomial": polynomials(PAPER.hz)}
    assert load(EXPONENTS | stale | final | {key: KEYS[key] for key in "ABI"}).recipe == PAPER


def test_shifts_with_marked_columns(load):
    recipe = catalog.load("q4-j3-l8-p13-d10-w9-girth6")
    keys = recipe.to_json()
    document = {"N": 13, "Hx_shifts": keys["E"], "Hz_shifts": keys["D"], "canonical": {"A": keys["A"], "B": keys["B"]}}
    document |= {"nonunit_X_columns": [0, 1, 2], "nonunit_Z_columns": [4, 5, 6], "nonunit_coefficient": 2}
    read = load(document).recipe
    assert (read.hx, read.hz, read.a, read.b) == (recipe.hx, recipe.hz, recipe.a, recipe.b)


def test_binary_exponent_blocks(load):
    recipe = catalog.load("f2-multicpm-j3-l8-p128-d22-w9")
    exponents = {
        key: [[[exponent for _, exponent in entry] for entry in row] for row in matrix]
        for key, matrix in (("HX", recipe.hx), ("HZ", recipe.hz))
    }
    read = load({"N": [[0]], "M": [], "exponent_blocks": {"P": 128, "field": "GF(2)", "exponents": exponents}}).recipe
    assert (read.field, read.hx, read.hz) == (2, recipe.hx, recipe.hz)


def test_missing_coefficients_are_offered_ready_to_paste(load):
    with pytest.raises(InputError, match=r"no coefficients.*paper's coefficients fit") as refusal:
        load(EXPONENTS)
    offer = json.loads("{" + str(refusal.value).rsplit("add ", 1)[1] + "}")
    assert load(EXPONENTS | offer).recipe.hx == PAPER.hx
    assert load(EXPONENTS | {"field": 2}).code.n == 160


def test_a_construction_without_matrices(load):
    with pytest.raises(InputError, match=r"no check matrices.*matrices\.npz"):
        load({"J": 3, "L": 10, "P": 41, "A": [3, 4, 7], "g": {"15": 1}})


def certificate(code, basis, construction=None, distance=None):
    return {
        "format": "certify-certificate",
        "version": 1,
        "code": {"n": code.n, "k": 1, "HX": code.hx, "HZ": code.hz},
        "construction": construction,
        "basis": basis,
        "distance": distance,
    }


@pytest.mark.parametrize(
    ("lower_x", "claims"),
    [(3, Claims(9, 1, 3, 3, None, exact=True)), (2, Claims(9, 1, 3, 3, 5, exact=False))],
)
def test_a_certificate_gives_its_code_and_only_claims_the_rest(load, lower_x, claims):
    distance = {"x": {"lower": lower_x, "upper": 3, "witness": [0, 1, 2]}, "z": {"lower": 3, "upper": 5}}
    text = json.dumps(certificate(SHOR, {"form": "rows", "LX": SHOR_LX, "LZ": SHOR_LZ}, distance=distance))
    source = load(text[:-1] + ', "log": {"x": [\n"z:AAAA",\n"z:AA=="\n], "z": []}}')
    assert (source.code, source.basis, source.witnesses) == (SHOR, LogicalBasis(SHOR_LX, SHOR_LZ), SHOR_LX)
    assert source.claims == claims


def test_a_certificate_with_a_recipe_and_seeds(load):
    built = construct(PAPER)
    document = certificate(built.code, None) | algebraic_parts(built.code, built.basis, built)
    assert document["basis"]["form"] == "seeds"
    source = load(document)
    assert (source.code, source.basis, source.recipe.a) == (built.code, built.basis, PAPER.a)
    document["code"]["HX"] = document["code"]["HX"][::-1]
    with pytest.raises(InputError, match="does not expand to the certificate's matrices"):
        load(document)
