/* Makes polynomial seeds lighter by adding stabilizers. A seed is `blocks` polynomials of `size` symbols each.
 *
 * All seeds share one walk over the information sets of the stabilizer code. At each, a seed is cleared on the
 * information set, and then tried alone and with each generator that cancels it on a small window.
 */
#include "native/f4_walk.h"

enum { WINDOW = 3, STEPS_PER_ROUND = 3, TOTAL_BITS = 32 };

typedef struct {
  Walk walk;
  int length, field, *next, *ceilings;
  uint8_t *best;
  int64_t *costs;
} Cosets;

/* products[i] = seeds[i] * factors[i] in the ring. */
EXPORT void multiply(int count, int blocks, int size, const uint8_t *seeds, const uint8_t *factors, uint8_t *products) {
  for (size_t entry = 0; entry < (size_t)count * blocks; entry++) {
    const uint8_t *factor = factors + entry / blocks * size;
    uint8_t *product = products + entry * size;
    for (int exponent = 0; exponent < size; exponent++) {
      const uint8_t *times = TIMES[seeds[entry * size + exponent]];
      if (!times[1]) continue;
      for (int i = 0; i < size - exponent; i++) product[exponent + i] ^= times[factor[i]];
      for (int i = size - exponent; i < size; i++) product[exponent + i - size] ^= times[factor[i]];
    }
  }
}

/* The heavier of the two binary rows of scalar * word, and below it their total. */
INLINE int64_t cost(const int *counts, int scalar) {
  int symbols = counts[1] + counts[2] + counts[3];
  int first = symbols + counts[TIMES[3][INVERSE[scalar]]], second = symbols + counts[TIMES[2][INVERSE[scalar]]];
  return (int64_t)(first > second ? first : second) << TOTAL_BITS | (first + second);
}

/* For each scalar, the cost of that multiple of each seed. */
EXPORT void measure(int count, int length, const uint8_t *seeds, int64_t *costs) {
  for (size_t seed = 0; seed < (size_t)count; seed++) {
    int counts[4] = {0};
    for (int i = 0; i < length; i++) counts[seeds[seed * length + i]]++;
    for (int scalar = 1; scalar < 4; scalar++) costs[3 * seed + scalar - 1] = cost(counts, scalar);
  }
}

static void update_ceiling(Cosets *cosets, int guest) {
  int64_t worst = 0;
  for (int slot = 3 * guest; slot < 3 * guest + cosets->field - 1; slot++)
    if (cosets->costs[slot] > worst) worst = cosets->costs[slot];
  cosets->ceilings[guest] = (int)(worst >> TOTAL_BITS);
}

INLINE void try_sum(Cosets *cosets, int words, int guest, int row, int multiple) {
  const Walk *walk = &cosets->walk;
  uint64_t sum[2 * MAX_WORDS];
  memcpy(sum, walk->vectors + 2 * words * (walk->rows + guest), 16 * (size_t)words);
  add_multiple(sum, walk->vectors + 2 * words * row, words, multiple);
  if (symbol_weight(sum, words) > cosets->ceilings[guest]) return;
  int counts[4] = {0};
  counts[multiple] = 1;
  for (int i = 0; i < words; i++) {
    uint64_t low = sum[i], high = sum[words + i];
    counts[1] += __builtin_popcountll(low & ~high), counts[2] += __builtin_popcountll(high & ~low);
    counts[3] += __builtin_popcountll(low & high);
  }
  for (int scalar = 1; scalar < cosets->field; scalar++) {
    size_t slot = 3 * (size_t)guest + scalar - 1;
    if (cost(counts, scalar) >= cosets->costs[slot]) continue;
    cosets->costs[slot] = cost(counts, scalar);
    update_ceiling(cosets, guest);
    uint8_t *best = memset(cosets->best + slot * cosets->length, 0, cosets->length);
    best[walk->row_at[row]] = (uint8_t)multiple;
    for (int column = 0; column < walk->columns; column++)
      best[walk->column_at[column]] = (uint8_t)symbol_at(sum, words, column);
  }
}

