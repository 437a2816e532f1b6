"""From a recipe to a binary code and its logical basis, by the four stages of Okada and Kasai.

Stage 1 is `pair_partitions`, stage 2 `coefficients`, stage 3 `seeds` and stage 4 `expansion`; `build` runs them.
"""
