/* Closes a node by linear algebra, where the tree would need hundreds of nodes.
 *
 * A logical below a node of slack s has at most s more columns outside the covered ones. So erase those: allow any of
 * them for free, and keep only the sums of rows that hold none. An odd sum needs an outside column, just as a packed
 * row does, so erasing its columns too leaves at most s - 1 outside. At three, all ways to choose them are tried.
 *
 * The sums come from peeling, as in the decoder of an erasure code. It starts afresh at each level, which keeps them
 * lighter than elimination would. Failing says nothing about the node. Caps count only for what they have banned. */
#include "erasure.h"
#include "native/lanes.h"

#define EACH_PART(i) for (int i = 0; i < parts; i++) /* The registers of a set of rows. */
#define ROW_SET(name) Lanes name[MOST_ERASURE_ROWS / 64 / LANES]

/* Runs the statement for each `column` of a row, and for its padding. */
#define EACH_COLUMN(e, row, statement)                                                               \
  do {                                                                                               \
    const uint16_t *place = (e)->tables.row_columns + (row) * (size_t)(e)->tables.row_stride;        \
    for (const uint16_t *end = place + (e)->tables.row_lengths[row]; place < end; place += ROW_STEP) \
      _Pragma("GCC unroll 3") for (int step = 0; step < ROW_STEP; step++) {                          \
        const size_t column = place[step];                                                           \
        statement;                                                                                   \
      }                                                                                              \
  } while (0)

INLINE const Lanes *syndrome_of(const Erasure *e, size_t column, const int parts) {
  return AS_LANES(e->tables.syndromes) + column * (size_t)parts;
}

INLINE bool has_row_in(const Erasure *e, size_t column, const Lanes *rows, const int parts) {
  Lanes common = {0};
  EACH_PART(i) common |= syndrome_of(e, column, parts)[i] & rows[i];
  return has_any_bit(common);
}

/* There must be one. */
INLINE uint16_t first_row_in(const Erasure *e, size_t column, const Lanes *rows, const int parts) {
  const Lanes *syndrome = syndrome_of(e, column, parts);
  uint64_t words = 0;
  EACH_PART(i) words |= (uint64_t)nonzero_lanes(syndrome[i] & rows[i]) << LANES * i;
  const unsigned word = (unsigned)__builtin_ctzll(words);
  return (uint16_t)(64 * word + (unsigned)__builtin_ctzll(word_at(syndrome, word) & word_at(rows, word)));
}

/* Peeling. An even row that holds just one waiting column is its pivot: adding it to a sum takes that column out. */

/* Adds the rows of these columns to those that are met once, and twice. */
INLINE void count_rows(const Erasure *e, const uint16_t *columns, size_t count, Lanes *restrict once, Lanes *restrict twice,
                       const int parts) {
  for (size_t j = 0; j < count; j++)
    EACH_PART(i) {
      twice[i] |= once[i] & syndrome_of(e, columns[j], parts)[i];
      once[i] |= syndrome_of(e, columns[j], parts)[i];
    }
}

INLINE void count_rows_afresh(const Erasure *e, const uint16_t *columns, size_t count, Lanes *restrict once,
                              Lanes *restrict twice, const int parts) {
  EACH_PART(i) once[i] = twice[i] = AS_LANES(e->odd)[i];
  count_rows(e, columns, count, once, twice, parts);
}

/* For the columns that have been listed after the waiting ones. */
INLINE void erase(Erasure *e, int count, const int parts) {
  ROW_SET(once);
  ROW_SET(twice);
  EACH_PART(i) once[i] = AS_LANES(e->met[0])[i], twice[i] = AS_LANES(e->met[1])[i];
  count_rows(e, e->waiting + e->waiting_count, (size_t)count, once, twice, parts);
  EACH_PART(i) AS_LANES(e->met[0])[i] = once[i], AS_LANES(e->met[1])[i] = twice[i];
  EACH_PART(i) AS_LANES(e->touched)[i] |= once[i];
  e->waiting_count += count;
}

