/* Closes a child that has many odd rows and room for few columns, as in the circuit of a code with heavy checks.
 *
 * Packing hardly prunes there, since all rows meet. But if r columns make s odd rows even, one of them lies in at least
 * s / r of those rows, and few columns do. So this search branches on those, and needs no sets but the free columns. */
#include "overlaps.h"
#include "native/lanes.h"

enum { PLANES = 5 /* The bits of a count. */, ROWS_AT_ONCE = 4, LARGEST_RIVAL_CAP = 4 };
/* With lighter columns, fewer odd rows for each that is left, or more candidates, the usual search is as quick. */
enum { LEAST_MEAN_WEIGHT = 5, LEAST_ODD_PER_COLUMN = 3, MOST_CANDIDATES = 15, MOST_COUNTS = 300 };

#define COLUMN_SET(name) Lanes name[MOST_OVERLAP_COLUMNS / 64 / LANES]

static size_t carve_overlaps(OverlapTables *tables, const Problem *problem, char *base) {
  const size_t columns = (size_t)problem->columns, set = sizeof(uint64_t) * (size_t)tables->set_words;
  size_t used = 0;
  carve(base, &used, sizeof *tables);
  tables->row_sets = carve(base, &used, set * (size_t)(problem->rows.count + 1));
  tables->syndromes = carve(base, &used, sizeof(uint64_t) * (size_t)tables->syndrome_words * columns);
  tables->rivals = carve(base, &used, set * columns);
  return used;
}

static void fill_overlaps(OverlapTables *tables, const Problem *problem) {
  for (int column = 0; column < problem->columns; column++) {
    EACH(row, problem->rows_of, column) {
      add_to_set(tables->row_sets + *row * tables->set_words, column);
      add_to_set(tables->syndromes + column * tables->syndrome_words, *row);
    }
    uint64_t *rivals = tables->rivals + column * tables->set_words;
    add_to_set(rivals, column);
    EACH(cap, problem->caps_of, column) {
      if (length_of(problem->caps, *cap) > LARGEST_RIVAL_CAP) continue;
      EACH(other, problem->caps, *cap)
        if (problem->prices[*other] > problem->budgets[*cap] - problem->prices[column]) add_to_set(rivals, *other);
    }
  }
}

OverlapTables *lay_out_overlaps(const Problem *problem) {
  if (problem->columns > MOST_OVERLAP_COLUMNS || problem->rows.count > MOST_OVERLAP_ROWS) return NULL;
  if (problem->rows_of.starts[problem->columns] < LEAST_MEAN_WEIGHT * problem->columns) return NULL;
  if (problem->heaviest_column >= 1 << PLANES || !problem->budgets) return NULL;
  OverlapTables shape = {
      .set_words = rounded_up(problem->columns, 64 * LANES) / 64,
      .syndrome_words = rounded_up(problem->rows.count, 64) / 64,
  };
  OverlapTables *tables = zeroed_lines(carve_overlaps(&shape, problem, NULL));
  if (!tables) return NULL;
  *tables = shape;
  carve_overlaps(tables, problem, (char *)tables);
  fill_overlaps(tables, problem);
  return tables;
}

/* Adds two bits to a plane of counts, and returns the carry. */
INLINE Lanes add_two(Lanes *plane, Lanes first, Lanes second) {
  const Lanes carry = (first & second) | (*plane & (first ^ second));
  *plane ^= first ^ second;
  return carry;
}

