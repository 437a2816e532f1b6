"""Writes the reference of flags and functions from the parsers and the docstrings.

    python -m tests.api.reference

Each page keeps what stands above its marker.
"""

import argparse
import inspect
import re
from importlib import import_module
from pathlib import Path

from certify.cli.help import COMMANDS
from certify.cli.main import command_parser

DOCS = Path(__file__).parents[2] / "docs"
MARKER = "<!-- `make reference` writes the rest of this page. -->"
# A flag of so many commands is listed once.
SHARED_BY = 4
SECTIONS = {
    "Building codes": (
        "read_code bicycle lifted_product two_block group_lift affine halve quasi_cyclic construct matrices"
    ),
    "Proving and checking": "prove estimate circuit verify verify_file load show",
    "Codes": "CSSCode StabilizerCode SubsystemCode ClassicalCode Construction",
    "Results": "Certificate Interval Distance Verdict Estimate MemoryCircuits Report InputError",
}
OTHER_MODULES = ["certify.decode", "certify.discover"]
METHODS = {
    "Certificate": "save to_json lightest_logicals",
    "MemoryCircuits": "save",
    "Report": "save html latex to_json",
    "QuaternaryDecoder": "for_code decode decode_batch marginals update_channel_probs",
}
BUILT_BY_USERS = {"QuaternaryDecoder"}


def flag_row(action):
    """The usage of a flag, and its help."""
    formatter = argparse.HelpFormatter("")
    values = "" if action.nargs == 0 else formatter._format_args(action, action.dest.upper())
    usage = " ".join(filter(None, [", ".join(action.option_strings), values]))
    # Help is plain text, in which these would be taken for Markdown.
    meaning = re.sub(r"[|*<\[]", r"\\\g<0>", formatter._expand_help(action))
    return f"| `{usage}` | {meaning} |".replace("|full", r"\|full")


def table(rows):
    return "\n".join(["| Argument | Meaning |", "|---|---|", *rows])


def flags():
    rows = {
        name: [flag_row(action) for action in command_parser(name)._actions if action.dest != "help"]
        for name in COMMANDS
    }
    shared = {}
    for row in dict.fromkeys(row for own in rows.values() for row in own):
        if len(users := tuple(name for name in COMMANDS if row in rows[name])) >= SHARED_BY:
            shared.setdefault(users, []).append(row)
    listed = {row for group in shared.values() for row in group}
    for name, command in COMMANDS.items():
        yield f"## `{name}`\n\n`certify {name} {command.usage}`: {command.summary}."
        yield table(row for row in rows[name] if row not in listed)
    yield "## Shared flags"
    for users, group in shared.items():
        yield f"Of {', '.join(f'`{name}`' for name in users)}:"
        yield table(group)


def call(name, function):
    signature = inspect.signature(function)
    parameters = [each.replace(annotation=each.empty) for each in signature.parameters.values() if each.name != "self"]
    return f"{name}{signature.replace(parameters=parameters, return_annotation=signature.empty)}"


def described(value):
    """A docstring as Markdown, with the pages that it names as links."""
    text = re.sub(r"docs/([\w-]+\.md)", r"[\1](\1)", inspect.getdoc(value))
    return re.sub(r"(?<=\w)\*", r"\\*", text)


def entry(module, name):
    value = getattr(module, name)
    yield f"### `{name}`"
    if inspect.isfunction(value) or name in BUILT_BY_USERS:
        yield f"`{call(name, value)}`"
    yield described(value)
    for method in METHODS.get(name, "").split():
        function = getattr(value, method)
        yield f"`.{call(method, function)}`: {' '.join(described(function).split())}"


def functions():
    for title, names in SECTIONS.items():
        yield f"## {title}"
        for name in names.split():
            yield from entry(import_module("certify"), name)
    for module in map(import_module, OTHER_MODULES):
        yield f"## `{module.__name__}`"
        for name in sorted(module.__all__, key=str.istitle):
            yield from entry(module, name)


def pages():
    for name, paragraphs in (("cli.md", flags()), ("api.md", functions())):
        head = (DOCS / name).read_text().partition(MARKER)[0]
        yield DOCS / name, "\n\n".join([head + MARKER, *paragraphs]) + "\n"


if __name__ == "__main__":
    for path, text in pages():
        path.write_text(text)
