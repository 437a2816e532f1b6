import pytest

from certify.verifier import verify, verify_file
from tests.verifier import claims, codes, kinds, random_codes
from tests.verifier.forgeries import FORGERIES, HUGE_PRICES, INTERVAL, PIECES, UNKEPT_PRICES


@pytest.mark.parametrize("forgery", FORGERIES, ids=lambda forgery: forgery.name)
def test_forgery_fails_for_its_reason(forgery, libraries, tmp_path):
    forgery.check(verify, libraries, tmp_path)


@pytest.mark.parametrize("pure", [False, True])
@pytest.mark.parametrize(
    "make",
    [
        *(
            codes.steane,
            codes.toric,
            codes.priced,
            codes.lopsided,
            codes.no_logicals,
            codes.quaternary,
            INTERVAL,
            PIECES,
        ),
        *kinds.ALL,
        *claims.ALL,
    ],
)
def test_what_the_forgeries_start_from_is_sound(make, pure, save):
    assert verify_file(save(make()), pure=pure, jobs=1).status == "verified"


@pytest.mark.parametrize("pure", [False, True])
@pytest.mark.parametrize("make", [UNKEPT_PRICES, HUGE_PRICES], ids=["symmetry", "range"])
def test_the_checks_on_prices_are_all_that_stops_a_false_distance(make, pure, save, monkeypatch):
    assert not random_codes.claims_hold(make())
    monkeypatch.setattr(verify, "MAX_EARLY_SURCHARGE", 1 << 16)
    monkeypatch.setattr(verify.Search, "rule_prices", lambda _, extras: [verify.BASE_PRICE + x for x in extras])
    assert verify_file(save(make()), pure=pure, jobs=1)
