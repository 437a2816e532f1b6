"""Light canonical bases from bare matrices. A logical's *class* is the logical up to stabilizers.

1. Symmetry. The group is that of the Tanner graph with its light derived rows, as for the distance. For a stabilizer
   code it may also permute X, Y and Z on each qubit.
2. Blocks. The orbits of a subgroup are the block columns of a quasi-cyclic code.
3. A pool keeps the lightest word met in each orbit of classes. Words are sampled by information sets: among all
   logicals, among those that a subgroup fixes, and on each set of J + 1 or J + 2 blocks, where the paper's cofactor
   words lie. Those are sought for at most J = 4 block rows and 14 block columns.
4. Pairs of orbits. A local search seeks orbits that form k canonical pairs in all, under a limit on the weight.
   Subgroups are tried from the largest to the trivial one.
5. Single pairs. Last, stabilizers are added to the rows, and a heaviest pair is chosen afresh with a few others, among
   the logicals that commute with the rest. This needs no symmetry.

The search ends as soon as the heaviest row reaches the least weight at which the pool spans all classes. It is seeded,
and its work is counted and never timed.
"""
