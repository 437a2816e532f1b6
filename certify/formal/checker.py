"""Puts a certificate to the proved checker. With claim.py and encoding.py, this is the whole route to Lean."""

from __future__ import annotations

import os
import shutil
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from certify.formal.claim import claim_of
from certify.formal.encoding import encode
from certify.formal.processes import name_for_child, run_program
from certify.formal.toolchain import OnProgress
from certify.runtime.processes import python_command
from certify.verifier.verify import Failure, OnClaims, Rejected, Run, Verdict, require, without_success_word

ACCEPTED = "accepted: "


def verify_formally(
    verify_ordinarily: Callable[[OnClaims], Verdict],
    path: str,
    program: Path,
    run: Run,
    on_progress: OnProgress = lambda *_: None,
    keep_as: Path | None = None,
) -> Verdict:
    """Runs the ordinary verifier and then Lean, within the run's time.

    The claim is made from the document that was compared with any given code, and has left this process before any log
    is read. The certificate is read again only for the hints. Both go in files without a name, which no other process
    is given and no kill leaves behind. With `keep_as`, they and all that Lean accepted are kept under that stem.
    """

    def check_in_lean() -> str:
        on_progress("preparing for Lean", None)
        write_hints(path, hints)
        if keep_as is not None:
            _keep(claim, f"{keep_as}.claim")
            _keep(hints, f"{keep_as}.hints")
        return run_checker(program, claim, hints, run.jobs, on_progress, accepted)

    def write_claim(document: object) -> None:
        claim.write(encode(claim_of(document)))
        claim.flush()

    accepted = None if keep_as is None else Path(f"{keep_as}.accepted.json")
    try:
        if accepted is not None:
            accepted.unlink(missing_ok=True)  # that of an earlier run must not outlast a rejection
        with ExitStack() as files:
            claim, hints = files.enter_context(TemporaryFile()), files.enter_context(TemporaryFile())
            verdict = verify_ordinarily(write_claim)
            if not verdict:
                return verdict
            return replace(verdict, formal=True, formal_claim=run.supervise(check_in_lean))
    except Failure as failure:
        return Verdict(failure.status, without_success_word(str(failure)))
    except Exception as error:  # a full disk says nothing about the certificate
        return Verdict("incomplete", without_success_word(f"the check in Lean broke off: {error!a:.300}"))


def write_hints(certificate: str, hints: IO[bytes]) -> None:
    """The code that makes hints is not trusted, so it runs in a process of its own."""
    require(os.path.isfile(certificate), "the check in Lean reads the file again, so it cannot be a pipe", Failure)
    command = python_command(
        "certify.formal.hints.writing", "main", os.path.realpath(certificate), name_for_child(hints)
    )
    lines: list[str] = []
    status = run_program(command, lines.append, files=[hints])
    require(status == 0, f"no hints could be made for Lean: {_last_words(lines, status)}", Failure)


def run_checker(
    program: Path,
    claim: IO[bytes],
    hints: IO[bytes],
    jobs: int,
    on_progress: OnProgress = lambda *_: None,
    accepted: Path | None = None,
) -> str:
    """Returns only if the checker accepts, with what it says that it accepted. It writes the matrices to `accepted`."""
    lines: list[str] = []

    def note(line: str) -> None:
        if line.startswith("progress "):
            _, done, total = line.split()
            on_progress("checking in Lean", int(done) / max(int(total), 1))
        else:
            lines.append(line)

    on_progress("checking in Lean", None)
    command = [str(program), name_for_child(claim), name_for_child(hints), *([str(accepted)] if accepted else [])]
    status = run_program(command, note, variables={"LEAN_NUM_THREADS": str(jobs)}, files=[claim, hints])
    # Jobs that rest on the one that failed may print warnings until the checker has exited.
    faults = [line.partition("rejected: ")[2] for line in lines if "rejected: " in line]
    if status == 1 and faults:
        raise Rejected(f"by the proved checker: {faults[0]}")
    is_accepted = status == 0 and len(lines) == 1 and lines[0].startswith(ACCEPTED)
    require(is_accepted, f"the proved checker broke off: {_last_words(lines, status)}", Failure)
    return lines[0].removeprefix(ACCEPTED)


def _keep(file: IO[bytes], path: str) -> None:
    file.seek(0)
    with open(path, "wb") as copy:
        shutil.copyfileobj(file, copy)


def _last_words(lines: list[str], status: int) -> str:
    return lines[-1][:300] if lines else f"exit status {status}"
