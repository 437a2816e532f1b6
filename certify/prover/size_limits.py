"""Refuses an input whose certificate the verifier would not read, before any search is spent on it."""

import json
from typing import Any

from certify.codes.error_model import ErrorModel
from certify.codes.kinds import AnyCode
from certify.errors import InputError

# The limits of docs/format.md on a certificate's text, without its chunks.
MAX_TEXT = 64 << 20
MAX_CONTAINERS = 4 << 20


def check_code_fits(code: AnyCode) -> None:
    """From the given rows alone, so that no elimination comes first."""
    if not isinstance(code, ErrorModel):
        rows = [row for value in vars(code).values() if isinstance(value, tuple) for row in value]
        if sum(map(len, rows)) * len(f"{2 * code.n},") > MAX_TEXT:
            check_parts_fit({"code": {"rows": rows}})


def check_parts_fit(parts: dict[str, Any]) -> None:
    if excess := excess_of(parts):
        raise InputError(f"{excess}; give sparser or fewer rows")


def excess_of(document: dict[str, Any]) -> str | None:
    """A circuit's faults are chunks, and have limits of their own."""
    text = json.dumps(document | {"code": document["code"] | {"faults": None}}, separators=(",", ":"))
    containers = sum(map(text.count, '[{"'))
    if len(text) <= MAX_TEXT and containers <= MAX_CONTAINERS:
        return None
    return (
        f"a certificate of this needs at least {len(text) / 2**20:,.0f} MiB and {containers:,} lists, and the "
        f"verifier reads at most {MAX_TEXT >> 20} MiB and {MAX_CONTAINERS:,} lists"
    )
