/* Closes a node by linear algebra, where the tree would need hundreds of nodes.
 *
 * A logical below a node of slack s has at most s more columns outside the covered ones. So erase those: allow any of
 * them for free, and keep only the sums of checks that hold none. An odd sum needs an outside column, just as a packed
 * row does, so erasing its columns too leaves at most s - 1 outside. At three, all ways to choose them are tried.
 *
 * Failing says nothing about the node. Caps are ignored, but for what they have banned already. */
#include "erasure.h"
#include "native/lanes.h"

/* Gauss-Jordan elimination on the syndromes of the erased columns.
 *
 * To reduce a syndrome is to add the vectors whose pivots it has. Each other check then reads as a sum of checks that
 * holds no erased column. Its terms are the check itself, and the pivots of the vectors that have it. */

#define EACH_PART(i) for (int i = 0; i < parts; i++) /* The registers of a syndrome. */
#define SYNDROME(name) Lanes name[MOST_SYNDROME_WORDS / LANES]
#define COLUMN_SET(name) Lanes name[MOST_ERASURE_COLUMNS / 64 / LANES]

/* The first check of the syndrome that neither set holds, or 0. A set may be NULL. */
INLINE unsigned first_check(const Lanes *syndrome, const uint64_t *unwanted, const uint64_t *also_unwanted,
                            const int parts) {
  SYNDROME(left);
  unsigned words = 0;
  EACH_PART(i) {
    left[i] = syndrome[i];
    if (unwanted) left[i] &= ~AS_LANES(unwanted)[i];
    if (also_unwanted) left[i] &= ~AS_LANES(also_unwanted)[i];
    words |= nonzero_lanes(left[i]) << LANES * i;
  }
  words &= UINT32_MAX << FIRST_CHECK_WORD;
  /* With no word left, this reads word 0 and drops the result. A branch would be mispredicted. */
  unsigned word = (unsigned)__builtin_ctzll(words | 1ull << 32) % 32;
  unsigned check = 64 * word + (unsigned)__builtin_ctzll(word_at(left, word) | 1ull << 63);
  return check & -(unsigned)(words != 0);
}

INLINE Lanes *basis_vector(const Erasure *e, size_t number, const int parts) {
  return AS_LANES(e->vectors) + number * (size_t)parts;
}

/* The reduced syndrome of one column. */
INLINE void reduce(const Erasure *e, int column, Lanes *restrict reduced, const int parts) {
  const uint16_t *checks = e->tables.checks_of + column * e->tables.column_weight;
  EACH_PART(i) reduced[i] = AS_LANES(e->tables.syndromes)[column * parts + i];
  for (int place = 0; place < e->tables.column_weight; place++)
    EACH_PART(i) reduced[i] ^= basis_vector(e, e->vector_of[checks[place]], parts)[i];
}

/* A bit for each of the 64 vectors from `first` on that has the check. */
INLINE uint64_t holders_of(const Erasure *e, unsigned check, int first) {
  const Lanes *words = AS_LANES(e->by_word + (int)check / 64 * e->word_stride + first);
  uint64_t holders = 0;
  for (int i = 0; i < 64 / LANES; i++)
    holders |= (uint64_t)nonzero_lanes(words[i] & (uint64_t)1 << check % 64) << LANES * i;
  return e->rank - first < 63 ? holders & ((2ull << (e->rank - first)) - 1) : holders;
}

#define EACH_HOLDER(number, e, check)                                                       \
  for (int first = 0, number; first <= (e)->rank; first += 64)                              \
    for (uint64_t holders = holders_of(e, check, first);                                 \
         holders && (number = first + __builtin_ctzll(holders), true); holders &= holders - 1)

INLINE void copy_by_word(Erasure *e, int number, const int parts) {
  const Lanes *vector = basis_vector(e, (size_t)number, parts);
  uint64_t *copy = e->by_word + number;
  const int stride = e->word_stride, words = (FIRST_CHECK + e->tables.checks + 63) / 64;
  for (int word = FIRST_CHECK_WORD; word < words; word++) copy[word * stride] = word_at(vector, (unsigned)word);
}

/* A pivot's terms are added to the syndrome's other checks, so it should have few, and be even: odd checks then stay
 * light. Gives 0 if the syndrome has no check. */
