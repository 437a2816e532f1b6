"""Searches one tree to its end or to its first logical, on all workers."""

import time
from contextlib import closing
from dataclasses import dataclass

from certify.codes.css import Word
from certify.distance.checkpoint import fingerprint
from certify.distance.planning import Plan
from certify.distance.run import Run
from certify.distance.subtrees import make_batches

BATCHES_TO_TRUST_COUNT = 8


@dataclass(frozen=True)
class Exhaustion:
    word: Word | None
    """From the first batch that holds a logical, whichever batch happened to end first."""
    nodes: int


def exhaust(plan: Plan, name: str, description: str, run: Run) -> Exhaustion | None:
    """None if the run was stopped first."""
    tree = plan.tree
    batches = make_batches(tree, plan.nodes, run.stop)
    if run.stop.value:
        return None
    # Saved work counts only for the very same subtrees.
    shape = fingerprint([tree.engine.fingerprint, tree.roots.words, tree.roots.bans, tree.roots.pairs, batches])
    tally = run.checkpoint.tally(f"{name}:{tree.limit}:{shape[:32]}")

    def tick() -> None:
        run.checkpoint.save_if_due()
        # The sampled estimate gives way to the batches that have been counted.
        trust = BATCHES_TO_TRUST_COUNT
        per_batch = (tally.nodes + trust * plan.nodes / len(batches)) / (tally.done + trust)
        seconds_left = run.seconds_for(per_batch * (len(batches) - tally.done))
        run.watcher.progress(description, tally.done / len(batches), seconds_left)

    if not tally.words:
        jobs = ((batch,) for batch in batches[tally.done :])
        clock = time.monotonic()
        with closing(run.searchers.in_order(tree.search, jobs, run.stop, tick)) as outcomes:
            for outcome in outcomes:
                if len(batches) > run.searchers.slots:
                    run.timed_nodes += outcome.nodes
                    run.timed_seconds += time.monotonic() - clock
                    clock = time.monotonic()
                tally.words += [(tally.done, outcome.word)] if outcome.word else []
                tally.nodes += outcome.nodes
                tally.done += 1
                if outcome.word:
                    break
    if tally.words:
        return Exhaustion(tally.words[0][1], tally.nodes)
    return Exhaustion(None, tally.nodes) if tally.done == len(batches) else None
