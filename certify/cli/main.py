"""The `certify` command. Only the chosen subcommand is imported, so that each starts quickly."""

import argparse
import gc
import io
import json
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from itertools import takewhile
from typing import NoReturn

from certify.cli.terminal import say
from certify.errors import InputError
from certify.version import VERSION

UNREADABLE = 2
INCOMPLETE = 3
OBJECTS_BETWEEN_COLLECTIONS = 100_000

# Command: its module, and what it does.
COMMANDS = {
    "list": ("listing", "list the codes in the catalog"),
    "prove": ("prove", "find a code's distance and write a certificate"),
    "verify": ("verify", "check certificates"),
    "show": ("show", "print a table of codes or certificates, or write a report"),
    "export": ("export", "write a code's matrices to a file"),
    "simulate": ("simulate", "measure failure rates under quaternary belief propagation"),
    "discover": ("discover", "search for new pair-partition codes"),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="certify", description="Exact distances of CSS codes, with proofs that you can replay.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"certify {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, (module_name, summary) in COMMANDS.items():
        # Abbreviated flags would stop working as soon as a later flag shared their prefix.
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name == chosen:
            module = import_module(f"certify.cli.{module_name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def _refuse_false_help(words: list[str]) -> None:
    """argparse can read a file named `-h.json` as a request for help, and exit with 0 having checked nothing."""
    for word in takewhile(lambda word: word != "--", words):
        if word.startswith("-h") and word != "-h":
            raise InputError(f"unknown option {word}; for a file of that name, write ./{word}")


def _fail(status: str, reason: str, as_json: bool) -> None:
    say(f"certify: {reason}")
    if as_json:
        print(json.dumps({"status": status, "reason": reason}))


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    as_json = "--json" in words
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # Idle BLAS threads would compete with the search for cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if argv is None:
        # Imports and search trees make many objects and few cycles, so frequent collection only costs time.
        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    try:
        _refuse_false_help(words)
        parser = _parser(words[0] if words else None)
        args = parser.parse_args(words)
        if "run" not in args:
            parser.print_help(sys.stderr)
            return UNREADABLE
        status: int = args.run(args)
        sys.stdout.flush()
        return status
    except InputError as error:
        _fail("unreadable", str(error), as_json)
        return UNREADABLE
    except KeyboardInterrupt:
        if argv is None:
            # The process is ending, and another Ctrl-C would break into its clean-up.
            signal.signal(signal.SIGINT, signal.SIG_DFL)
        _fail("incomplete", "interrupted", as_json)
        return INCOMPLETE
    except MemoryError:
        _fail("incomplete", "out of memory", as_json)
        return INCOMPLETE
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return INCOMPLETE
