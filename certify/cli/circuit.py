"""`certify circuit`."""

from __future__ import annotations

import argparse
import json
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any

from certify.cli.arguments import add_run_arguments, non_negative_int, positive_int
from certify.cli.inputs import add_code_arguments, refuse_to_replace_input, source_from
from certify.cli.prove_files import claimed_document
from certify.cli.prove_output import EXIT_STATUS, TerminalWatcher
from certify.cli.terminal import ProgressLine, tell
from certify.durations import format_duration
from certify.files import check_writable, make_folder
from certify.memory.defaults import DEFAULT_MINUTES, DEFAULT_P
from certify.runtime.deadlines import deadline_after
from certify.runtime.signals import stop_on_signals

if TYPE_CHECKING:
    from certify.memory.result import MemoryCircuits, MemoryDraft
    from certify.runtime.progress import Watcher

PARTIAL_FOLDER = "partial"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_code_arguments(parser)
    add = parser.add_argument
    add("-o", "--output", type=Path, required=True, metavar="FOLDER", help="for the circuits and their certificates")
    add("--json", action="store_true", help="print the result as one JSON object")
    add = parser.add_argument_group("the circuits").add_argument
    add(
        "--at-least",
        type=positive_int,
        metavar="D",
        help=f"the distance to reach (default: the best in {DEFAULT_MINUTES} minutes)",
    )
    add("--rounds", type=positive_int, metavar="R", help="rounds of measurement (default: the code's distance)")
    add("-p", type=float, default=DEFAULT_P, metavar="P", help="the rate of every error (default: %(default)s)")
    add("--schedule", type=Path, metavar="FILE", help="your own order of the gates, in place of a search")
    add("--seed", type=non_negative_int, default=0, metavar="N", help="the seed of the search (default: %(default)s)")
    add_run_arguments(parser, scheduler=False)


class _Destination:
    """A search that was cut short does not replace a better result. Its own then goes into a folder beside that."""

    def __init__(self, args: argparse.Namespace, watcher: Watcher) -> None:
        from certify.memory.result import FILES

        self.folder: Path = args.output
        self._args, self._watcher = args, watcher
        make_folder(self.folder)
        for name in FILES:
            check_writable(self.folder / name)
        refuse_to_replace_input(args, [self.folder / name for name in FILES])

    def keep(self, draft: MemoryDraft, reached: int | None) -> None:
        from certify.memory.result import SCHEDULE_FILE
        from certify.memory.schedule_file import schedule_text

        # A schedule that this command wrote may be given again, since writing it back changes nothing.
        earlier_schedule = self.folder / SCHEDULE_FILE
        if earlier_schedule.is_file() and earlier_schedule.read_bytes() != schedule_text(draft.schedule).encode():
            refuse_to_replace_input(self._args, [earlier_schedule], self._args.schedule)
        if reached is not None and (earlier := self._earlier_bound()) > reached:
            self._watcher.notify(f"{self.folder} already claims d >= {earlier}, and is kept")
            self.folder /= PARTIAL_FOLDER
        draft.save(self.folder)

    def _earlier_bound(self) -> int:
        from certify.memory.result import CERTIFICATE_FILES

        documents = [claimed_document(self.folder / name) or {} for name in CERTIFICATE_FILES.values()]
        return min(each["distance"]["lower"] if each.get("kind") == "circuit" else 0 for each in documents)


def _status(memory: MemoryCircuits, at_least: int | None) -> str:
    if not memory.complete:
        return "incomplete"
    return "refuted" if at_least is not None and memory.distance.upper < at_least else "proved"


def _fields(memory: MemoryCircuits, folder: Path) -> dict[str, Any]:
    from certify.memory.result import CERTIFICATE_FILES, CIRCUIT_FILES, SCHEDULE_FILE

    fields: dict[str, Any] = {"distance": memory.distance.to_json(), "depth": memory.depth, "rounds": memory.rounds}
    for basis, circuit in CIRCUIT_FILES.items():
        certificate = memory.certificates[basis]
        fields[basis] = {
            "circuit": str(folder / circuit),
            "certificate": str(folder / CERTIFICATE_FILES[basis]),
            "distance": certificate.distance and certificate.distance.to_json(),
            "witness": certificate.witness and certificate.witness.to_json(),
            "warnings": list(certificate.warnings),
        }
    return fields | {"schedule": str(folder / SCHEDULE_FILE)}


def _lines(memory: MemoryCircuits, status: str, name: str, at_least: int | None) -> list[str]:
    verdicts = {"proved": "", "refuted": " is false", "incomplete": " was not reached"}
    asked = "" if at_least is None else f"d >= {at_least}{verdicts[status]}; "
    lines = [
        f"{status}: {asked}the circuits of {name} have {memory.distance.describe()}",
        f"  depth: {memory.depth} layers of CNOTs a round, besides one of resets and one of measurements",
        f"  rounds: {memory.rounds}; the code has {memory.code_distance.describe()}",
    ]
    for basis, certificate in memory.certificates.items():
        lines.append(f"  {basis.upper()} basis: {certificate.parameters}")
        lines += (f"  WARNING: {warning}" for warning in certificate.warnings)
    return lines


def run(args: argparse.Namespace) -> int:
    started, deadline = time.monotonic(), deadline_after(args.time_limit)
    from certify.memory.design import MemoryDesign, MemoryRequest
    from certify.memory.result import save_certificates
    from certify.prover.driver import ProofSettings

    request = MemoryRequest(args.rounds, args.p, args.schedule, args.seed)
    source = source_from(args)
    with stop_on_signals() as interrupt, ProgressLine() as line:
        watcher = TerminalWatcher(line, "")
        settings = ProofSettings(deadline, args.jobs, at_least=args.at_least, watcher=watcher, interrupt=interrupt)
        design = MemoryDesign(source, request, settings)
        destination = _Destination(args, watcher)
        memory = design.run(destination.keep)
        save_certificates(memory.certificates, destination.folder)
    status = _status(memory, args.at_least)
    if args.json:
        asked = {} if args.at_least is None else {"at_least": args.at_least}
        print(json.dumps({"status": status, "code": source.name} | asked | _fields(memory, destination.folder)))
    else:
        tell(*_lines(memory, status, source.name, args.at_least))
        tell(f"  wrote {destination.folder} after {format_duration(time.monotonic() - started)}")
    return EXIT_STATUS[status]
