"""`certify export --board-record`: verifies a certificate, and writes the qldpc-challenge's record of it."""

from __future__ import annotations

import argparse
import json
import re
import shlex
from pathlib import Path

from certify.cli.terminal import say
from certify.cli.verifying import Verifications
from certify.display import plain
from certify.errors import InputError
from certify.files import check_writable, write_atomically
from certify.formats.matrix import naming
from certify.formats.writing.board_record import Replay, board_record, refuse_unless_recordable
from certify.machine import available_cores
from certify.verifier import read_certificate
from certify.verifier.verify import (
    EXIT_STATUS,
    Failure,
    Json,
    Verdict,
    without_success_word,
)

_REPOSITORY = re.compile(r"(?:https?://|git@)?[\w.-]+\.\w+[/:][\w.~/-]+", re.ASCII)
_INSTALL = "python3 -m venv .venv && .venv/bin/pip install ."


def export_record(args: argparse.Namespace, output: Path) -> int:
    _check_usage(args, output)
    try:
        with naming(args.code):
            refuse_unless_recordable(read_certificate(args.code))
    except Failure as failure:
        raise InputError(
            f"a record is made from a certificate, and {args.code} is not one ({failure}); run `certify prove` first"
        ) from None
    verifications = Verifications(available_cores())
    if args.formal:
        verifications.add_lean()
    verdict = verifications.verify(args.code)
    if not verdict:
        say(without_success_word(f"certify: no record was written: {args.code}: {verdict}"))
        return EXIT_STATUS[verdict.status]
    record = board_record(verdict, _replay(args, verdict) if args.formal else None)
    write_atomically(output, json.dumps(record, indent=1) + "\n")
    say(f"{record['name']}, at the level {record['verification']['level']}")
    if args.formal:
        build = record["verification"]["replay"]["build"]
        say(f"The board will clone that commit and run this, which has not been tried here: {build}")
    else:
        say("For the level formal, add --formal --repo URL --commit HASH.")
    print(plain(output))
    return 0


def _check_usage(args: argparse.Namespace, output: Path) -> None:
    if output.suffix.lower() != ".json":
        raise InputError(f"the board's record is JSON, so call it SLUG.json, and not {output}")
    check_writable(output)
    if output.is_file() and (old := output.read_bytes().strip()) and b'"d_exact"' not in old:
        raise InputError(f"{output} holds something else than a record, such as the board's entry; choose another name")
    if not args.formal:
        if args.repo or args.commit or args.build:
            raise InputError("--repo, --commit and --build are for the level formal, so add --formal")
        return
    if args.repo is None or args.commit is None:
        raise InputError(
            "the level formal needs --repo URL and --commit HASH: the board's CI clones that commit and checks "
            "the certificate again, so push one that holds both certify and the certificate"
        )
    if not _REPOSITORY.fullmatch(args.repo):
        raise InputError(f"--repo takes an address such as github.com/OWNER/NAME, not {args.repo}")
    if not re.fullmatch(r"[0-9a-fA-F]{40}", args.commit):
        raise InputError("--commit takes all 40 digits of the hash, as `git rev-parse HEAD` prints them")


def _replay(args: argparse.Namespace, verdict: Verdict) -> Replay:
    from certify.formal.toolchain import LEAN_VERSION

    words = [".venv/bin/certify", "verify", f"./{_place_in_repository(Path(args.code))}", "--formal"]
    for claim in _claims(verdict.document, verdict.to_json()["distance"]):
        words += ["--expect", claim]
    return Replay(args.repo, args.commit.lower(), args.build or f"{_INSTALL} && {shlex.join(words)}", LEAN_VERSION)


def _claims(document: Json, distance: Json) -> list[str]:
    sizes = f"{document['code']['n']},{document['code']['k']}"
    if distance["lower"] == distance["upper"]:
        return [f"[[{sizes},{distance['lower']}]]"]
    return [f"[[{sizes},>={distance['lower']}]]", f"d<={distance['upper']}"]


def _place_in_repository(certificate: Path) -> Path:
    """Outside any clone, the certificate is taken to be put at the top of one."""
    whole = certificate.resolve()
    top = next((folder for folder in whole.parents if (folder / ".git").exists()), whole.parent)
    return whole.relative_to(top)
