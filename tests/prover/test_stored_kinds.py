"""`certificates/` holds a small certificate of each kind of code."""

from pathlib import Path

import pytest

import certify
from certify.formats.source import Source
from tests.codes import families

FOLDER = Path(__file__).parents[2] / "certificates"
STORED = {
    "five-qubit-5-1-3": (families.FIVE_QUBIT, "[[5,1,3]]"),
    "xzzx-49-1-7": (families.xzzx_surface(7), "[[49,1,7]]"),
    "bacon-shor-81-1-64-9": (families.bacon_shor(9, 9), "[[81,1,64,9]]"),
    "golay-23-12-7": (families.GOLAY, "[23,12,7]"),
}


@pytest.mark.parametrize("name", STORED)
def test_it_proves_the_known_parameters_of_its_code(name):
    code, parameters = STORED[name]
    verdict = certify.verify(FOLDER / f"{name}.json", code=Source(name, code), expect=parameters, jobs=1)
    assert verdict.status == "verified", verdict.reason
