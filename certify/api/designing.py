"""`circuit`: from a CSS code to memory circuits whose distance is certified."""

import numbers
import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from certify.api.arguments import require_count, source_of
from certify.api.proving import ProgramWatcher, ProofProgress, deferring_ctrl_c, interrupt_holding, run_settings
from certify.errors import InputError
from certify.files import PathLike
from certify.memory.defaults import DEFAULT_P
from certify.memory.design import MemoryDesign, MemoryRequest
from certify.memory.result import MemoryCircuits


def circuit(
    code: Any,
    hz: Any = None,
    *,
    at_least: int | None = None,
    rounds: int | None = None,
    p: float = DEFAULT_P,
    schedule: PathLike | Mapping[str, Any] | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int | None = None,
    on_progress: Callable[[ProofProgress], object] | None = None,
    repeated: Any = None,
) -> MemoryCircuits:
    """Writes Stim memory circuits for a CSS code in both bases, certifies them, and returns `MemoryCircuits`.

    The arguments are the flags of `certify circuit`, or else as for `prove`. `schedule` is a path or a `dict`. Ctrl-C
    raises `KeyboardInterrupt`, whose `memory` holds the best circuits so far.
    """
    require_count("rounds", rounds)
    if not (isinstance(seed, numbers.Integral) and seed >= 0):
        raise InputError(f"seed must be a whole number of at least 0, not {seed!r}")
    if not (schedule is None or isinstance(schedule, str | os.PathLike | Mapping)):
        raise InputError(f"schedule must be a path or a dict, not a {type(schedule).__name__}")
    given = schedule if schedule is None or isinstance(schedule, Mapping) else Path(schedule)
    request = MemoryRequest(None if rounds is None else int(rounds), p, given, int(seed))
    settings = replace(run_settings(at_least, time_limit, jobs), watcher=ProgramWatcher(on_progress))
    try:
        design = MemoryDesign(source_of(code, hz, None, repeated), request, settings)
        with deferring_ctrl_c(settings.interrupt):
            memory = design.run()
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["memory"] = None
        raise
    if settings.interrupt.is_set:
        raise interrupt_holding("memory", memory, memory.distance.describe())
    return memory
