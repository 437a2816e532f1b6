"""`certify verify`: checks certificates."""

from __future__ import annotations

import argparse
import json
import os
import re
import time
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager
from pathlib import Path

from certify.cli.arguments import add_run_arguments
from certify.cli.terminal import ProgressLine, plain, say
from certify.errors import InputError
from certify.files import PathLike
from certify.verifier import compiled_library
from certify.verifier.forecast import Forecast
from certify.verifier.verify import EXIT_STATUS, Code, Run, Submit, Verdict, verify, without_success_word

# With many files, the first of these that occurred decides the exit status.
GRAVEST_FIRST = ("rejected", "unreadable", "incomplete", "verified")
CLUSTER_BATCH_SECONDS = 0.5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a certificate, or a folder of them")
    parser.add_argument("--code", metavar="CODE", help="the catalog name or file of the code that it must be about")
    parser.add_argument("--hx", metavar="FILE", help="that code's H_X, with --hz")
    parser.add_argument("--hz", metavar="FILE", help="that code's H_Z, with --hx")
    parser.add_argument("--expect", metavar="[[n,k,d]]", help="the parameters that it must prove; d may be >=d or <=d")
    parser.add_argument("--pure", action="store_true", help="run no compiled code (much slower)")
    parser.add_argument("--no-replay", action="store_true", help="do no search: accept only a fully explicit log")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each certificate")
    add_run_arguments(parser)


class _DisplayedRun(Run):
    def __init__(self, line: ProgressLine, label: str, cluster: Executor | None) -> None:
        super().__init__()
        self._line, self._label, self._cluster, self._forecast = line, label, cluster, Forecast(self)
        if cluster is not None:
            self.BATCH_SECONDS = CLUSTER_BATCH_SECONDS

    def report(self) -> None:
        left = self._forecast.seconds_left()
        if left is None:
            self._line.update(f"{self._label}: checking the {'search' if self.tasks_seen else 'algebra'}")
        else:
            elapsed = time.monotonic() - self.started
            self._line.update(f"{self._label}: checking the search", elapsed / (elapsed + left), left)

    @contextmanager
    def pool(self) -> Iterator[Submit]:
        if self._cluster is None:
            with super().pool() as submit:
                yield submit
            return
        from certify.cli.verify_cluster import submitter

        try:
            yield submitter(self._cluster, self.searches, pure=self.library is None)
        finally:
            for future in self.running:
                future.cancel()


def verify_with_progress(
    path: PathLike,
    *,
    jobs: int,
    time_limit: float | None = None,
    code: Code | None = None,
    expect: str | None = None,
    pure: bool = False,
    replay: bool = True,
    cluster: Executor | None = None,
) -> Verdict:
    with ProgressLine() as line:
        state = _DisplayedRun(line, without_success_word(Path(path).name), cluster)
        state.jobs, state.time_limit, state.allow_replay = jobs, time_limit, replay
        state.library = None if pure else compiled_library()
        return verify(path, state, code, expect)


def _certificate_paths(names: list[str]) -> list[str]:
    paths = []
    for name in names:
        if not os.path.isdir(name):
            paths.append(name)
            continue
        found = sorted(str(path) for path in Path(name).glob("[!.]*.[jJ][sS][oO][nN]"))
        if not found:
            raise InputError(f"the folder {name} holds no .json file")
        paths += found
    return paths


def _given_code(args: argparse.Namespace) -> Code | None:
    if (args.hx is None) != (args.hz is None) or (args.code is not None and args.hx is not None):
        raise InputError("give either --code, or both --hx and --hz")
    if args.code is None and args.hx is None:
        return None
    from certify.formats.load import load_source

    code = load_source(args.hx if args.code is None else args.code, args.hz).code
    return Code(code.n, code.hx, code.hz)


def _print(path: str, verdict: Verdict, as_json: bool) -> None:
    if as_json:
        # An escape keeps the file's name exact, and the word of success out of a failure's line.
        line = json.dumps(verdict.to_json() | {"file": path})
        print(line if verdict else re.sub("(?i)v(?=erified)", lambda v: f"\\u{ord(v[0]):04x}", line), flush=True)
    elif verdict:
        print(f"{plain(path)}: {verdict}", flush=True)
    else:
        print(without_success_word(plain(f"{path}: {verdict}")), flush=True)


def _verify_all(args: argparse.Namespace) -> list[str]:
    began, paths, code = time.monotonic(), _certificate_paths(args.files), _given_code(args)
    if not args.pure and compiled_library() is None:
        say("certify: replay.c has not been compiled, so the search is checked in Python, which is much slower")
    statuses, interrupted = [], False
    with ExitStack() as stack:
        cluster, jobs = None, args.jobs
        if args.scheduler is not None:
            from certify.distance.cluster import connect

            cluster, jobs = stack.enter_context(connect(args.scheduler))
        for path in paths:
            verdict = Verdict("incomplete", "interrupted")
            try:
                if not interrupted:
                    verdict = verify_with_progress(
                        path,
                        jobs=jobs,
                        time_limit=args.time_limit and args.time_limit - (time.monotonic() - began),
                        code=code,
                        expect=args.expect,
                        pure=args.pure,
                        replay=not args.no_replay,
                        cluster=cluster,
                    )
            except KeyboardInterrupt:
                interrupted = True
            _print(path, verdict, args.json)
            statuses.append(verdict.status)
    return statuses


def run(args: argparse.Namespace) -> int:
    try:
        statuses = _verify_all(args)
    except InputError as error:
        raise InputError(without_success_word(str(error))) from None
    if len(statuses) > 1 and not args.json:
        failures = len(statuses) - statuses.count("verified")
        print(f"{failures} of {len(statuses)} certificates failed" if failures else f"all {len(statuses)} verified")
    return EXIT_STATUS[min(statuses, key=GRAVEST_FIRST.index)]
