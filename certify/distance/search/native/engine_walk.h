/* The search, written once and compiled once for each kernel. docs/architecture.md describes it.
 *
 * A kernel's header defines NAME and these operations on its Sets of free and covered qubits:
 *   reset, fork, restore             start; give a child its own sets; take back what the child did
 *   ban, cover, uncover_in_place     change them
 *   view, meets, covered             look at the covered set, and read a row in it
 *   copy_free                        write the free set as bits
 *   uncovered_rows                   which even rows of a qubit would have no covered qubit in its child
 * It also defines either count or, with OWN_LIST_OPERATIONS, fewest_covered and keep_odd.
 * Choices depend on nothing but what these return, so every kernel walks the same tree. With
 * LISTS_SMALL_CAPS, a kernel takes some caps out of
 * the Worker's problem, and serves them with apply_small_caps and release_small_caps.
 *
 * A node's slack is W - |T| - (packed rows). Taking a qubit keeps it, packing a row spends one of it. */

static void NAME(enter)(Worker *w, NAME(Sets) *parent, int32_t *odd, int odd_count, const Child *child, int slack);

#ifndef OWN_LIST_OPERATIONS
/* The first of these rows with the fewest covered qubits. */
INLINE int NAME(fewest_covered)(NAME(View) view, const int32_t *odd, int odd_count) {
  uint64_t best = UINT64_MAX;
  for (int i = 0; i < odd_count; i++) {
    uint64_t key = (uint64_t)NAME(count)(view, odd[i]) << 32 | (uint64_t)i;
    best = key < best ? key : best;
  }
  return odd[(uint32_t)best];
}

/* Copies the rows that are still odd after `qubit` was taken, and returns their number. */
INLINE int NAME(keep_odd)(const Worker *w, int qubit, const int32_t *odd, int odd_count, int32_t *restrict kept) {
  (void)qubit;
  const uint8_t *marks = w->marks;
  int count = 0;
  for (int i = 0; i < odd_count; i++) {
    kept[count] = odd[i];
    count += marks[odd[i]] & ODD;
  }
  return count;
}
#endif

/* Looks at the child that takes `qubit`, without making it. Finds rows that turn odd and can surely be packed there,
 * and returns whether they are more than the slack allows. */
INLINE bool NAME(look_ahead)(const Worker *w, NAME(Sets) *sets, int qubit, int slack, Child *child) {
  int start = w->problem.rows_of.starts[qubit], count = w->problem.rows_of.starts[qubit + 1] - start;
  const int32_t *rows = w->problem.rows_of.items + start;
  const uint32_t *clashes = w->problem.clashes + start;
  int seen = count < LOOKAHEAD_ROWS ? count : LOOKAHEAD_ROWS;
  /* A bit for each row: in the low half if it is odd, in the high half if it is packed. */
  uint64_t marks = 0;
  for (int i = seen - 1; i >= 0; i--) marks = 2 * marks + MARK_BITS[w->marks[rows[i]]];
  int place = marks >> 32 ? __builtin_ctzll(marks >> 32) : seen;
  if (RARELY(place == LOOKAHEAD_ROWS))
    while (w->marks[rows[place]] != PACKED) place++;
  uint32_t even = ~(uint32_t)marks & UINT32_MAX >> (32 - seen), chosen = 0;
  uint32_t open = NAME(uncovered_rows)(w, sets, qubit, seen, even, place);
  for (int left = slack; left > 0; left--) {
    chosen |= open & -open;
    open &= ~clashes[__builtin_ctz(open | 1u << (seen - 1))];
    if (left > 2 && !open) break;
  }
  *child = (Child){qubit, rows[place], chosen | (open & -open), open != 0};
  return open != 0;
}

/* Returns whether the node is still open. */
INLINE bool NAME(pack)(Worker *w, NAME(Sets) *sets, int row, int *slack) {
  record(w, RECORD_PACK, row);
  if (--*slack < 0) return false;
  w->marks[row] = PACKED;
  *w->packed_top++ = row;
  NAME(cover)(w, sets, row);
  /* The verifier closes the node at once. Without a log it is cheaper to let the next choice notice. */
  return !RARELY(w->logging) || NAME(meets)(w, sets, row);
}

