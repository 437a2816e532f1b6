"""Whatever is made on first use can be asked for by several threads at once. Each case needs a fresh process."""

import subprocess
import sys

import pytest

PROGRAM = """
import gc, sys, threading
from concurrent.futures import ThreadPoolExecutor
import certify

sys.setswitchinterval(1e-6)
start = threading.Barrier(4)

def first_use(_):
    start.wait()
    return {call}

with ThreadPoolExecutor(4) as pool:
    results = list(pool.map(first_use, range(4)))
print(set(map(str, results)))
del results
gc.collect()
"""
CALLS = {
    "certify.construct('pp-320-80-13').basis.k": 80,
    "certify.prove('q4-j3-l8-p13-d10-w9-girth6', jobs=1).distance.lower": 10,
    "certify.prove(['XZZXI', 'IXZZX', 'XIXZZ', 'ZXIXZ'], jobs=1).distance.lower": 3,
    "certify.verify(certify.prove('bb-72-12-6', jobs=1), jobs=1).status": "verified",
}


def output_of(program):
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()


@pytest.mark.parametrize("call", CALLS)
def test_four_threads_make_the_first_call(call):
    assert output_of(PROGRAM.format(call=call)) == str({str(CALLS[call])})


def test_all_threads_get_one_flint_context():
    """A second context would be collected, and flint crashes if that happens before its polynomials are."""
    call = "id(__import__('certify.algebra.ring').algebra.ring.Ring(5)._polynomials)"
    assert "," not in output_of(PROGRAM.format(call=call))