INLINE unsigned choose_pivot(const Erasure *e, const Lanes *syndrome, const int parts) {
  unsigned pivot = first_check(syndrome, e->target, e->met[1], parts);
  for (int tier = 0; tier < TIERS && !pivot; tier++) pivot = first_check(syndrome, e->target, e->mixed[tier], parts);
  if (!pivot) pivot = first_check(syndrome, e->target, NULL, parts);
  return pivot ? pivot : first_check(syndrome, NULL, NULL, parts);
}

/* Counts one more term for each check of the vector. */
INLINE void count_in_tiers(Erasure *e, const Lanes *vector, const int parts) {
  EACH_PART(i) {
    for (int tier = TIERS - 1; tier > 0; tier--) AS_LANES(e->mixed[tier])[i] |= AS_LANES(e->mixed[tier - 1])[i] & vector[i];
    AS_LANES(e->mixed[0])[i] |= vector[i];
  }
}

INLINE void add_to_basis(Erasure *e, const Lanes *syndrome, unsigned pivot, const int parts) {
  if (has_bit(e->mixed[0], pivot)) {
    EACH_HOLDER(number, e, pivot) {
      EACH_PART(i) basis_vector(e, (size_t)number, parts)[i] ^= syndrome[i];
      copy_by_word(e, number, parts);
      count_in_tiers(e, syndrome, parts);
    }
  }
  if (RARELY(has_bit(e->target, pivot))) EACH_PART(i) AS_LANES(e->target)[i] ^= syndrome[i];
  int number = ++e->rank;
  EACH_PART(i) basis_vector(e, (size_t)number, parts)[i] = syndrome[i];
  copy_by_word(e, number, parts);
  count_in_tiers(e, syndrome, parts);
  e->pivots[number] = (uint16_t)pivot;
  e->vector_of[pivot] = (uint16_t)number;
}

/* Returns false if the erased columns now hold a logical. */
INLINE bool erase(Erasure *e, const uint16_t *columns, int count, const int parts) {
  for (int j = 0; j < count; j++) {
    const Lanes *syndrome = AS_LANES(e->tables.syndromes) + columns[j] * parts;
    clear_bit(e->outside, (unsigned)columns[j]);
    EACH_PART(i) {
      AS_LANES(e->met[1])[i] |= AS_LANES(e->met[0])[i] & syndrome[i];
      AS_LANES(e->met[0])[i] |= syndrome[i];
    }
  }
  for (int j = 0; j < count; j++) {
    SYNDROME(syndrome);
    reduce(e, columns[j], syndrome, parts);
    unsigned pivot = choose_pivot(e, syndrome, parts);
    if (pivot)
      add_to_basis(e, syndrome, pivot, parts);
    else if (syndrome[0][OBSERVABLES_WORD])
      return false;
  }
  return true;
}

/* Starts again with nothing erased. */
INLINE void start_span(Erasure *e, const int32_t *taken, int depth, const int parts) {
  for (int number = 1; number <= e->rank; number++) e->vector_of[e->pivots[number]] = 0;
  e->rank = 0;
  EACH_PART(i) {
    Lanes zero = {0}, target = zero;
    for (int j = 0; j < depth; j++) target ^= AS_LANES(e->tables.syndromes)[taken[j] * parts + i];
    AS_LANES(e->target)[i] = target;
    AS_LANES(e->met[0])[i] = AS_LANES(e->met[1])[i] = zero;
    for (int tier = 0; tier < TIERS; tier++) AS_LANES(e->mixed[tier])[i] = zero;
  }
  e->target[OBSERVABLES_WORD] |= !e->tables.knows_observables;
}

/* Puts the outside columns of the check's sum into `set`. */
INLINE void add_up(const Erasure *e, unsigned check, Lanes *restrict set) {
  const int length = e->tables.set_words / LANES;
  const Lanes *rows = AS_LANES(e->tables.row_sets);
  int starts[MOST_CHECKS], terms = 0;
  starts[terms++] = ((int)check - FIRST_CHECK) * length;
  EACH_HOLDER(number, e, check) starts[terms++] = (e->pivots[number] - FIRST_CHECK) * length;
  for (int i = 0; i < length; i++) {
    Lanes sum = {0};
    for (int term = 0; term < terms; term++) sum ^= rows[starts[term] + i];
    set[i] = sum & AS_LANES(e->outside)[i];
  }
}