/* The children in order, doomed ones too, when the guide has a say. */
static __attribute__((noinline)) void NAME(guide_children)(Worker *w, NAME(Sets) *sets, int32_t *odd, int odd_count,
                                                           const int32_t *qubits, int count, int slack) {
  double weight = w->weight;
  bool on_path = w->path_left;
  /* As in an unguided search, all are looked at before any is banned. */
  Child *children = w->child_top;
  w->child_top += count;
  for (int i = 0; i < count; i++) NAME(look_ahead)(w, sets, qubits[i], slack, &children[i]);
  for (int i = 0; i < count && !w->status; i++) {
    NAME(ban)(w, sets, qubits[i]);
    if (should_enter(w, qubits[i], slack, children[i].doomed)) {
      NAME(enter)(w, sets, odd, odd_count, &children[i], slack);
      if (on_path && !w->status) w->status = ARRIVED;
    }
    w->weight = weight;
  }
  w->child_top = children;
}

INLINE void NAME(search_children)(Worker *w, NAME(Sets) *sets, int32_t *odd, int odd_count, const int32_t *qubits,
                                  int count, int slack) {
  /* All are looked at first: most are doomed, and this loop has no outcome to mispredict. */
  Child *survivors = w->child_top, *end = survivors;
  for (int i = 0; i < count; i++) end += !NAME(look_ahead)(w, sets, qubits[i], slack, end);
  w->nodes += (uint64_t)count;
  w->child_top = end;
  int banned = 0;
  for (const Child *child = survivors; child < end; child++) {
    do NAME(ban)(w, sets, qubits[banned]);
    while (qubits[banned++] != child->qubit);
    NAME(enter)(w, sets, odd, odd_count, child, slack);
  }
  w->child_top = survivors;
  if (slack) /* Without slack the node closes next. */
    while (banned < count) NAME(ban)(w, sets, qubits[banned++]);
}

/* It closes only subtrees that hold no logical, so the search finds the same one with it or without. */
static __attribute__((noinline)) bool NAME(closes_by_erasure)(Worker *w, NAME(Sets) *sets, const int32_t *odd,
                                                              int odd_count, int slack) {
  NAME(View) view = NAME(view)(w, sets);
  /* A row that packs for free is packed first. */
  if (!NAME(meets)(w, sets, NAME(fewest_covered)(view, odd, odd_count))) return false;
  if (!w->erasure && !(w->erasure = make_erasure(w->problem.erasure))) return false;
  Erasure *e = w->erasure;
  NAME(copy_free)(w, sets, e->outside);
  int covered_count = 0;
  for (int i = 0; i < odd_count; i++)
    if (w->marks[odd[i]] == PACKED) covered_count += NAME(covered)(w, view, odd[i], e->covered + covered_count);
  bool closed = e->tables.eraser.closes(e, w->taken, w->depth, covered_count, slack);
  note_erasure(w, slack, closed);
  return closed;
}

/* Branches on the odd row with the fewest covered qubits, which then packs for free, until the node is closed. */
INLINE void NAME(close)(Worker *w, NAME(Sets) *sets, int32_t *odd, int odd_count, int slack) {
  if (RARELY(!odd_count)) {
    judge_word(w);
    return;
  }
  int32_t *qubits = w->qubit_stack + w->depth * w->problem.heaviest_row;
  for (;;) {
    if (should_erase(w, slack) && NAME(closes_by_erasure)(w, sets, odd, odd_count, slack)) return;
    NAME(View) view = NAME(view)(w, sets);
    int row = NAME(fewest_covered)(view, odd, odd_count);
    int count = NAME(covered)(w, view, row, qubits);
    bool last = w->marks[row] == PACKED;
    if (RARELY(w->guided)) {
      if (count || last) record(w, RECORD_BRANCH, row);
      NAME(guide_children)(w, sets, odd, odd_count, qubits, count, slack);
    } else {
      NAME(search_children)(w, sets, odd, odd_count, qubits, count, slack);
    }
    if (RARELY(w->status) || last || !NAME(pack)(w, sets, row, &slack)) return;
  }
}

/* The qubit is banned already, so banning it again stands for doing nothing, without a branch. */
INLINE void NAME(apply_caps)(Worker *w, NAME(Sets) *sets, int qubit) {
#ifdef LISTS_SMALL_CAPS
  NAME(apply_small_caps)(w, sets, qubit);
#endif
  if (w->problem.caps.count)
    EACH(cap, w->problem.caps_of, qubit) {
      const int32_t *prices = w->problem.prices, room = w->room[*cap] -= prices[qubit];
      if (room < w->problem.highest_price)
        EACH(member, w->problem.caps, *cap) NAME(ban)(w, sets, prices[*member] > room ? *member : qubit);
    }
  if (w->has_partners)
    for (int i = w->partner_starts[qubit]; i < w->partner_starts[qubit + 1]; i++) NAME(ban)(w, sets, w->partners[i]);
}

