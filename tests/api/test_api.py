"""The public names."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import certify

ROOT = Path(__file__).parents[2]


def test_every_public_name_exists():
    assert sorted(getattr(certify, name).__name__ for name in certify.__all__) == sorted(certify.__all__)


def test_the_verifier_loads_no_part_of_the_prover():
    program = "import sys, certify; certify.verify_file(sys.argv[1]); print(*sys.modules)"
    words = [sys.executable, "-c", program, ROOT / "certificates" / "bb-72-12-6.json"]
    loaded = subprocess.run(words, capture_output=True, text=True, check=True).stdout.split()
    ours = {name for name in loaded if name.startswith("certify.") and not name.startswith("certify.verifier")}
    assert ours == {
        f"certify.{name}" for name in ("api", "api.checking", "api.arguments", "errors", "interval", "version")
    }
    assert "numpy" not in loaded


def test_matrices_are_a_canonical_basis():
    hx, hz, lx, lz = (matrix.astype(int) for matrix in certify.matrices("bb-72-12-6").values())
    assert not (hx @ hz.T % 2).any() and not (hx @ lz.T % 2).any() and not (hz @ lx.T % 2).any()
    assert np.array_equal(lx @ lz.T % 2, np.eye(12))


def test_construct_needs_a_recipe():
    with pytest.raises(certify.InputError, match="has no recipe"):
        certify.construct("bb-72-12-6")


def test_one_version_everywhere():
    assert f"\nversion: {certify.__version__}\n" in (ROOT / "CITATION.cff").read_text()
    assert certify.prove("bb-72-12-6").to_json()["notes"]["tool"] == f"certify {certify.__version__}"