/* The free columns in at least `least` of the odd rows. Each count starts so high that reaching that overflows it. */
static void find_candidates(const Problem *problem, const uint64_t *odd, int least, const Lanes *free, Lanes *found) {
  const OverlapTables *tables = problem->overlaps;
  const int length = tables->set_words / LANES;
  int32_t starts[MOST_OVERLAP_ROWS + ROWS_AT_ONCE], *end = starts;
  for (int word = 0; word < tables->syndrome_words; word++)
    for (uint64_t bits = odd[word]; bits; bits &= bits - 1) *end++ = (64 * word + __builtin_ctzll(bits)) * length;
  for (int i = 0; i < ROWS_AT_ONCE; i++) end[i] = problem->rows.count * length;
  for (int i = 0; i < length; i++) {
    const Lanes *rows = AS_LANES(tables->row_sets) + i;
    Lanes planes[PLANES], reached = {0};
    for (int plane = 0; plane < PLANES; plane++) planes[plane] = reached - (uint64_t)(((1 << PLANES) - least) >> plane & 1);
    for (const int32_t *start = starts; start < end; start += ROWS_AT_ONCE) {
      const Lanes twos = add_two(planes, rows[start[0]], rows[start[1]]);
      Lanes carry = add_two(planes + 1, twos, add_two(planes, rows[start[2]], rows[start[3]]));
      for (int plane = 2; plane < PLANES; plane++) carry = add_two(planes + plane, carry, (Lanes){0});
      reached |= carry;
    }
    found[i] = reached & free[i];
  }
}

static int size_of_set(const Lanes *set, int words) {
  int size = 0;
  for (int word = 0; word < words; word++) size += __builtin_popcountll(word_at(set, (unsigned)word));
  return size;
}

/* Takes the column, and tells whether at most `left` more may give a logical. It gives up once `counts_left` is spent. */
static bool may_end(Worker *w, const uint64_t *odd_before, const Lanes *free_before, int column, int left,
                    int *counts_left) {
  const OverlapTables *tables = w->problem.overlaps;
  const int length = tables->set_words / LANES;
  const bool is_first = *counts_left == MOST_COUNTS;
  uint64_t odd[MOST_OVERLAP_ROWS / 64];
  int odd_count = 0;
  for (int word = 0; word < tables->syndrome_words; word++) {
    odd[word] = odd_before[word] ^ tables->syndromes[column * tables->syndrome_words + word];
    odd_count += __builtin_popcountll(odd[word]);
  }
  w->taken[w->depth] = column;
  if (!odd_count) return is_detected(w, w->depth + 1);
  if (odd_count > left * w->problem.heaviest_column) return false;
  if (--*counts_left < 0 || (is_first && odd_count < LEAST_ODD_PER_COLUMN * left)) return true;

  COLUMN_SET(free);
  COLUMN_SET(candidates);
  for (int i = 0; i < length; i++) free[i] = free_before[i] & ~AS_LANES(tables->rivals)[column * length + i];
  find_candidates(&w->problem, odd, (odd_count + left - 1) / left, free, candidates);
  if (is_first && size_of_set(candidates, tables->set_words) > MOST_CANDIDATES) return true;
  bool found = false;
  w->depth++;
  for (int i = 0; i < length; i++)
    for (unsigned lanes = nonzero_lanes(candidates[i]); lanes; lanes &= lanes - 1) {
      const unsigned word = LANES * (unsigned)i + (unsigned)__builtin_ctz(lanes);
      for (uint64_t bits = word_at(candidates, word); bits && !found; bits &= bits - 1) {
        const unsigned next = 64 * word + (unsigned)__builtin_ctzll(bits);
        found = may_end(w, odd, free, (int)next, left - 1, counts_left);
        free[i] &= ~single_bit(next % (64 * LANES));
      }
    }
  w->depth--;
  return found;
}

bool overlaps_rule_out(Worker *w, int column, int left) {
  const OverlapTables *tables = w->problem.overlaps;
  const int length = tables->set_words / LANES;
  uint64_t odd[MOST_OVERLAP_ROWS / 64] = {0};
  COLUMN_SET(free);
  for (int i = 0; i < length; i++) free[i] = ~AS_LANES(w->root_bans)[i];
  for (const int32_t *banned = w->bans_below_root; banned < w->ban_top; banned++)
    ((AliasedWord *)free)[*banned >> 6] &= ~(UINT64_C(1) << (*banned & 63));
  for (const int32_t *taken = w->taken; taken < w->taken + w->depth; taken++) {
    for (int i = 0; i < length; i++) free[i] &= ~AS_LANES(tables->rivals)[*taken * length + i];
    for (int word = 0; word < tables->syndrome_words; word++)
      odd[word] ^= tables->syndromes[*taken * tables->syndrome_words + word];
  }
  int counts_left = MOST_COUNTS;
  return !may_end(w, odd, free, column, left, &counts_left);
}
