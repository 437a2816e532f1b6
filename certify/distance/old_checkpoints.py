"""Checkpoints of versions 1 and 2 hold only a hash of each plan, so their plans are made again as they were made then.

Work that was begun in such a file keeps these settings to its end. They never change, whatever the defaults become.
"""

from dataclasses import replace
from typing import Any

from certify.distance.structure import ProofOptions
from certify.distance.tuning import Tuning

# All that shapes a problem, a tree or an enumeration, or cuts one into batches.
SETTINGS_OF_VERSION_2: dict[str, Any] = {
    "tiny_width": 127,
    "tiny_weight": 8,
    "derived_rows_per_row": 2,
    "derived_row_growth": 1.35,
    "most_pair_steps": 4_000_000,
    "least_regular_order": 5,
    "heaviest_regular_row": 16,
    "widest_for_recovery": 4096,
    "most_recovery_rounds": 100,
    "recovery_ns": 3e8,
    "heaviest_recovered_row": 64,
    "most_pairs_for_null_words": 20_000_000,
    "most_null_words": 1_000_000,
    "refinement_steps": 10_000_000,
    "sample_breadth": 40,
    "full_breadth_limit": 24,
    "least_orbit_for_pairs": 3,
    "most_pair_images": 65_536,
    "surcharge_per_check": 0,
    "limits_per_engine": 4,
    "least_nodes_for_trials": 5e6,
    "least_nodes_for_thorough_trials": 5e8,
    "trial_scale": 5e-4,
    "trial_exponent": 1,
    "most_trial_nodes": 5e5,
    "orbits_tried": 16,
    "leading_orbits": 4,
    "row_choices": 4,
    "gain_for_caps": 1.1,
    "gain_for_surcharges": 1.1,
    "least_batch_nodes": 2e5,
    "usual_batch_nodes": 1e7,
    "batches_for_balance": 256,
    "most_batches": 100_000,
    "subtrees_per_batch": 24,
    "window_ns": 8000.0,
    "symbol_ns_per_check": 10.0,
    "head_ns": 5.0,
    "tail_ns": 12.0,
    "pair_ns": 1.2,
    "weighed_pair_ns": 100.0,
    "tails_in_cache": 20_000,
    "dearer_per_doubling": 0.35,
    "most_added_sites": 2,
    "random_symmetries": 24,
    "least_share_rotated": 0.85,
    "rotations_measured": 3,
    "enumeration_batches": 32,
    "least_enumeration_batch_ns": 1e7,
    "longest_enumeration_batch_ns": 2e9,
    "tables_per_batch": 5,
    "fold_periods": (1, 3, 6, 12, 24),
    "unusual_rounds": 2,
}


def tuning_to_resume(first_version: int, tuning: Tuning, options: ProofOptions) -> Tuning:
    if first_version > 2:
        return tuning
    tuning = replace(tuning, **SETTINGS_OF_VERSION_2)
    if options.search_first:
        # Such problems were never reduced, and had fewer pairs as roots.
        tuning = replace(tuning, split=False, one_basis=False, folds=False, tied_pair_roots=False)
    return replace(tuning, surcharges=False) if first_version == 1 else tuning
