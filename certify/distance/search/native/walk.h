/* The search, written once and compiled once for each kernel. docs/architecture.md describes it.
 *
 * Before it includes this file, a kernel defines these operations on its Sets of free and covered columns:
 *   reset, fork_sets, restore        start; give a child its own sets; take back what the child did
 *   ban, cover, uncover_in_place     change them
 *   view_of, meets                   look at the covered set; whether a row has a column in it
 *   count_covered, list_covered      read a row in that View
 *   mark_free                        write all ones for each free column, and 0 for the others
 *   uncovered_rows                   which even rows of a column would have no covered column in its child
 * Choices depend on nothing but what these return, so every kernel walks the same tree. With LISTS_SMALL_CAPS, a kernel
 * takes some caps out of the Worker's problem, and serves them with apply_small_caps and release_small_caps.
 *
 * A node's slack is W - |T| - (packed rows). Taking a column keeps it, packing a row spends one of it. */
#include "erasure.h"
#include "overlaps.h"

static const uint64_t MARK_BITS[] = {[ODD] = 1, [PACKED] = 1 | 1ull << 32};

static void enter(Worker *w, Sets *parent, int32_t *odd, int odd_count, const Child *child, int slack);

INLINE void record(Worker *w, int kind, int row) {
  if (RARELY(w->logging)) write_record(w, (uint32_t)(kind + 2 * row));
}

/* The first of these rows with the fewest covered columns. */
INLINE int fewest_covered(View view, const int32_t *odd, int odd_count) {
  uint64_t best = UINT64_MAX;
  for (int i = 0; i < odd_count; i++) {
    uint64_t key = (uint64_t)count_covered(view, odd[i]) << 32 | (uint64_t)i;
    best = key < best ? key : best;
  }
  return odd[(uint32_t)best];
}

/* Copies the rows that are still odd after a column was taken, and returns their number. */
INLINE int keep_odd(const Worker *w, const int32_t *odd, int odd_count, int32_t *restrict kept) {
  const uint8_t *marks = w->marks;
  int count = 0;
  for (int i = 0; i < odd_count; i++) {
    kept[count] = odd[i];
    count += marks[odd[i]] & ODD;
  }
  return count;
}

/* Looks at the child that takes `column`, without making it. Finds rows that turn odd and can surely be packed there,
 * and returns whether they are more than the slack allows. */
INLINE bool look_ahead(const Worker *w, Sets *sets, int column, int slack, Child *child) {
  int start = w->problem.rows_of.starts[column], count = w->problem.rows_of.starts[column + 1] - start;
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
  uint32_t open = uncovered_rows(w, sets, column, seen, even, place);
  for (int left = slack; left > 0; left--) {
    chosen |= open & -open;
    open &= ~clashes[__builtin_ctz(open | 1u << (seen - 1))];
    if (left > 2 && !open) break;
  }
  *child = (Child){column, rows[place], chosen | (open & -open), open != 0};
  return open != 0;
}

/* Returns whether the node is still open. */
INLINE bool pack(Worker *w, Sets *sets, int row, int *slack) {
  record(w, RECORD_PACK, row);
  if (--*slack < 0) return false;
  w->marks[row] = PACKED;
  *w->packed_top++ = row;
  cover(w, sets, row);
  /* The verifier closes the node at once. Without a log it is cheaper to let the next choice notice. */
  return !RARELY(w->logging) || meets(w, sets, row);
}

/* The children in order, doomed ones too, when the guide has a say. */
static __attribute__((noinline)) void guide_children(Worker *w, Sets *sets, int32_t *odd, int odd_count,
                                                     const int32_t *columns, int count, int slack) {
  double weight = w->weight;
  bool on_path = w->path_left;
  /* As in an unguided search, all are looked at before any is banned. */
  Child *children = w->child_top;
  w->child_top += count;
  for (int i = 0; i < count; i++) look_ahead(w, sets, columns[i], slack, &children[i]);
  for (int i = 0; i < count && !w->status; i++) {
    ban(w, sets, columns[i]);
    if (should_enter(w, columns[i], slack, children[i].doomed)) {
      enter(w, sets, odd, odd_count, &children[i], slack);
      if (on_path && !w->status) w->status = ARRIVED;
    }
    w->weight = weight;
  }
  w->child_top = children;
}

/* Whether the child that takes `column`, and has room for at most two more, may hold a logical. One of those lies in any
 * row that the column makes odd, and is covered if the parent has no slack. The other is looked up. */