INLINE int weight_of(const Erasure *e, const Lanes *set) {
  int weight = 0;
  for (int word = 0; word < e->tables.set_words; word++) weight += __builtin_popcountll(word_at(set, (unsigned)word));
  return weight;
}

/* Lists the columns of a set a byte at a time, and returns their number. It writes up to eight more. */
static int list_set(const Erasure *e, const Lanes *set, uint16_t *columns) {
  const uint8_t *bytes = (const uint8_t *)set;
  const ByteLists *lists = e->tables.byte_lists;
  EightPlaces first = {0};
  size_t count = 0;
  for (int i = 0, length = (e->tables.columns + 7) / 8; i < length; i++, first += 8) {
    EightPlaces places = lists->places[bytes[i]] + first;
    memcpy(columns + count, &places, sizeof places);
    count += lists->counts[bytes[i]];
  }
  return (int)count;
}

/* The ending: whether at most three outside columns make the taken and some erased ones a logical.
 * The first two are sought in sums that are odd, and the last by its hash. */

/* Fills e->hashes and e->filter. */
static void hash_outside(Erasure *e) {
  const int columns = e->tables.columns, width = e->tables.row_weight, words = e->tables.syndrome_words;
  uint64_t *restrict hashes = memcpy(e->hashes, e->tables.hashes, sizeof(uint64_t) * (size_t)columns);
  for (int number = 1; number <= e->rank; number++) {
    const uint64_t hash = e->vectors[number * words + HASH_WORD];
    const uint16_t *row = e->tables.rows + (e->pivots[number] - FIRST_CHECK) * width;
    _Pragma("GCC unroll 4") for (int place = 0; place < width; place++) hashes[row[place]] ^= hash;
  }
  Lanes places;
  for (int lane = 0; lane < LANES; lane++) places[lane] = 1u << lane;
  for (int first = 0; first < columns; first += LANES)
    *AS_LANES(hashes + first) &= (Lanes)((e->outside[first / 64] >> first % 64 & places) != 0);
  hashes[columns] = 0;

  if (!++e->stamp) {
    memset(e->filter, 0, 2 * (e->key_mask + 1));
    e->stamp = 1;
  }
  uint8_t *restrict filter = e->filter, *restrict second = filter + e->key_mask + 1;
  const uint8_t stamp = e->stamp;
  const unsigned mask = e->key_mask;
  _Pragma("GCC unroll 4") for (int column = 0; column <= columns; column++)
    filter[hashes[column] & mask] = second[hashes[column] >> 48 & mask] = stamp;
}

/* Of the column's reduced syndrome. A column that is not outside stands for none. */
static uint64_t observables_of(const Erasure *e, int column) {
  if (column == e->tables.columns || !has_bit(e->outside, (unsigned)column)) return 0;
  SYNDROME(syndrome);
  reduce(e, column, syndrome, e->tables.syndrome_words / LANES);
  return syndrome[0][OBSERVABLES_WORD];
}

/* The rare end of a lookup: whether these two columns and at most one more complete a logical. */
static __attribute__((noinline)) bool may_complete(const Erasure *e, int first, int second) {
  const uint64_t wanted = e->target[HASH_WORD] ^ e->hashes[first] ^ e->hashes[second];
  if (e->filter[e->key_mask + 1 + (wanted >> 48 & e->key_mask)] != e->stamp) return false;
  for (int start = 0; start <= e->tables.columns; start += LANES) {
    unsigned same = nonzero_lanes(*AS_LANES(e->hashes + start) ^ wanted) ^ ((1u << LANES) - 1);
    for (; RARELY(same); same &= same - 1) {
      int third = start + __builtin_ctz(same);
      if (third > e->tables.columns) break;
      uint64_t flipped = observables_of(e, first) ^ observables_of(e, second) ^ observables_of(e, third);
      if (flipped != e->target[OBSERVABLES_WORD]) return true;
    }
  }
  return false;
}

