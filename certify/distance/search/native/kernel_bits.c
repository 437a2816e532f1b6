/* The kernel for short codes. A set is a few vectors with a bit for each column, and so is a row, whatever its weight.
 * Each child gets a copy of the sets, so nothing has to be undone. */
#include "native/lanes.h"
#include "erasure.h"

/* With more columns, the places kernel is as fast. */
enum { MOST_COLUMNS = 512, VECTOR_BITS = 64 * LANES, VECTORS = MOST_COLUMNS / VECTOR_BITS };
#define EACH_VECTOR(i) _Pragma("GCC unroll 8") for (int i = 0; i < VECTORS; i++)

typedef struct {
  Lanes free[VECTORS], covered[VECTORS];
} Sets;

typedef struct {
  const Lanes *covered, *masks;
} View;

INLINE const Lanes *row_mask(const Worker *w, int row) { return AS_LANES(w->problem.table) + (size_t)(unsigned)row * VECTORS; }

INLINE View view_of(const Worker *w, const Sets *sets) { return (View){sets->covered, w->problem.table}; }

INLINE int count_covered(View view, int row) { return common_ones(view.covered, view.masks + (size_t)row * VECTORS, VECTORS); }

INLINE int list_covered(const Worker *w, View view, int row, int32_t *found) {
  int count = 0;
  EACH(column, w->problem.rows, row) {
    found[count] = *column;
    count += (int)(word_at(view.covered, (unsigned)*column / 64) >> (unsigned)*column % 64 & 1);
  }
  return count;
}

INLINE bool row_meets(const Worker *w, const Lanes *set, int row) {
  Lanes common = {0};
  EACH_VECTOR(i) common |= set[i] & row_mask(w, row)[i];
  return has_any_bit(common);
}

INLINE bool meets(const Worker *w, const Sets *sets, int row) { return row_meets(w, sets->covered, row); }

/* Whole vectors are stored, since a vector load stalls on a narrower store. */
INLINE void ban(Worker *w, Sets *sets, int column) {
  (void)w;
  Lanes bit = single_bit((unsigned)column % VECTOR_BITS);
  unsigned i = VECTORS == 1 ? 0 : (unsigned)column / VECTOR_BITS;
  sets->free[i] &= ~bit;
  sets->covered[i] &= ~bit;
}

INLINE void cover(const Worker *w, Sets *sets, int row) {
  const Lanes *mask = row_mask(w, row);
  EACH_VECTOR(i) sets->covered[i] |= mask[i] & sets->free[i];
}

INLINE Sets *fork_sets(const Worker *w, Sets *parent, int unpacked) {
  Sets *sets = parent + 1;
  EACH_VECTOR(i) {
    sets->free[i] = parent->free[i];
    sets->covered[i] = parent->covered[i];
    if (unpacked != NO_ROW) sets->covered[i] &= ~row_mask(w, unpacked)[i];
  }
  return sets;
}

/* Testing the odd rows too costs less than a loop of unpredictable length. */
INLINE uint32_t uncovered_rows(const Worker *w, Sets *sets, int column, int count, uint32_t even, int holder_place) {
  const int32_t *rows = w->problem.rows_of.items + w->problem.rows_of.starts[column], holder = rows[holder_place];
  Lanes covered[VECTORS];
  EACH_VECTOR(i) covered[i] = sets->covered[i] & ~row_mask(w, holder)[i];
  uint32_t met = 0;
  for (int i = count - 1; i >= 0; i--) met = 2 * met + row_meets(w, covered, rows[i]);
  return even & ~met;
}

INLINE void mark_free(const Worker *w, const Sets *sets, Light *is_free) {
  typedef Light Sixteen __attribute__((vector_size(16 * sizeof(Light)), may_alias));
  const Sixteen places = {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
  const int columns = w->problem.columns;
  for (int first = 0; first < columns; first += 16) {
    const Light bits = (uint16_t)(word_at(sets->free, (unsigned)first / 64) >> first % 64);
    *(Sixteen *)(is_free + first) = (Sixteen)((places & bits) != 0);
  }
  memset(is_free + columns, 0, 16 * sizeof(Light));
}

INLINE void uncover_in_place(const Worker *w, Sets *sets, int row) { (void)w, (void)sets, (void)row; }

INLINE void restore(Worker *w, Sets *sets, int unpacked, const int32_t *bans_before) {
  (void)w, (void)sets, (void)unpacked, (void)bans_before;
}

static Sets *reset(Worker *w) {
  Sets *sets = w->sets;
  memset(sets->free, 0xff, sizeof sets->free);
  return sets;
}

#include "walk.h"

static bool suits(const Problem *problem) { return problem->columns <= MOST_COLUMNS && !has_many_small_caps(problem); }

static void *lay_out_masks(const Problem *problem) {
  uint64_t *masks = zeroed_lines(sizeof(Lanes) * VECTORS * (size_t)problem->rows.count);
  for (size_t row = 0; masks && row < (size_t)problem->rows.count; row++)
    EACH(column, problem->rows, row) add_to_set(masks + row * VECTORS * LANES, *column);
  return masks;
}

static size_t sets_size(const Problem *problem, size_t depths) {
  (void)problem;
  return depths * sizeof(Sets);
}

const Kernel bits_kernel = {"bits", suits, lay_out_masks, free, sets_size, walk};