static void drop(Erasure *e, uint16_t column) {
  int place = e->waiting_count - 1;
  while (e->waiting[place] != column) place--;
  e->waiting[place] = e->waiting[--e->waiting_count];
  e->dropped[e->dropped_count++] = column;
}

/* A small knot is mostly a null word, and then the column that is dropped from it is a sum of the others. */
INLINE bool is_large_knot(const Erasure *e, size_t stuck) { return (int)stuck > 64 + e->waiting_count / 4; }

INLINE bool peel(Erasure *e, const int parts) {
  ROW_SET(once);
  ROW_SET(twice);
  EACH_PART(i) once[i] = AS_LANES(e->met[0])[i], twice[i] = AS_LANES(e->met[1])[i];
  const uint16_t *waiting = e->waiting;
  uint16_t *stuck = e->lists[0], *restrict peeled = e->peeled;
  const int dropped_before = e->dropped_count;
  e->rounds = 0;
  for (size_t count = (size_t)e->waiting_count, done = 0; count; waiting = stuck) {
    ROW_SET(pivots);
    EACH_PART(i) AS_LANES(e->pivots)[e->rounds * parts + i] = pivots[i] = once[i] & ~twice[i];
    size_t left = 0;
    for (size_t j = 0; j < count; j++) {
      const uint16_t column = waiting[j];
      const bool has_pivot = has_row_in(e, column, pivots, parts);
      peeled[done] = stuck[left] = column;
      done += has_pivot;
      left += !has_pivot;
    }
    if (left < count) {
      e->round_ends[++e->rounds] = (uint16_t)done;
      if (e->rounds == MOST_ROUNDS) return false;
    } else {
      if (is_large_knot(e, left)) return false;
      drop(e, stuck[--left]);
    }
    count_rows_afresh(e, stuck, count = left, once, twice, parts);
  }
  if (e->dropped_count > dropped_before) {
    count_rows_afresh(e, e->waiting, (size_t)e->waiting_count, once, twice, parts);
    EACH_PART(i) AS_LANES(e->met[0])[i] = once[i], AS_LANES(e->met[1])[i] = twice[i];
  }
  return true;
}

/* `values` has for each column a bit for each of some sums. Adds pivots to those, until they hold no peeled column.
 * The pivots of one round are independent, and are found in a loop of their own so that their latencies overlap. */
#define CLEAR_PEELED(e, values, parts)                                                                  \
  for (int round = (e)->rounds; round--;) {                                                             \
    uint16_t *restrict to_clear = (e)->lists[0], *restrict rows = (e)->lists[1];                        \
    const Lanes *pivots = AS_LANES((e)->pivots) + round * (parts);                                      \
    size_t count = 0;                                                                                   \
    for (size_t j = (e)->round_ends[round], last = (e)->round_ends[round + 1]; j < last; j++) {         \
      to_clear[count] = (e)->peeled[j];                                                                 \
      count += (values)[(e)->peeled[j]] != 0;                                                           \
    }                                                                                                   \
    for (size_t j = 0; j < count; j++) rows[j] = first_row_in(e, to_clear[j], pivots, parts);           \
    for (size_t j = 0; j < count; j++) {                                                                \
      const __typeof__(*(values)) bits = (values)[to_clear[j]];                                         \
      const size_t row = rows[j];                                                                       \
      EACH_COLUMN(e, row, (values)[column] ^= bits);                                                    \
    }                                                                                                   \
  }

/* For a dropped column, whose value is `doomed`: adds the sum of one of its bits to those of the others, which spends it. */
#define ELIMINATE(e, values, doomed, spent)                                                       \
  for (int column = 0, bit = (spent), last = (e)->tables.padded_columns; column < last; column++) \
    (values)[column] ^= (doomed) & -((values)[column] >> bit & 1)

