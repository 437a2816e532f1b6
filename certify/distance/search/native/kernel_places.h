/* The kernel for many columns, long rows and many small caps, as in circuits. Each row keeps a bit for each of its places,
 * so reading a row costs one step whatever its weight. The bits are changed in place and changed back.
 * The including file defines ROW_WORDS(tables), the number of words in a row. */
#include "erasure.h"
#include "place_tables.h"

typedef struct {
  /* `held` has the places whose column is in an odd number of packed rows. For a free column, that number is 0 or 1. */
  uint64_t free, held;
} RowWord;

/* Runs the statement for each `places` of a list, with its position `i`. */
#define EACH_PLACES(lists, index, statement)                                                        \
  do {                                                                                              \
    const Places *list = (lists).items + (lists).starts[index];                                     \
    for (size_t first = 0, length = (size_t)((lists).starts[(index) + 1] - (lists).starts[index]);  \
         first < length; first += PLACES_STEP)                                                      \
      _Pragma("GCC unroll 8") for (size_t step = 0; step < PLACES_STEP; step++) {                   \
        size_t i = first + step;                                                                    \
        Places places = list[i];                                                                    \
        statement;                                                                                  \
      }                                                                                             \
  } while (0)

INLINE const PlaceTables *place_tables(const Worker *w) { return w->problem.table; }

/* Worker.sets holds the rows' words, then what the pair bans of each depth removed, then a flag for each taken column. */
INLINE uint64_t *removed_at(const Worker *w, int depth) {
  RowWord *end = (RowWord *)w->sets + w->problem.rows.count * place_tables(w)->row_words;
  return (uint64_t *)end + depth * place_tables(w)->pair_bans.longest;
}

INLINE bool *taken_flags(const Worker *w) { return (bool *)removed_at(w, w->request->limit + 1); }

static size_t sets_size(const Problem *problem, size_t depths) {
  const PlaceTables *tables = problem->table;
  return sizeof(RowWord) * (size_t)(problem->rows.count * tables->row_words) +
         sizeof(uint64_t) * depths * (size_t)tables->pair_bans.longest + (size_t)problem->columns;
}

typedef RowWord Sets;

typedef struct {
  const RowWord *words;
  int row_words;
} View;

INLINE View view_of(const Worker *w, const RowWord *sets) {
  (void)w;
  return (View){sets, ROW_WORDS(place_tables(w))};
}

INLINE uint64_t covered_in(View view, int row, int word) {
  const RowWord *bits = &view.words[row * view.row_words + word];
  return bits->free & bits->held;
}

INLINE int count_covered(View view, int row) {
  int count = 0;
  for (int word = 0; word < view.row_words; word++) count += __builtin_popcountll(covered_in(view, row, word));
  return count;
}

INLINE int list_covered(const Worker *w, View view, int row, int32_t *found) {
  const int32_t *columns = w->problem.rows.items + w->problem.rows.starts[row];
  int count = 0;
  for (int word = 0; word < view.row_words; word++)
    for (uint64_t left = covered_in(view, row, word); left; left &= left - 1)
      found[count++] = columns[word * PLACES_PER_WORD + __builtin_ctzll(left) - NUMBER_BITS];
  return count;
}

INLINE bool meets(const Worker *w, const RowWord *sets, int row) { return count_covered(view_of(w, sets), row); }

INLINE void mark_free(const Worker *w, const Sets *sets, Light *is_free) {
  (void)sets;
  memset(is_free, 0xff, sizeof(Light) * (size_t)w->problem.columns);
  for (const int32_t *column = w->bans; column < w->ban_top; column++) is_free[*column] = 0;
}

INLINE void flip_free(const Worker *w, RowWord *sets, int column) {
  const Places *places = place_tables(w)->of_column;
  for (int i = w->problem.rows_of.starts[column], end = w->problem.rows_of.starts[column + 1]; i < end; i++)
    sets[word_of(places[i])].free ^= places[i] >> NUMBER_BITS << NUMBER_BITS;
}

