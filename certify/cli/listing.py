"""`certify list`: the codes in the catalog."""

import argparse
import json

from certify import catalog
from certify.cli.terminal import plain, results


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object for each code")


def _entry(name: str) -> dict[str, object]:
    from certify.algebra.gf2 import rank, to_bits
    from certify.formats.load import load_source

    code = load_source(name).code
    k = code.n - rank(map(to_bits, code.hx)) - rank(map(to_bits, code.hz))
    weight = max(map(len, code.hx + code.hz), default=0)
    return {"name": name, "n": code.n, "k": k, "check_weight": weight, "description": catalog.describe(name)}


def run(args: argparse.Namespace) -> int:
    entries = [_entry(name) for name in catalog.names()]
    if args.json:
        for entry in entries:
            print(json.dumps(entry))
        return 0

    from rich.table import Table

    table = Table(box=None, pad_edge=False)
    # A name that was cut short could not be copied into the next command.
    table.add_column("Name", no_wrap=True, min_width=max(map(len, catalog.names())))
    for heading in ("n", "k", "Check weight"):
        table.add_column(heading, justify="right", min_width=4 if len(heading) == 1 else 6)
    table.add_column("Description", overflow="fold")
    for entry in entries:
        table.add_row(*map(plain, entry.values()))
    results().print(table)
    return 0
