import pytest

from certify.verifier import verify, verify_file
from tests.verifier import codes
from tests.verifier.forgeries import FORGERIES, INTERVAL, PIECES


@pytest.mark.parametrize("forgery", FORGERIES, ids=lambda forgery: forgery.name)
def test_forgery_fails_for_its_reason(forgery, libraries, tmp_path):
    forgery.check(verify, libraries, tmp_path)


@pytest.mark.parametrize("pure", [False, True])
@pytest.mark.parametrize(
    "make", [codes.steane, codes.toric, codes.lopsided, codes.no_logicals, codes.quaternary, INTERVAL, PIECES]
)
def test_what_the_forgeries_start_from_is_sound(make, pure, save):
    assert verify_file(save(make()), pure=pure, jobs=1).status == "verified"
