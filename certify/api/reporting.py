"""`show`: the report of codes and certificates."""

import os
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from certify.api.arguments import require_count, require_seconds, source_of
from certify.api.checking import write_certificate
from certify.errors import InputError
from certify.formats.json_files import certificates
from certify.formats.named import in_catalog
from certify.prover.certificate import Certificate
from certify.report.collection import Report, gather_entries
from certify.report.entry import Entry, certificate_entry, is_certificate
from certify.report.uncertified import code_entry
from certify.runtime.deadlines import deadline_after
from certify.runtime.overruns import Overrun, giving_up_when
from certify.verifier import verify_file


def show(
    *items: Any,
    names: list[str] | None = None,
    verify: bool = True,
    jobs: int | None = None,
    time_limit: float | None = None,
) -> Report:
    """The `Report` of certificates, their files, and codes, under these `names` if given.

    Each certificate is verified first, unless `verify` is False. An item that fails, or that Ctrl-C or the time limit
    cuts short, is shown as such and raises nothing.
    """
    require_count("jobs", jobs)
    require_seconds(time_limit)
    if not items:
        raise InputError("show needs at least one code or certificate")
    titles = [_title(item, number) for number, item in enumerate(items, 1)] if names is None else names
    if not isinstance(titles, list | tuple) or len(titles) != len(items):
        raise InputError(f"names must be a list with a name for each of the {len(items)} items")
    makers = [
        (title, partial(_entry, title, item, verify, jobs)) for title, item in zip(map(str, titles), items, strict=True)
    ]
    return Report(gather_entries(makers, time_limit))


def _title(item: Any, number: int) -> str:
    if isinstance(item, str | os.PathLike):
        return Path(item).name
    return f"{'certificate' if _is_certificate_in_memory(item) else 'code'} {number}"


def _is_certificate_in_memory(item: Any) -> bool:
    return isinstance(item, Certificate) or (isinstance(item, Mapping) and certificates.recognises(item))


def _entry(name: str, item: Any, verify: bool, jobs: int | None, left: float | None) -> Entry:
    if _is_certificate_in_memory(item):
        with TemporaryDirectory() as folder:
            write_certificate(item, path := os.path.join(folder, "certificate.json"))
            return _entry(name, path, verify, jobs, left)
    if isinstance(item, str | os.PathLike) and not in_catalog(item) and os.path.isfile(item) and is_certificate(item):
        return certificate_entry(name, item, verify_file(item, jobs=jobs, time_limit=left) if verify else None, left)
    with giving_up_when(Overrun(deadline_after(left))):
        return code_entry(name, source_of(item, None, None, None))
