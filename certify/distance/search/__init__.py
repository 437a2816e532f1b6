"""The Search rule: an exhaustive search that grows words along their odd rows. docs/architecture.md has the ideas.

It branches on the odd row with the fewest covered columns, the oldest first, which then packs for free. Scoring rows by
their children's packings gives fewer nodes, but costs more time than it saves. That choice is in no plan, so a change
to it alters the batches, and the saved work of an unfinished step is then redone.

`native/walk.h` is compiled for each kernel, and the first that fits is used: `kernel_bits.c` for short codes,
`kernel_places.c` and `kernel_long_places.c` for larger problems and circuits, and `kernel_counters.c` for anything.
`erasure.c` serves them all, and `signatures.c` and `overlaps.c` serve the problems that it cannot. Where erasure keeps
failing at some slack, it is left untried there for a while. So the number of nodes made depends on the batches, though
the result does not.
"""
