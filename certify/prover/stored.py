"""A certificate that is read back from its file."""

import os
from collections.abc import Iterable, Iterator
from typing import Any

from certify.errors import InputError
from certify.files import PathLike, is_stream
from certify.prover.certificate import Certificate, SpooledLog
from certify.verifier import Unreadable, read_certificate
from certify.verifier.verify import open_text

MOST_BYTES_IN_MEMORY = 64 << 20


class StoredCertificate(Certificate):
    """It keeps a copy of the file's text, so that what is saved or verified later is what was loaded."""

    def __init__(self, document: dict[str, Any], lines: Iterable[str]) -> None:
        super().__init__(document, [], complete=False)
        is_open = any(interval is not None and not interval.exact for interval in (self.logical_class, self.flipping))
        self.complete = self.is_exact and not is_open and self.count_is_exact is not False
        self._lines = lines

    def _text(self) -> Iterator[str]:
        return (f"{line}\n" for line in self._lines)


def load_certificate(path: PathLike) -> Certificate:
    if is_stream(path):
        raise InputError(f"{path}: a certificate cannot be loaded from a pipe or a device")
    try:
        document = read_certificate(path)
        with open_text(path) as file:
            lines = (line.rstrip() for line in file)
            is_small = os.path.getsize(path) <= MOST_BYTES_IN_MEMORY
            return StoredCertificate(document, list(lines) if is_small else SpooledLog(lines, None))
    except Unreadable as error:
        raise InputError(f"{path}: {error}") from None
