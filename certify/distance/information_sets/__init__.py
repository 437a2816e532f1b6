"""The Information sets rule as a proof method. docs/information-sets.md has the rule; these are the prover's choices.

- The cycle. Sites that no word with H·v = 0 touches are spare. The others are shuffled, so that each window is likely
  to hold an information set. When the work is long enough to pay for it, the prover looks for a rotation: first among
  the shifts of cyclic and quasi-cyclic codes, with up to two sites added at the end, and then among the symmetries of
  the Tanner graph.
- The head and the tail. Heads, tails and pairs with equal keys are counted, and the cheapest split wins. The
  certificate names the split that is cheapest for the verifier, which pays more for a pair.
- The steps. The bound climbs by one weight or several at a time. Each step also keeps the lightest logical that it
  meets, which is usually the witness.
- Low dimension. A long code with few words needs no window. One site is the cycle, all others are spare, and the words
  are the seeds.
"""
