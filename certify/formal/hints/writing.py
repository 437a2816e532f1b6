"""Writes the hints for a certificate. `main` is the process that checker.py starts."""

from __future__ import annotations

import gc
from pathlib import Path

from certify.formal.encoding import encode
from certify.formal.hints.kinds import hints_of
from certify.verifier import read_certificate


def main(certificate: str, hints: str) -> None:
    gc.disable()  # hints are millions of lists, and no cycles
    Path(hints).write_bytes(encode(hints_of(read_certificate(certificate))))