/* The light sums. Each starts as one odd row. */

static void choose_light_rows(Erasure *e) {
  const uint8_t *lengths = e->tables.row_lengths;
  e->light_count = e->odd_count < LIGHT_SUMS ? e->odd_count : LIGHT_SUMS;
  for (int j = 0; j < e->odd_count; j++) {
    int32_t *chosen = e->light_rows + j % LIGHT_SUMS;
    *chosen = j < LIGHT_SUMS || lengths[e->odd_rows[j]] < lengths[*chosen] ? e->odd_rows[j] : *chosen;
  }
}

INLINE void make_light_sums(Erasure *e, const int parts) {
  Light *light = memset(e->light, 0, sizeof(Light) * (size_t)e->tables.padded_columns);
  for (int sum = 0; sum < e->light_count; sum++) {
    const size_t row = (size_t)e->light_rows[sum];
    EACH_COLUMN(e, row, light[column] ^= (Light)1 << sum);
  }
  CLEAR_PEELED(e, light, parts);
  for (int j = 0; j < e->dropped_count; j++) {
    const Light doomed = light[e->dropped[j]];
    if (doomed) ELIMINATE(e, light, doomed, __builtin_ctz(doomed));
  }
}

/* Takes the banned columns out of the sums, and counts the others. A byte that overflows only misleads a choice. */
static void weigh(Erasure *e) {
  Lanes counts[8] = {0};
  for (int i = 0; i < e->tables.padded_columns / (2 * LANES); i++) {
    const Lanes light = AS_LANES(e->light)[i] &= AS_LANES(e->is_free)[i];
    _Pragma("GCC unroll 8") for (int bit = 0; bit < 8; bit++) counts[bit] += light >> bit & 0x0101010101010101;
  }
  for (int bit = 0; bit < 8; bit++)
    for (int odd_byte = 0; odd_byte < 2; odd_byte++) {
      const Lanes spread = counts[bit] >> 8 * odd_byte & 0x00ff00ff00ff00ff;
      uint64_t total = 0;
      for (int lane = 0; lane < LANES; lane++) total += spread[lane];
      total += total >> 32;
      e->weights[bit + 8 * odd_byte] = (uint16_t)total;
      e->weights[bit + 8 * odd_byte + 16] = (uint16_t)(total >> 16);
    }
}

INLINE int lightest_of(const Erasure *e, Light sums) {
  unsigned best = UINT32_MAX;
  for (unsigned sum = 0; sum < LIGHT_SUMS; sum++) {
    const unsigned key = ((unsigned)e->weights[sum] * LIGHT_SUMS + sum) | -(~sums >> sum & 1);
    best = key < best ? key : best;
  }
  return best % LIGHT_SUMS;
}

/* Lists the columns whose entry has the bit, eight at a time, and returns their number. It writes up to eight more. */
static int list_with(const Erasure *e, const Light *entries, int bit, uint16_t *columns) {
  const uint64_t mask = UINT64_C(0x100000001) << bit;
  const EightPlaces *places_of_byte = e->tables.places_of_byte;
  EightPlaces first = {0};
  size_t count = 0;
  for (const Lanes *next = AS_LANES(entries), *end = AS_LANES(entries + e->tables.padded_columns); next < end;) {
    unsigned sixteen = 0;
    _Pragma("GCC unroll 4") for (int shift = 0; shift < 16; shift += 2 * LANES)
      sixteen |= nonzero_halves(*next++ & mask) << shift;
    _Pragma("GCC unroll 2") for (int shift = 0; shift < 16; shift += 8, first += 8) {
      const EightPlaces places = places_of_byte[sixteen >> shift & 255] + first;
      memcpy(columns + count, &places, sizeof places);
      count += (size_t)__builtin_popcount(sixteen >> shift & 255);
    }
  }
  return (int)count;
}

/* The ending: whether at most three outside columns make the taken and some erased ones a logical.
 * The first two are sought in sums that are odd, and the last by its hash. */

