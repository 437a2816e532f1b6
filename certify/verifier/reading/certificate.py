"""A certificate as a whole, read but not yet checked."""

from __future__ import annotations

from typing import TextIO

from ..failures import require
from ..kinds.common import kind_of
from .faults import decode_faults
from .kind_shapes import check_document_shape
from .shapes import peek
from .text import ChunkedFile


class Certificate:
    """A document of the right shape. Its log is kept apart, and a circuit's faults are decoded."""

    def __init__(self, file: TextIO) -> None:
        self.source = ChunkedFile(file)
        self.document = self.source.document
        check_document_shape(self.document)
        self.kind = kind_of(self.document)
        self.log = self.document.pop("log")
        self.fault_hash = decode_faults(self.document["code"], self.source) if self.kind == "circuit" else None

    def named_logs(self) -> list[tuple[str, list[str]]]:
        """One log for each search, in order."""
        if self.document["version"] >= 3:
            return [(f"log[{index}]", chunks) for index, chunks in enumerate(self.log)]
        logs = []
        for side in ("x", "z"):
            if peek(self.document, "distance", side, "proof", "rule") == "search":
                logs.append((f"log.{side}", self.log[side]))
            else:
                require(not self.log[side], f"log.{side}: this side has no search")
        return logs
