/* Builds and searches what signatures.h describes. */
#include "signatures.h"

/* The filter lets through about one sum in this many, until it would no longer fit a cache. */
enum { FILTER_SLOTS_PER_COLUMN = 64, MOST_FILTER_SLOTS = 1 << 17, CHAIN_SHIFT = 20 };

static unsigned power_of_two_from(size_t least) {
  unsigned power = 1;
  while (power < least) power *= 2;
  return power;
}

static size_t carve_signatures(Signatures *s, char *base) {
  size_t columns = (size_t)rounded_up(s->columns + 1, PADDED_COLUMNS), used = 0;
  carve(base, &used, sizeof *s);
  s->of = carve(base, &used, sizeof(uint64_t) * columns);
  s->filter = carve(base, &used, s->filter_mask + 1);
  s->first = carve(base, &used, sizeof(int32_t) * (s->chain_mask + 1));
  s->next = carve(base, &used, sizeof(int32_t) * columns);
  return used;
}

Signatures *make_signatures(const Problem *problem) {
  const size_t columns = (size_t)problem->columns, slots = FILTER_SLOTS_PER_COLUMN * columns;
  Signatures shape = {
      .columns = problem->columns,
      .knows_observables = problem->observable_count <= MOST_KNOWN_OBSERVABLES,
      .filter_mask = power_of_two_from(slots < MOST_FILTER_SLOTS ? slots : MOST_FILTER_SLOTS) - 1,
      .chain_mask = power_of_two_from(columns) - 1,
  };
  Signatures *s = zeroed_lines(carve_signatures(&shape, NULL));
  if (!s) return NULL;
  *s = shape;
  carve_signatures(s, (char *)s);
  return s;
}

Signatures *plain_signatures(const Problem *problem) {
  Signatures *s = make_signatures(problem);
  if (!s) return NULL;
  for (int column = 0; column < problem->columns; column++) {
    EACH(row, problem->rows_of, column) s->of[column] ^= HASH_OF(mix((uint64_t)(*row + 1) * SPLITMIX_STEP));
    if (s->knows_observables)
      EACH(observable, problem->observables_of, column) s->of[column] |= UINT64_C(1) << (HASH_BITS + *observable);
  }
  index_signatures(s);
  return s;
}

void index_signatures(Signatures *s) {
  if (!++s->stamp) {
    memset(s->filter, 0, s->filter_mask + 1);
    s->stamp = 1;
  }
  const Signatures at = *s;
  memset(at.first, 0, sizeof(int32_t) * (at.chain_mask + 1));
  _Pragma("GCC unroll 4") for (int column = 0; column <= at.columns; column++) {
    const uint64_t hash = HASH_OF(at.of[column]);
    int32_t *first = at.first + (hash >> CHAIN_SHIFT & at.chain_mask);
    at.filter[hash & at.filter_mask] = at.stamp;
    at.next[column] = *first;
    *first = column + 1;
  }
}

bool chain_completes(const Signatures *s, uint64_t sum) {
  for (int link = s->first[HASH_OF(sum) >> CHAIN_SHIFT & s->chain_mask]; link; link = s->next[link - 1]) {
    const uint64_t whole = sum ^ s->of[link - 1];
    if (!HASH_OF(whole) && (whole || !s->knows_observables)) return true;
  }
  return false;
}
