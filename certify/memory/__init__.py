"""From a CSS code to memory circuits whose distance is certified.

The distance of the small problem in `hooks` is a lower bound however the X and Z checks overlap, so the search has two
stages:

1. Distance, one weight at a time. A SAT solver proposes orders. Sampling, and then the prover, looks for a logical that
   is too light. Its hooks may not all occur again, nor may their images under the code's symmetry. At first all checks
   that a large subgroup moves into each other share one order. Smaller subgroups take over when it is ruled out, and
   join in when it is stuck.
2. Depth. The solver proposes whole timetables with a layer less, under the same test. It ends at the greatest weight of
   a check or qubit, or when it has long saved nothing. Where proofs are dear, the next distance is first sought at the
   depth already reached.

The proof about the hooks becomes part of the certificate, once the written circuit is seen to give the same problem.
"""
