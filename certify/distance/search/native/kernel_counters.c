/* The kernel for any CPU and any size: a counter for each column, changed in place and changed back. */
#include "erasure.h"

enum { BANNED = 0x8000 }; /* The bits below count the packed rows that hold a column. A covered column reads 1. */

typedef uint16_t Sets;

typedef struct {
  const uint16_t *state;
  Lists rows;
} View;

INLINE View view_of(const Worker *w, const uint16_t *sets) { return (View){sets, w->problem.rows}; }

INLINE int count_covered(View view, int row) {
  int count = 0;
  EACH(column, view.rows, row) count += view.state[*column] == 1;
  return count;
}

INLINE int list_covered(const Worker *w, View view, int row, int32_t *found) {
  (void)w;
  int count = 0;
  EACH(column, view.rows, row) {
    found[count] = *column;
    count += view.state[*column] == 1;
  }
  return count;
}

INLINE void ban(Worker *w, uint16_t *sets, int column) {
  *w->ban_top = column;
  w->ban_top += sets[column] < BANNED;
  sets[column] |= BANNED;
}

INLINE void cover(const Worker *w, uint16_t *sets, int row) {
  EACH(column, w->problem.rows, row) sets[*column]++;
}

INLINE void uncover_in_place(const Worker *w, uint16_t *sets, int row) {
  EACH(column, w->problem.rows, row) sets[*column]--;
}

INLINE void mark_free(const Worker *w, const Sets *sets, Light *is_free) {
  (void)sets;
  memset(is_free, 0xff, sizeof(Light) * (size_t)w->problem.columns);
  for (const int32_t *column = w->bans; column < w->ban_top; column++) is_free[*column] = 0;
}

INLINE bool meets(const Worker *w, const uint16_t *sets, int row) { return count_covered(view_of(w, sets), row); }

/* The column is still covered, so a count of one means that nothing else is. Only the rows that share another column
 * with the holder need it to be uncovered. */
INLINE uint32_t uncovered_rows(const Worker *w, uint16_t *sets, int column, int count, uint32_t even, int holder_place) {
  const int start = w->problem.rows_of.starts[column];
  const int32_t *rows = w->problem.rows_of.items + start, holder = rows[holder_place];
  bool uncovers = even & (holder_place < count ? w->problem.clashes[start + holder_place] : even);
  if (uncovers) uncover_in_place(w, sets, holder);
  uint32_t open = 0;
  for (; even; even &= even - 1)
    open |= even & -even & -(uint32_t)(count_covered(view_of(w, sets), rows[__builtin_ctz(even)]) == !uncovers);
  if (uncovers) cover(w, sets, holder);
  return open;
}

INLINE uint16_t *fork_sets(const Worker *w, uint16_t *sets, int unpacked) {
  if (unpacked != NO_ROW) uncover_in_place(w, sets, unpacked);
  return sets;
}

INLINE void restore(Worker *w, uint16_t *sets, int unpacked, const int32_t *bans_before) {
  while (w->ban_top > bans_before) sets[*--w->ban_top] -= BANNED;
  if (unpacked != NO_ROW) cover(w, sets, unpacked);
}

static uint16_t *reset(Worker *w) { return w->sets; }

#include "walk.h"

static bool suits_anything(const Problem *problem) {
  (void)problem;
  return true;
}

static void *no_table(const Problem *problem) {
  (void)problem;
  return zeroed_lines(0);
}

static size_t sets_size(const Problem *problem, size_t depths) {
  (void)depths;
  return sizeof(Sets) * (size_t)problem->columns;
}

const Kernel counters_kernel = {"counters", suits_anything, no_table, free, sets_size, walk};