/* Gives back the qubit taken last. What its caps banned one by one is left to NAME(restore). */
INLINE void NAME(release_caps)(Worker *w, NAME(Sets) *sets, int qubit) {
  (void)sets;
#ifdef LISTS_SMALL_CAPS
  NAME(release_small_caps)(w, sets, qubit);
#endif
  if (w->problem.caps.count) EACH(cap, w->problem.caps_of, qubit) w->room[*cap] += w->problem.prices[qubit];
  w->depth--;
}

INLINE void NAME(undo_packing)(Worker *w, NAME(Sets) *sets, const int32_t *packed_before) {
  while (w->packed_top > packed_before) {
    int row = *--w->packed_top;
    w->marks[row] = ODD;
    NAME(uncover_in_place)(w, sets, row);
  }
}

/* Makes and closes a child, whose qubit the parent has just banned. */
static void NAME(enter)(Worker *w, NAME(Sets) *parent, int32_t *odd, int odd_count, const Child *child, int slack) {
  if (RARELY(w->status | *w->request->stop)) {
    if (!w->status) w->status = STOPPED;
    return;
  }
  const int qubit = child->qubit, holder = child->holder;
  uint8_t *marks = w->marks;
  const int32_t *rows = w->problem.rows_of.items + w->problem.rows_of.starts[qubit];
  const int row_count = length_of(w->problem.rows_of, qubit);
  int32_t *next = odd + odd_count;
  int32_t *packed_before = w->packed_top, *bans_before = w->ban_top;
  marks[holder] = ODD;
  for (int i = 0; i < row_count; i++) marks[rows[i]] ^= ODD;
  int next_count = NAME(keep_odd)(w, qubit, odd, odd_count, next);
  for (int i = 0; i < row_count; i++) {
    next[next_count] = rows[i];
    next_count += marks[rows[i]];
  }
  w->taken[w->depth++] = qubit;
  NAME(Sets) *sets = NAME(fork)(w, parent, holder);
  NAME(apply_caps)(w, sets, qubit);

  bool open = true;
  for (uint32_t left = child->to_pack; open && left; left &= left - 1)
    open = NAME(pack)(w, sets, rows[__builtin_ctz(left)], &slack);
  if (open) NAME(close)(w, sets, next, next_count, slack);

  NAME(undo_packing)(w, sets, packed_before);
  NAME(restore)(w, sets, holder, bans_before);
  NAME(release_caps)(w, sets, qubit);
  for (int i = 0; i < row_count; i++) marks[rows[i]] ^= ODD;
  marks[holder] = PACKED;
}

static void NAME(walk_root)(Worker *w, NAME(Sets) *shared) {
  const Lists roots = w->request->roots, rows_of = w->problem.rows_of;
  int32_t *odd = w->odd_stack, *packed_before = w->packed_top, *bans_before = w->ban_top;
  int odd_count = 0;
  NAME(Sets) *sets = NAME(fork)(w, shared, NO_ROW);
  EACH(qubit, roots, w->root) {
    w->taken[w->depth++] = *qubit;
    NAME(ban)(w, sets, *qubit);
    NAME(apply_caps)(w, sets, *qubit);
    EACH(row, rows_of, *qubit) w->marks[*row] ^= ODD;
  }
  /* A root has at most two qubits, so an odd row is met once. */
  EACH(qubit, roots, w->root) EACH(row, rows_of, *qubit) if (w->marks[*row]) odd[odd_count++] = *row;

  NAME(close)(w, sets, odd, odd_count, w->request->limit - w->depth);

  NAME(undo_packing)(w, sets, packed_before);
  NAME(restore)(w, sets, NO_ROW, bans_before);
  for (int i = 0; i < odd_count; i++) w->marks[odd[i]] = EVEN;
  while (w->depth) NAME(release_caps)(w, sets, w->taken[w->depth - 1]);
}

static void NAME(walk)(Worker *w) {
  Request *request = w->request;
  NAME(Sets) *sets = NAME(reset)(w);
  for (int i = 0; i < request->paths.count && !w->status; i++) {
    const int32_t *path = request->paths.items + request->paths.starts[i];
    if (w->root < path[0]) {
      for (; w->root < path[0]; w->root++) EACH(qubit, request->bans, w->root) NAME(ban)(w, sets, *qubit);
      list_partners(w);
    }
    start_path(w, path + 1, length_of(request->paths, i) - 1);
    NAME(walk_root)(w, sets);
    if (w->status == ARRIVED) w->status = EXHAUSTED;
    if (request->mode == LOG) request->frontier[request->frontier_size++] = (int32_t)request->log_size;
  }
}

#undef LISTS_SMALL_CAPS
#undef OWN_LIST_OPERATIONS
#undef NAME