static __attribute__((noinline)) bool two_may_complete(Worker *w, Sets *sets, int column, int slack) {
  const Signatures signatures = *w->problem.signatures;
  const uint64_t sum = sum_of(&signatures, w->taken, w->depth) ^ signatures.of[column];
  EACH(row, w->problem.rows_of, column) {
    if (w->marks[*row]) continue;
    int32_t *covered = w->column_stack + (w->depth + 1) * w->problem.heaviest_row;
    const int32_t *seconds = slack ? w->problem.rows.items + w->problem.rows.starts[*row] : covered;
    const int count = slack ? length_of(w->problem.rows, *row) : list_covered(w, view_of(w, sets), *row, covered);
    for (int i = 0; i < count; i++)
      if (one_may_complete(&signatures, sum ^ signatures.of[seconds[i]])) return true;
    return false;
  }
  return true;
}

/* Making a child is dear where rows are long and caps are many. One with room for few columns can often be spared. */
INLINE bool needs_no_child(Worker *w, Sets *sets, int column, int slack) {
  const int left = w->request->limit - w->depth - 1;
  if (left > w->most_sought) return false;
  if (w->problem.overlaps) return overlaps_rule_out(w, column, left);
  return !two_may_complete(w, sets, column, slack);
}

INLINE void search_children(Worker *w, Sets *sets, int32_t *odd, int odd_count, const int32_t *columns,
                            int count, int slack) {
  /* All are looked at first: most are doomed, and this loop has no outcome to mispredict. */
  Child *survivors = w->child_top, *end = survivors;
  for (int i = 0; i < count; i++) end += !look_ahead(w, sets, columns[i], slack, end);
  w->nodes += (uint64_t)count;
  w->child_top = end;
  int banned = 0;
  for (const Child *child = survivors; child < end; child++) {
    do ban(w, sets, columns[banned]);
    while (columns[banned++] != child->column);
    if (!needs_no_child(w, sets, child->column, slack)) enter(w, sets, odd, odd_count, child, slack);
  }
  w->child_top = survivors;
  if (slack) /* Without slack the node closes next. */
    while (banned < count) ban(w, sets, columns[banned++]);
}

/* It closes only subtrees that hold no logical, so the search finds the same one with it or without. */
static __attribute__((noinline)) bool closes_by_erasure(Worker *w, Sets *sets, const int32_t *odd,
                                                        int odd_count, int slack) {
  View view = view_of(w, sets);
  /* A row that packs for free is packed first. */
  if (!meets(w, sets, fewest_covered(view, odd, odd_count))) return false;
  if (!w->erasure && !(w->erasure = make_erasure(&w->problem))) return false;
  Erasure *e = w->erasure;
  mark_free(w, sets, e->is_free);
  e->taken = w->taken, e->depth = w->depth, e->odd_rows = odd, e->odd_count = odd_count;
  int covered_count = 0;
  for (int i = 0; i < odd_count; i++)
    if (w->marks[odd[i]] == PACKED) covered_count += list_covered(w, view, odd[i], e->covered + covered_count);
  bool closed = holds_no_logical(e, covered_count, slack);
  note_erasure(w, slack, closed);
  return closed;
}

/* Branches on the odd row with the fewest covered columns, which then packs for free, until the node is closed. */
INLINE void close_node(Worker *w, Sets *sets, int32_t *odd, int odd_count, int slack) {
  if (RARELY(!odd_count)) {
    judge_word(w);
    return;
  }
  int32_t *columns = w->column_stack + w->depth * w->problem.heaviest_row;
  for (;;) {
    if (should_erase(w, slack) && closes_by_erasure(w, sets, odd, odd_count, slack)) return;
    View view = view_of(w, sets);
    int row = fewest_covered(view, odd, odd_count);
    int count = list_covered(w, view, row, columns);
    bool last = w->marks[row] == PACKED;
    if (RARELY(w->guided)) {
      if (count || last) record(w, RECORD_BRANCH, row);
      guide_children(w, sets, odd, odd_count, columns, count, slack);
    } else {
      search_children(w, sets, odd, odd_count, columns, count, slack);
    }
    if (RARELY(w->status) || last || !pack(w, sets, row, &slack)) return;
  }
}

/* The column is banned already, so banning it again stands for doing nothing, without a branch. */
INLINE void apply_caps(Worker *w, Sets *sets, int column) {
#ifdef LISTS_SMALL_CAPS
  apply_small_caps(w, sets, column);
#endif
  if (w->problem.caps.count)
    EACH(cap, w->problem.caps_of, column) {
      const int32_t *prices = w->problem.prices, room = w->room[*cap] -= prices[column];
      if (room < w->problem.highest_price)
        EACH(member, w->problem.caps, *cap) ban(w, sets, prices[*member] > room ? *member : column);
    }
  if (w->has_partners)
    for (int i = w->partner_starts[column]; i < w->partner_starts[column + 1]; i++) ban(w, sets, w->partners[i]);
}