INLINE void search_round(Cosets *cosets, int words) {
  Walk *walk = &cosets->walk;
  for (int i = 0; i < STEPS_PER_ROUND; i++) step(walk, words);
  int latest[1 << 2 * WINDOW], start = random_window(walk, WINDOW);
  memset(latest, -1, sizeof latest);
  for (int row = 0; row < walk->rows; row++) {
    const uint64_t *vector = walk->vectors + 2 * words * row, head[2] = {vector[0], vector[words]};
    for (int multiple = 1; multiple < cosets->field; multiple++) {
      uint64_t scaled[2] = {0, 0};
      add_multiple(scaled, head, 1, multiple);
      int *bucket = &latest[window(scaled, 1, start, WINDOW)];
      cosets->next[4 * row + multiple] = *bucket, *bucket = 4 * row + multiple;
    }
  }
  for (int guest = 0; guest < walk->guests; guest++) {
    try_sum(cosets, words, guest, 0, 0);
    int entry = latest[window(walk->vectors + 2 * words * (walk->rows + guest), words, start, WINDOW)];
    for (; entry >= 0; entry = cosets->next[entry]) try_sum(cosets, words, guest, entry / 4, entry % 4);
  }
}

INLINE void search(Cosets *cosets, int rounds) {
  while (rounds--) switch (cosets->walk.words) {
      case 1: search_round(cosets, 1); break;
      case 2: search_round(cosets, 2); break;
      case 3: search_round(cosets, 3); break;
      case 4: search_round(cosets, 4); break;
      default: search_round(cosets, cosets->walk.words);
    }
}

static void pack(uint64_t *vector, const uint8_t *seed, int blocks, int size, int shift) {
  for (int i = 0; i < blocks * size; i++)
    if (seed[i]) add_symbol(vector, words_for(blocks * size), i - i % size + (i + shift) % size, seed[i]);
}

/* `best` holds three members of each of `count` cosets, and `costs` the cost of 1, w and w^2 times them. Both improve.
 * The stabilizers are the `rows` seeds in `checks` and their shifts. Returns 0 when out of memory. */
EXPORT int reduce(int field, int rows, int blocks, int size, const uint8_t *checks, int count, uint8_t *best, int64_t *costs,
                  int rounds, uint64_t seed) {
  int length = blocks * size, height = rows * size, words = words_for(length);
  size_t stride = 2 * (size_t)words;
  uint64_t *matrix = calloc(2 * stride * (height + count), 8);
  int *numbers = malloc(sizeof(int) * (length + 4 * height + count)), allocated = matrix && numbers;
  if (allocated) {
    for (int row = 0; row < height; row++) pack(matrix + row * stride, checks + row / size * length, blocks, size, row);
    int rank = echelon(matrix, height, length, numbers);
    Cosets cosets = {
        {rank, count, length - rank, words_for(length - rank), matrix + stride * (height + count), seed, numbers, numbers + rank},
        length, field, numbers + length, numbers + length + 4 * height, best, costs};
    Walk *walk = &cosets.walk;
    for (int guest = 0; guest < count; guest++) {
      pack(matrix + (rank + guest) * stride, best + 3 * (size_t)guest * length, blocks, size, 0);
      clear_pivots(matrix + (rank + guest) * stride, matrix, rank, words, numbers);
      update_ceiling(&cosets, guest);
    }
    for (int row = 0; row < rank + count; row++)
      for (int column = 0; column < walk->columns; column++)
        add_symbol(walk->vectors + 2 * walk->words * row, walk->words, column,
                   symbol_at(matrix + row * stride, words, walk->column_at[column]));
    search(&cosets, rounds);
  }
  free(matrix), free(numbers);
  return allocated;
}