INLINE void ban(Worker *w, RowWord *sets, int column) {
  if (!length_of(w->problem.rows_of, column)) return;
  Places first = place_tables(w)->of_column[w->problem.rows_of.starts[column]];
  if (!(sets[word_of(first)].free & first)) return;
  *w->ban_top++ = column;
  flip_free(w, sets, column);
}

/* The word's number lands in the low bits of `held`, where nothing is free. */
INLINE void cover(const Worker *w, RowWord *sets, int row) {
  EACH_PLACES(place_tables(w)->of_row, row, sets[word_of(places)].held ^= places);
}

INLINE void uncover_in_place(const Worker *w, RowWord *sets, int row) { cover(w, sets, row); }

INLINE uint32_t uncovered_rows(const Worker *w, RowWord *sets, int column, int count, uint32_t even, int holder_place) {
  const PlaceTables *tables = place_tables(w);
  const int32_t *rows = w->problem.rows_of.items + w->problem.rows_of.starts[column];
  const int32_t *overlaps = tables->overlaps + tables->overlap_starts[column] + holder_place * count;
  View view = view_of(w, sets);
  uint32_t met = 0;
  for (int i = count - 1; i >= 0; i--) {
    const Places *in_holder = tables->of_row.items + overlaps[i];
    uint64_t outside_holder = 0;
    for (int word = 0; word < view.row_words; word++) {
      bool is_listed = view.row_words == 1 || (*in_holder && word_of(*in_holder) == (size_t)(rows[i] * view.row_words + word));
      outside_holder |= covered_in(view, rows[i], word) & ~(is_listed ? *in_holder : 0);
      in_holder += is_listed;
    }
    met = 2 * met + (outside_holder != 0);
  }
  return even & ~met;
}

INLINE RowWord *fork_sets(const Worker *w, RowWord *sets, int unpacked) {
  if (unpacked != NO_ROW) uncover_in_place(w, sets, unpacked);
  return sets;
}

INLINE void restore(Worker *w, RowWord *sets, int unpacked, const int32_t *bans_before) {
  while (w->ban_top > bans_before) flip_free(w, sets, *--w->ban_top);
  if (unpacked != NO_ROW) cover(w, sets, unpacked);
}

#define LISTS_SMALL_CAPS

INLINE void apply_small_caps(Worker *w, RowWord *sets, int column) {
  const PlaceTables *tables = place_tables(w);
  uint64_t *removed = removed_at(w, w->depth);
  EACH_PLACES(tables->pair_bans, column, sets[word_of(places)].free ^= removed[i] = sets[word_of(places)].free & places);
  bool *is_taken = taken_flags(w);
  is_taken[column] = true;
  const TripleBan *end = tables->triple_bans + tables->triple_starts[column + 1];
  for (const TripleBan *triple = tables->triple_bans + tables->triple_starts[column]; triple < end; triple++)
    if (RARELY(is_taken[triple->taken])) ban(w, sets, triple->banned);
}

INLINE void release_small_caps(Worker *w, RowWord *sets, int column) {
  const uint64_t *removed = removed_at(w, w->depth);
  EACH_PLACES(place_tables(w)->pair_bans, column, sets[word_of(places)].free ^= removed[i]);
  taken_flags(w)[column] = false;
}

static RowWord *reset(Worker *w) {
  const PlaceTables *tables = place_tables(w);
  RowWord *sets = w->sets;
  for (int word = 0; word < w->problem.rows.count * tables->row_words; word++) sets[word].free = UINT64_MAX << NUMBER_BITS;
  w->problem.caps_of = (Lists){w->problem.columns, tables->large_cap_starts, tables->large_caps};
  if (!tables->large_cap_starts[w->problem.columns]) w->problem.caps.count = 0;
  return sets;
}

#include "walk.h"