/* Makes the signatures 0 on the erased columns. Returns false if those hold a logical. */
INLINE bool clear_signatures(Erasure *e, const int parts) {
  const int columns = e->tables.padded_columns;
  uint64_t *restrict of = memcpy(e->signatures->of, e->tables.signatures->of, sizeof(uint64_t) * (size_t)columns);
  CLEAR_PEELED(e, of, parts);
  for (int j = 0; j < e->dropped_count; j++) {
    const uint64_t doomed = of[e->dropped[j]];
    if (!doomed) continue;
    if (!HASH_OF(doomed)) return false;
    ELIMINATE(e, of, doomed, 63 - __builtin_clzll(HASH_OF(doomed))); /* The filter reads the low bits. */
  }
  return true;
}

static void index_free_columns(Erasure *e) {
  uint64_t *restrict of = e->signatures->of;
  const Light *restrict is_free = e->is_free;
  for (int column = 0, last = e->tables.padded_columns; column < last; column++)
    of[column] &= -(uint64_t)(is_free[column] & 1);
  index_signatures(e->signatures);
}

/* Tries each of the firsts with each of the seconds. */
static bool seek_pairs(Erasure *e, uint64_t target, const uint16_t *firsts, int first_count, uint16_t *seconds, int count) {
  const Signatures s = *e->signatures;
  uint32_t *restrict keys = (uint32_t *)e->covered; /* Those have been erased. */
  for (int i = 0; i < 8; i++) seconds[count + i] = (uint16_t)s.columns;
  for (int i = 0; i < count + 8; i++) keys[i] = s.of[seconds[i]] & s.filter_mask;
  for (int j = 0; j < first_count; j++) {
    const uint64_t sum = target ^ s.of[firsts[j]], key = sum & s.filter_mask;
    for (size_t start = 0; start < (size_t)count; start += 8)
      _Pragma("GCC unroll 8") for (size_t i = 0; i < 8; i++)
        if (RARELY(s.filter[key ^ keys[start + i]] == s.stamp))
          if (chain_completes(e->signatures, sum ^ s.of[seconds[start + i]])) return true;
  }
  return false;
}

/* Settles the firsts that make an untouched row odd, and returns how many others it has kept. -1 if one may complete. */
INLINE int seek_in_rows(Erasure *e, uint64_t target, uint16_t *firsts, int count, const int parts) {
  const Signatures s = *e->signatures;
  ROW_SET(untouched);
  EACH_PART(i) untouched[i] = ~AS_LANES(e->touched)[i];
  uint16_t *easy = e->lists[0];
  int easy_count = 0, kept = 0;
  for (int j = 0; j < count; j++) {
    const uint16_t first = firsts[j];
    const bool is_easy = has_row_in(e, first, untouched, parts);
    easy[easy_count] = firsts[kept] = first;
    easy_count += is_easy;
    kept += !is_easy;
  }
  for (int j = 0; j < easy_count; j++) {
    const uint64_t sum = target ^ s.of[easy[j]];
    const size_t row = first_row_in(e, easy[j], untouched, parts);
    EACH_COLUMN(e, row, if (one_may_complete(&s, sum ^ s.of[column])) return -1);
    e->light[easy[j]] = 0; /* A settled column is in no three. */
  }
  return kept;
}

/* Settles the other firsts, a light sum at a time. For those that leave none odd, the second could be any column. */
static bool seek_in_sums(Erasure *e, uint64_t target, uint16_t *firsts, int count, Light odd) {
  while (count) {
    Light left_odd = 0;
    for (int j = 0; j < count; j++) left_odd |= odd ^ e->light[firsts[j]];
    const int sum = lightest_of(e, left_odd);
    uint16_t *now = e->lists[0], *seconds = e->lists[2];
    int now_count = 0, kept = 0;
    for (int j = 0; j < count; j++) {
      const uint16_t first = firsts[j];
      const bool is_now = (left_odd == 0) | ((odd ^ e->light[first]) >> sum & 1);
      now[now_count] = firsts[kept] = first;
      now_count += is_now;
      kept += !is_now;
    }
    const int second_count = list_with(e, left_odd ? e->light : e->is_free, sum, seconds);
    if (seek_pairs(e, target, now, now_count, seconds, second_count)) return true;
    for (int j = 0; j < now_count; j++) e->light[now[j]] = 0;
    count = kept;
  }
  return false;
}

