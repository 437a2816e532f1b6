"""The `certify` command. Only the chosen subcommand is imported, so that each starts quickly."""

import argparse
import gc
import json
import os
import signal
import sys
from collections.abc import Iterable, Sequence
from importlib import import_module
from itertools import takewhile
from typing import Any, NoReturn

from certify.cli.help import COMMANDS, FIRST_STEPS, SUMMARY, format_examples
from certify.cli.streams import forgiving_streams
from certify.cli.terminal import say
from certify.errors import InputError
from certify.runtime.signals import termination_as_interrupt
from certify.version import VERSION

UNREADABLE = 2
INCOMPLETE = 3
OBJECTS_BETWEEN_COLLECTIONS = 100_000


class _Parser(argparse.ArgumentParser):
    def __init__(self, **texts: Any) -> None:
        # Abbreviated flags would stop working as soon as a later flag shared their prefix.
        super().__init__(allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **texts)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")

    def refuse_unknown_flags(self, words: list[str]) -> None:
        """Before parsing, which would rather complain of a required flag that is missing because it is misspelled."""
        known = self._option_string_actions
        for word in takewhile(lambda word: word != "--", words):
            flag = word.partition("=")[0]
            if flag.startswith("--") and " " not in word and flag not in known:
                self.error(f"unknown option {flag}{_suggestion(flag, known)}")


def _suggestion(word: str, choices: Iterable[str]) -> str:
    from difflib import get_close_matches

    by_letters = {choice.lstrip("-"): choice for choice in choices}
    letters = word.lstrip("-").lower()
    completions = sorted((choice for choice in by_letters if letters and choice.startswith(letters)), key=len)
    close = completions or get_close_matches(letters, by_letters, n=1)
    return f"; did you mean {by_letters[close[0]]}?" if close else ""


def _overview() -> _Parser:
    parser = _Parser(prog="certify", description=SUMMARY, epilog=format_examples(FIRST_STEPS))
    parser.add_argument("--version", action="version", version=f"certify {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, command in COMMANDS.items():
        commands.add_parser(name, help=command.summary)
    return parser


def command_parser(name: str) -> _Parser:
    if name not in COMMANDS:
        _overview().error(f"unknown command {name}{_suggestion(name, [*COMMANDS, 'help'])}")
    command = COMMANDS[name]
    parser = _Parser(
        prog=f"certify {name}",
        usage=f"%(prog)s {command.usage}",
        description=f"{command.summary.capitalize()}.",
        epilog=format_examples(command.examples),
    )
    module = import_module(f"certify.cli.{command.module}")
    module.add_arguments(parser)
    parser.set_defaults(run=module.run)
    return parser


def _run(words: list[str]) -> int:
    _refuse_false_help(words)
    if not words or words[0].startswith("-"):
        overview = _overview()
        overview.refuse_unknown_flags(words[:1])
        overview.parse_args(words)
        overview.print_help(sys.stderr)
        return UNREADABLE
    name, *arguments = words
    if name == "help":
        (_overview() if arguments in ([], ["help"]) else command_parser(arguments[0])).print_help()
        return 0
    parser = command_parser(name)
    parser.refuse_unknown_flags(arguments)
    args = parser.parse_args(arguments)
    status: int = args.run(args)
    return status


def _refuse_false_help(words: list[str]) -> None:
    """argparse can read a file named `-h.json` as a request for help, and exit with 0 having checked nothing."""
    for word in takewhile(lambda word: word != "--", words):
        if word.startswith("-h") and word != "-h":
            raise InputError(f"unknown option {word}; for a file of that name, write ./{word}")
        if word in ("-h", "--help") and words[0] == "verify" and len(words) > 2:
            raise InputError(f"{word} checks nothing, so it goes alone: `certify verify {word}`")


def _fail(status: str, reason: str, as_json: bool) -> None:
    say(f"certify: {reason}")
    if as_json:
        print(json.dumps({"status": status, "reason": reason}))


def _run_to_the_end(words: list[str], is_whole_process: bool) -> int:
    """Python would exit with 1 on any of these, which means that a claim is false."""
    as_json = "--json" in words
    try:
        with termination_as_interrupt():
            return _run(words)
    except InputError as error:
        _fail("unreadable", str(error), as_json)
        return UNREADABLE
    except KeyboardInterrupt:
        if is_whole_process:
            # The process is ending, and another Ctrl-C would break into its clean-up.
            signal.signal(signal.SIGINT, signal.SIG_DFL)
        _fail("incomplete", "interrupted", as_json)
    except MemoryError:
        _fail("incomplete", "out of memory", as_json)
    except OSError as error:
        _fail("incomplete", f"the system refused: {error.strerror or error}", as_json)
    return INCOMPLETE


def main(argv: Sequence[str] | None = None) -> int:
    # Idle BLAS threads would compete with the search for cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if argv is None:
        # Imports and search trees make many objects and few cycles, so frequent collection only costs time.
        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    with forgiving_streams() as output:
        status = _run_to_the_end(list(sys.argv[1:] if argv is None else argv), argv is None)
        output.flush()
        # A reader that has gone, as `head` does, has all that it wanted.
        if output.failure and not isinstance(output.failure, BrokenPipeError):
            say(f"certify: cannot write to standard output: {output.failure.strerror}")
    if argv is None:
        # The process is ending, and Python's last collections would only free what the system frees anyway.
        gc.freeze()
    return INCOMPLETE if output.failure and not status else status
