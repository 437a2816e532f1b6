"""Where `certify prove` puts its certificates, without replacing anything of more worth."""

from __future__ import annotations

import argparse
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from certify.cli.inputs import code_words, input_names
from certify.errors import InputError
from certify.files import check_writable, make_folder

if TYPE_CHECKING:
    from certify.formats.source import Source
    from certify.prover.certificate import Certificate

SUFFIX = ".cert.json"
LONGEST_STEM_BYTES = 120


def _short(stem: str) -> str:
    return stem.encode(errors="replace")[:LONGEST_STEM_BYTES].decode(errors="ignore")


class Outputs:
    """Names each code's certificate, never as an input or as an earlier code's."""

    def __init__(self, args: argparse.Namespace, labels: list[str]) -> None:
        if args.output == "-":
            raise InputError("standard output carries the result, so the certificate needs a file: name one with -o")
        given = None if args.output is None else Path(args.output)
        many = len(labels) > 1 or any(map(os.path.isdir, code_words(args)))
        one_file = given is not None and len(labels) == 1 and given.suffix == ".json"
        is_folder = given is None or os.path.isdir(given) or args.output.endswith("/") or (many and not one_file)
        self._file = None if is_folder else given
        self._folder = given or Path()
        inputs = [*labels, *input_names(args), *(args.logical_class or ()), *(args.flipping or ())]
        self._taken = {os.path.realpath(name) for name in inputs if os.path.isfile(name)}
        if self._file is not None:
            check_writable(self._file)
            if os.path.realpath(self._file) in self._taken:
                raise InputError(f"the output {self._file} is also an input: choose another name")
        else:
            make_folder(self._folder)

    def path_for(self, source: Source) -> Path:
        if self._file is not None:
            return self._file
        stem = _short(re.sub(r"[^\w.+-]+", "-", source.name).strip(".-").removesuffix(".cert")) or "code"
        path, copy = self._folder / f"{stem}{SUFFIX}", 1
        while os.path.realpath(path) in self._taken:
            copy += 1
            path = self._folder / f"{stem}-{copy}{SUFFIX}"
        self._taken.add(os.path.realpath(path))
        check_writable(path)
        return path


def save_without_loss(certificate: Certificate, path: Path, notify: Callable[[str], None]) -> Path:
    """Saves at `path`, or beside it if an interval would replace a better certificate. Returns where."""
    is_final = certificate.complete and certificate.is_exact
    if not is_final and (earlier := claimed_document(path)) and certificate.is_weaker_than(earlier):
        notify(f"{path} already claims tighter bounds for this code, and is kept")
        path = path.with_name(f"{_short(path.stem.removesuffix('.cert'))}.partial{SUFFIX}")
    certificate.save(path)
    return path


def claimed_document(path: Path) -> dict[str, Any] | None:
    """What a certificate at this path says, unchecked. None if there is none."""
    if not os.path.isfile(path):
        return None
    from certify.verifier.verify import ChunkedFile, Unreadable, check_document_shape, open_text

    try:
        # Not `read_certificate`, which takes seconds to decode the faults of a large circuit.
        with open_text(path) as file:
            document: dict[str, Any] = ChunkedFile(file).document
        check_document_shape(document)
    except Unreadable:
        return None
    return document