/* One of the three lies in an odd sum: call it the first. The second lies in any sum that the first leaves odd. */
INLINE bool three_may_complete(Erasure *e, uint16_t *firsts, int count, Light odd, const int parts) {
  if (!clear_signatures(e, parts)) return true;
  const uint64_t target = sum_of(e->signatures, e->taken, e->depth);
  index_free_columns(e);
  count = seek_in_rows(e, target, firsts, count, parts);
  return count < 0 || seek_in_sums(e, target, firsts, count, odd);
}

/* The whole method. */

INLINE void start_erasing(Erasure *e, int count, const int parts) {
  EACH_PART(i) AS_LANES(e->odd)[i] = (Lanes){0};
  for (int j = 0; j < e->odd_count; j++) add_to_set(e->odd, e->odd_rows[j]);
  EACH_PART(i) AS_LANES(e->touched)[i] = AS_LANES(e->met[0])[i] = AS_LANES(e->met[1])[i] = AS_LANES(e->odd)[i];
  e->waiting_count = e->dropped_count = 0;
  for (int j = 0; j < count; j++) e->waiting[j] = (uint16_t)e->covered[j];
  choose_light_rows(e);
}

/* Later sums are heavier, so a heavy one with far to go is hopeless. */
INLINE bool is_hopeless(const Erasure *e, int weight, int slack) {
  return 9 * weight * (slack - ENDING_SLACK) > 2 * e->tables.columns;
}

/* Odd sums that share no column can be erased at one level. Lists those that are nearly as light as `lightest` after its
 * `count` columns, spends one slack on each, and returns the length of the whole list. */
static int list_apart(const Erasure *e, Light odd, int lightest, uint16_t *columns, int count, int *slack) {
  for (int seen = 0; *slack > ENDING_SLACK; --*slack) {
    for (; seen < count; seen++) odd &= ~e->light[columns[seen]];
    const int sum = lightest_of(e, odd);
    if (!odd || 2 * e->weights[sum] > 3 * e->weights[lightest]) break;
    odd &= ~((Light)1 << sum);
    count += list_with(e, e->light, sum, columns + count);
  }
  return count;
}

INLINE bool closes_in_parts(Erasure *e, int count, int slack, const int parts) {
  for (start_erasing(e, count, parts);;) {
    erase(e, count, parts);
    if (!peel(e, parts)) return false;
    make_light_sums(e, parts);
    Light odd = 0;
    for (int j = 0; j < e->depth; j++) odd ^= e->light[e->taken[j]];
    if (!odd) return false;
    weigh(e);
    const int sum = lightest_of(e, odd);
    if (is_hopeless(e, e->weights[sum], slack)) return false;
    uint16_t *columns = e->waiting + e->waiting_count;
    if (!(count = list_with(e, e->light, sum, columns))) return true;
    if (slack-- == ENDING_SLACK) return !three_may_complete(e, columns, count, odd, parts);
    count = list_apart(e, odd, sum, columns, count, &slack);
  }
}

bool holds_no_logical(Erasure *e, int count, int slack) {
  switch (e->tables.syndrome_words / LANES) {
    case 1: return closes_in_parts(e, count, slack, 1);
    case 2: return closes_in_parts(e, count, slack, 2);
    case 3: return closes_in_parts(e, count, slack, 3);
    default: return closes_in_parts(e, count, slack, e->tables.syndrome_words / LANES);
  }
}
