"""Builds C for the tests."""

import subprocess
from pathlib import Path

from certify.verifier import verify

VERIFY_PY = Path(verify.__file__)
REPLAY_C = VERIFY_PY.with_name("replay.c")
STARVED = """
int replay_version(void) { return 2; }
int close_task(void *a, void *b, void *c, void *d, void *e, void *f, void *g, void *h, void *i, void *j, void *k,
               const char **reason) { *reason = "out of memory"; return 2; }
"""


def build_library(source, path, *flags):
    subprocess.run(
        ["cc", "-std=c11", "-shared", "-fPIC", *flags, "-o", path, "-x", "c", "-"], input=source.encode(), check=True
    )
    return str(path)


def build_stand_ins(folder):
    """Libraries that fail in the ways that a real one could."""
    return {
        "old": build_library("int replay_version(void) { return 1; }", folder / "old.so"),
        "starved": build_library(STARVED, folder / "starved.so"),
        "missing": str(folder / "missing.so"),
    }
