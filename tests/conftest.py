import itertools
import json
from dataclasses import replace

import pytest
from hypothesis import settings

import certify
from certify.cli.main import main
from certify.prover import driver

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


def pytest_make_parametrize_id(val, argname):
    """Bytes may hold a timestamp, as gzip's do, and parallel workers must agree on every test's name."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture
def certified(tmp_path):
    """Proves a code, has the verifier confirm the certificate, and returns it."""
    numbers = itertools.count()

    def prove_and_verify(*code, replay=True, **options):
        certificate = certify.prove(*code, **{"jobs": 1} | options)
        path = tmp_path / f"{next(numbers)}.json"
        certificate.save(path)
        verdict = certify.verify_file(path, jobs=1, replay=replay)
        assert verdict.status == "verified", verdict.reason
        distance = certificate.distance and certificate.distance.to_json()
        assert (verdict.n, verdict.k, verdict.to_json()["distance"]) == (certificate.n, certificate.k, distance)
        return certificate

    return prove_and_verify


@pytest.fixture
def retune(monkeypatch):
    """Changes the tuning of every later proof in this test."""

    def change(**values):
        monkeypatch.setattr(driver, "DEFAULT_TUNING", replace(driver.DEFAULT_TUNING, **values))

    return change


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs `certify` in an empty folder. Returns its exit status, its output (parsed under --json) and its messages."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        status = main([str(word) for word in words])
        output, messages = capsys.readouterr()
        return status, [json.loads(line) for line in output.splitlines()] if "--json" in words else output, messages

    return run
