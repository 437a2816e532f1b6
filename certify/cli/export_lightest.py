"""`certify export --lightest`: the logicals that a certificate's count lists, one to a line or row."""

import json
from pathlib import Path
from typing import IO

from certify.algebra.words import Matrix
from certify.cli.terminal import say
from certify.codes.pauli import sparse_string
from certify.errors import InputError
from certify.files import atomic_writer, check_writable
from certify.formats.matrices import numpy_files
from certify.formats.writing.export import MATRIX_WRITERS, check_extension
from certify.prover.certificate import Certificate
from certify.prover.stored import load_certificate
from certify.prover.witness import Witness


def export_lightest(path: str, output: Path) -> None:
    check_extension(output)
    check_writable(output)
    try:
        certificate = load_certificate(path)
    except InputError as error:
        raise InputError(f"{error}; --lightest takes a certificate from `certify prove --count`") from None
    logicals, suffix = certificate.lightest_logicals(), output.suffix.lower()
    if not certificate.count_is_exact:
        say(f"The count is only 'at least', so there may be more than these {len(logicals):,}.")
    if len(weights := {len(logical) for logical in logicals}) > 1:
        say(f"Each side was counted at its own distance, so the weights are {min(weights)} and {max(weights)}.")
    with atomic_writer(output) as stream:
        if suffix == ".json":
            entries = ",\n".join(json.dumps(_entry(logical)) for logical in logicals)
            stream.write(f"[\n{entries}\n]\n".encode())
        elif suffix == ".txt" and certificate.kind != "classical":
            stream.writelines(f"{_text(logical)}\n".encode() for logical in logicals)
        else:
            _write_matrix(stream, suffix, certificate, logicals)


def _text(logical: Witness) -> str:
    if logical.faults is not None:
        return ", ".join(f"({symptom})" for symptom in logical.faults)
    return str(logical) if logical.operator is None else sparse_string(*logical.operator)


def _entry(logical: Witness) -> dict[str, object]:
    """With a sparse string for a Pauli, since a dense one for each would make most of the file."""
    named = {"side": logical.side, "pauli": logical.operator and _text(logical), "symptoms": logical.faults}
    return {logical.unit: logical} | {key: value for key, value in named.items() if value}


def _write_matrix(stream: IO[bytes], suffix: str, certificate: Certificate, logicals: list[Witness]) -> None:
    """A Pauli's row is its X part and then its Z part."""
    rows: Matrix = tuple(logical.operator[1] if logical.operator else tuple(logical) for logical in logicals)
    width = certificate.faults or (certificate.n or 0) * (1 if certificate.kind == "classical" else 2)
    if suffix == ".npz":
        numpy_files.write_npz(stream, {"logicals": rows}, width)
    else:
        MATRIX_WRITERS[suffix](stream, rows, width)