/* Seeks the second column in one check's row. */
INLINE bool seek_in_row(const Erasure *e, int first, unsigned check) {
  const uint64_t *hashes = e->hashes, wanted = e->target[HASH_WORD] ^ hashes[first];
  const uint8_t *filter = e->filter, stamp = e->stamp;
  const unsigned mask = e->key_mask;
  const uint16_t *second = e->tables.rows + ((int)check - FIRST_CHECK) * e->tables.row_weight;
  for (const uint16_t *end = second + e->tables.row_weight; second < end; second++)
    if (RARELY(filter[(wanted ^ hashes[*second]) & mask] == stamp) && may_complete(e, first, *second)) return true;
  return false;
}

/* Settles each of the first columns that leaves odd a check whose only term is itself. */
INLINE bool seek_in_rows(Erasure *e, Lanes *firsts, const int parts) {
  uint16_t *restrict columns = e->lists[0], *restrict checks = e->lists[1];
  int count = 0;
  for (int j = 0, listed = list_set(e, firsts, columns); j < listed; j++) {
    SYNDROME(rest); /* Not reduced, since that changes only the mixed checks. */
    EACH_PART(i) rest[i] = AS_LANES(e->target)[i] ^ AS_LANES(e->tables.syndromes)[columns[j] * parts + i];
    checks[count] = (uint16_t)first_check(rest, e->mixed[0], NULL, parts);
    columns[count] = columns[j];
    count += checks[count] != 0;
  }
  for (int j = 0; j < count; j++) {
    if (seek_in_row(e, columns[j], checks[j])) return true;
    clear_bit(firsts, columns[j]);
  }
  return false;
}

/* Tries each column of one set as the first, with each of the other as the second. */
static bool seek_in_set(Erasure *e, const Lanes *first_set, const Lanes *second_set) {
  uint16_t *restrict firsts = e->lists[0], *restrict seconds = e->lists[1], *restrict keys = e->lists[2];
  const size_t first_count = (size_t)list_set(e, first_set, firsts);
  const size_t count = (size_t)list_set(e, second_set, seconds);
  const uint8_t *filter = e->filter, stamp = e->stamp;
  for (size_t i = 0; i < 8; i++) seconds[count + i] = (uint16_t)e->tables.columns;
  for (size_t i = 0; i < count + 8; i++) keys[i] = (uint16_t)(e->hashes[seconds[i]] & e->key_mask);
  for (size_t j = 0; j < first_count; j++) {
    const uint64_t key = (e->target[HASH_WORD] ^ e->hashes[firsts[j]]) & e->key_mask;
    for (size_t start = 0; start < count; start += 8)
      _Pragma("GCC unroll 8") for (size_t i = 0; i < 8; i++)
        if (RARELY(filter[key ^ keys[start + i]] == stamp) && may_complete(e, firsts[j], seconds[start + i]))
          return true;
  }
  return false;
}

/* A check that this column leaves odd, or 0. */
INLINE unsigned odd_check_after(const Erasure *e, int column, const Ranking *ranking, const int parts) {
  SYNDROME(rest);
  reduce(e, column, rest, parts);
  EACH_PART(i) rest[i] ^= AS_LANES(e->target)[i];
  for (int i = 0; i < ranking->count; i++)
    if (has_bit(rest, ranking->checks[i])) return ranking->checks[i];
  return first_check(rest, NULL, NULL, parts);
}

/* One of the three lies in `odd_sum`: call it the first. The second lies in any sum that the first leaves odd. */
INLINE bool three_may_complete(Erasure *e, const Lanes *odd_sum, const Ranking *ranking, const int parts) {
  const int length = e->tables.set_words / LANES;
  COLUMN_SET(unsettled);
  for (int i = 0; i < length; i++) unsettled[i] = odd_sum[i];
  hash_outside(e);
  if (seek_in_rows(e, unsettled, parts)) return true;
  for (int word = 0; word < e->tables.set_words; word++)
    while (word_at(unsettled, (unsigned)word)) {
      int column = 64 * word + __builtin_ctzll(word_at(unsettled, (unsigned)word));
      unsigned check = odd_check_after(e, column, ranking, parts);
      if (!check) return true; /* The other two could be any. */
      COLUMN_SET(firsts);
      COLUMN_SET(seconds);
      add_up(e, check, seconds);
      uint64_t is_odd = -(uint64_t)has_bit(e->target, check);
      for (int i = 0; i < length; i++) {
        firsts[i] = unsettled[i] & (seconds[i] ^ is_odd); /* All that leave this sum odd. */
        seconds[i] &= unsettled[i] | ~odd_sum[i];         /* A settled column is in no three. */
        unsettled[i] &= ~firsts[i];
      }
      if (seek_in_set(e, firsts, seconds)) return true;
    }
  return false;
}