/* Gives back the column taken last. What its caps banned one by one is left to restore. */
INLINE void release_caps(Worker *w, Sets *sets, int column) {
  (void)sets;
#ifdef LISTS_SMALL_CAPS
  release_small_caps(w, sets, column);
#endif
  if (w->problem.caps.count) EACH(cap, w->problem.caps_of, column) w->room[*cap] += w->problem.prices[column];
  w->depth--;
}

INLINE void undo_packing(Worker *w, Sets *sets, const int32_t *packed_before) {
  while (w->packed_top > packed_before) {
    int row = *--w->packed_top;
    w->marks[row] = ODD;
    uncover_in_place(w, sets, row);
  }
}

/* Makes and closes a child, whose column the parent has just banned. */
static void enter(Worker *w, Sets *parent, int32_t *odd, int odd_count, const Child *child, int slack) {
  if (RARELY(w->status | *w->request->stop)) {
    if (!w->status) w->status = STOPPED;
    return;
  }
  const int column = child->column, holder = child->holder;
  uint8_t *marks = w->marks;
  const int32_t *rows = w->problem.rows_of.items + w->problem.rows_of.starts[column];
  const int row_count = length_of(w->problem.rows_of, column);
  int32_t *next = odd + odd_count;
  int32_t *packed_before = w->packed_top, *bans_before = w->ban_top;
  marks[holder] = ODD;
  for (int i = 0; i < row_count; i++) marks[rows[i]] ^= ODD;
  int next_count = keep_odd(w, odd, odd_count, next);
  for (int i = 0; i < row_count; i++) {
    next[next_count] = rows[i];
    next_count += marks[rows[i]];
  }
  w->taken[w->depth++] = column;
  Sets *sets = fork_sets(w, parent, holder);
  apply_caps(w, sets, column);

  bool open = true;
  for (uint32_t left = child->to_pack; open && left; left &= left - 1)
    open = pack(w, sets, rows[__builtin_ctz(left)], &slack);
  if (open) close_node(w, sets, next, next_count, slack);

  undo_packing(w, sets, packed_before);
  restore(w, sets, holder, bans_before);
  release_caps(w, sets, column);
  for (int i = 0; i < row_count; i++) marks[rows[i]] ^= ODD;
  marks[holder] = PACKED;
}

static void walk_root(Worker *w, Sets *shared) {
  const Lists roots = w->request->roots, rows_of = w->problem.rows_of;
  int32_t *odd = w->odd_stack, *packed_before = w->packed_top, *bans_before = w->ban_top;
  int odd_count = 0;
  Sets *sets = fork_sets(w, shared, NO_ROW);
  EACH(column, roots, w->root) {
    w->taken[w->depth++] = *column;
    ban(w, sets, *column);
    apply_caps(w, sets, *column);
    EACH(row, rows_of, *column) w->marks[*row] ^= ODD;
  }
  /* A root has at most two columns, so an odd row is met once. */
  EACH(column, roots, w->root) EACH(row, rows_of, *column) if (w->marks[*row]) odd[odd_count++] = *row;

  close_node(w, sets, odd, odd_count, w->request->limit - w->depth);

  undo_packing(w, sets, packed_before);
  restore(w, sets, NO_ROW, bans_before);
  for (int i = 0; i < odd_count; i++) w->marks[odd[i]] = EVEN;
  while (w->depth) release_caps(w, sets, w->taken[w->depth - 1]);
}

static void walk(Worker *w) {
  Request *request = w->request;
  Sets *sets = reset(w);
  for (int i = 0; i < request->paths.count && !w->status; i++) {
    const int32_t *path = request->paths.items + request->paths.starts[i];
    if (w->root < path[0]) {
      for (; w->root < path[0]; w->root++)
        EACH(column, request->bans, w->root) {
          ban(w, sets, *column);
          add_to_set(w->root_bans, *column);
        }
      list_partners(w);
    }
    start_path(w, path + 1, length_of(request->paths, i) - 1);
    w->bans_below_root = w->ban_top;
    walk_root(w, sets);
    if (w->status == ARRIVED) w->status = EXHAUSTED;
    if (request->mode == LOG) request->frontier[request->frontier_size++] = (int32_t)request->log_size;
  }
}
