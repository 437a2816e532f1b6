"""The choices of the schedule search that are only a matter of speed. Costs are nominal nanoseconds of one core."""

# What the steps in Python cost.
SETUP_NS_PER_ENTRY = 700
PROOF_SETUP_NS_PER_COLUMN = 1e5
NS_PER_CLAUSE = 2000
NS_PER_PROPAGATION = 150

FIRST_PROOF_NS = 1e7
"""The first orders are proved as far as steps of this cost go, which spares the low targets a search each."""
GROWTH_PER_WEIGHT = 8
"""How much dearer a proof is for a bound that is one higher."""

SAMPLING_SHARE = 0.1
"""Of the cost of a proof, this much goes to sampling first."""
LEAST_SAMPLING_NS = 3e7
LONGEST_BATCH_NS = 2e7

LEAST_PATIENCE_NS = 1e9
"""A symmetry has this much work, or that of a proof, before one half as large is tried beside it."""
SOLVER_TURN_NS = 2e8
"""The SAT solver gets this much at a time."""
PACKING_NS = 1e9
"""For fitting given orders into few layers."""
MOST_CLAUSES = 1_000_000
"""No formula of timetables is built that would be larger."""

DEPTH_SHARE = 0.4
"""While a higher distance is sought, the depth at the present one gets this much of the work again."""
LEAST_DEPTH_NS = 2e9
"""A smaller share is not worth starting on."""
DEPTH_PATIENCE_NS_PER_GATE = 8e6
DEPTH_PATIENCE_IN_PROOFS = 3
"""At the last distance, the search ends when it has saved no layer for the larger of these two."""
