"""Searches one tree to its end or to its first logical, on all workers."""

import time
from contextlib import closing
from dataclasses import dataclass

from certify.algebra.words import Word
from certify.distance.checkpoint import fingerprint
from certify.distance.context import RunContext
from certify.distance.search.planning import Plan
from certify.distance.search.subtrees import make_batches


@dataclass(frozen=True)
class TreeResult:
    word: Word | None
    """From the first batch that holds a logical, whichever batch happened to end first."""
    nodes: int
    """An estimate of those that were searched."""


def search_in_batches(plan: Plan, name: str, description: str, run: RunContext) -> TreeResult | None:
    """None if the run was stopped first."""
    tree = plan.tree
    if plan.nodes < run.tuning.least_nodes_for_a_worker and not run.checkpoint.has_file:
        outcome = tree.search(tree.roots.paths, run.stop)
        return None if run.stop.is_set else TreeResult(outcome.word, max(1, round(plan.nodes)))
    batches = make_batches(tree, plan.nodes, run.stop, run.tuning)
    if run.stop.is_set:
        return None
    # Saved work counts only for the very same subtrees.
    shape = fingerprint([tree.engine.fingerprint, tree.roots.words, tree.roots.bans, tree.roots.pairs, batches])
    tally = run.checkpoint.tally(f"{name}:{tree.limit}:{shape[:32]}")
    # A search skips nodes without counting them. Batches are alike, so each stands for its share of the estimate.
    per_batch = max(1, round(plan.nodes / len(batches)))

    def tick() -> None:
        run.checkpoint.save_if_due()
        seconds_left = run.seconds_for(per_batch * (len(batches) - tally.done))
        run.watcher.progress(description, tally.done / len(batches), seconds_left)

    if not tally.words:
        jobs = ((batch,) for batch in batches[tally.done :])
        clock = time.monotonic()
        with closing(run.searchers.in_order(tree.search, jobs, run.stop, tick)) as outcomes:
            for outcome in outcomes:
                if len(batches) > run.searchers.slots:
                    run.timed_nodes += per_batch
                    run.timed_seconds += time.monotonic() - clock
                    clock = time.monotonic()
                tally.words += [(tally.done, outcome.word)] if outcome.word else []
                tally.nodes += per_batch
                tally.done += 1
                if outcome.word:
                    break
    if tally.words:
        return TreeResult(tally.words[0][1], tally.nodes)
    return TreeResult(None, tally.nodes) if tally.done == len(batches) else None
