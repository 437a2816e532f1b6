"""Builds C for the tests."""

import atexit
import functools
import shutil
import subprocess
import tempfile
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


def changed_replay_c(old, new):
    source = REPLAY_C.read_text()
    assert source.count(old) == 1
    return source.replace(old, new)


@functools.cache
def plain_library():
    """replay.c without its two shortcuts, which makes the same choices as Python."""
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return build_library(changed_replay_c("MAX_SIGNED = 20000", "MAX_SIGNED = 1"), Path(folder, "plain.so"), "-O1")


def plain_verdict(path):
    return verify.verify(path, verify.Run(library=plain_library()))


def build_stand_ins(folder):
    """Libraries that fail in the ways that a real one could."""
    return {
        "old": build_library("int replay_version(void) { return 1; }", folder / "old.so"),
        "starved": build_library(STARVED, folder / "starved.so"),
        "no windows": build_library(STARVED + "int close_window(void) { return 2; }", folder / "windows.so"),
        "missing": str(folder / "missing.so"),
    }