/* The whole method. */

/* Ranks the first odd checks by their number of terms. */
static void rank_odd_checks(const Erasure *e, Ranking *ranking) {
  uint32_t keys[MOST_RANKED] = {0};
  int count = 0;
  for (int word = FIRST_CHECK_WORD; word < e->tables.syndrome_words; word++)
    for (uint64_t odd = e->target[word]; odd && count < MOST_RANKED; odd &= odd - 1) {
      unsigned check = (unsigned)(64 * word + __builtin_ctzll(odd)), terms = 0;
      for (int first = 0; first <= e->rank; first += 64)
        terms += (unsigned)__builtin_popcountll(holders_of(e, check, first));
      keys[count++] = terms << 16 | check;
    }
  for (int i = 0; i < count; i++) {
    int place = count - MOST_RANKED; /* The unused keys are less than any. */
    for (int other = 0; other < MOST_RANKED; other++) place += keys[other] < keys[i];
    ranking->checks[place] = (uint16_t)keys[i];
  }
  ranking->count = count;
}

/* Adds to an odd sum each even one that shares a term with it and makes it lighter. */
INLINE void lighten(const Erasure *e, unsigned check, Lanes *odd_sum, const int parts) {
  const int length = e->tables.set_words / LANES;
  SYNDROME(related);
  EACH_PART(i) related[i] = (Lanes){0};
  EACH_HOLDER(number, e, check) EACH_PART(i) related[i] |= basis_vector(e, (size_t)number, parts)[i];
  int least = weight_of(e, odd_sum);
  for (unsigned word = FIRST_CHECK_WORD; word < (unsigned)e->tables.syndrome_words; word++)
    for (uint64_t left = word_at(related, word) & ~e->target[word]; left; left &= left - 1) {
      unsigned other = 64 * word + (unsigned)__builtin_ctzll(left);
      if (e->vector_of[other]) continue;
      COLUMN_SET(sum);
      add_up(e, other, sum);
      for (int i = 0; i < length; i++) sum[i] ^= odd_sum[i];
      int weight = weight_of(e, sum);
      if (weight >= least) continue;
      least = weight;
      for (int i = 0; i < length; i++) odd_sum[i] = sum[i];
    }
}

INLINE bool closes_in_parts(Erasure *e, const int32_t *taken, int depth, int count, int slack, const int parts) {
  uint16_t *columns = e->lists[0];
  for (int j = 0; j < count; j++) columns[j] = (uint16_t)e->covered[j];
  start_span(e, taken, depth, parts);
  for (; erase(e, columns, count, parts); slack--) {
    Ranking ranking;
    rank_odd_checks(e, &ranking);
    if (!ranking.count) return false;
    COLUMN_SET(odd_sum);
    add_up(e, ranking.checks[0], odd_sum);
    if (slack == ENDING_SLACK) return !three_may_complete(e, odd_sum, &ranking, parts);
    lighten(e, ranking.checks[0], odd_sum, parts);
    count = list_set(e, odd_sum, columns);
    if (!count) return true;
    if (e->rank + count + CHECKS_FOR_ENDING > e->tables.checks) return false;
  }
  return false;
}

bool holds_no_logical(Erasure *e, const int32_t *taken, int depth, int count, int slack) {
  switch (e->tables.syndrome_words / LANES) {
    case 1: return closes_in_parts(e, taken, depth, count, slack, 1);
    case 2: return closes_in_parts(e, taken, depth, count, slack, 2);
    default: return closes_in_parts(e, taken, depth, count, slack, e->tables.syndrome_words / LANES);
  }
}
