/* Looks for a light logical of an array of monomials over F4 by random information sets. It proves nothing when it
 * finds none, but it discards most poor candidates long before an exhaustive search would.
 *
 * Working on symbols finds a word and its two scalar multiples at once, in a code of half the length.
 */
#include "native/f4_walk.h"

enum { WINDOW = 4, STEPS_PER_ROUND = 5 };

typedef struct {
  Walk walk;
  int length, stabilizer_rank, lightest, *stabilizer_pivots, *next;
  uint64_t *stabilizers;
  uint8_t *scalars;
} Sieve;

static void expand(uint64_t *matrix, int rows, int blocks, int size, const int16_t *shifts, const uint8_t *symbols) {
  int words = words_for(blocks * size);
  for (int row = 0; row < rows * size; row++)
    for (int block = 0; block < blocks; block++) {
      int entry = row / size * blocks + block;
      add_symbol(matrix + 2 * words * row, words, block * size + (row + size - shifts[entry]) % size, symbols[entry]);
    }
}

/* Notes generator `first` + `scalar` * generator `second`, whose vector is `sum`, if it is a lighter logical. */
static void consider(Sieve *sieve, const uint64_t *sum, int first, int second, int scalar) {
  const Walk *walk = &sieve->walk;
  int counts[4] = {0, 1, 0, 0}, words = words_for(sieve->length);
  uint64_t word[2 * MAX_WORDS];
  memset(word, 0, 16 * (size_t)words);
  add_symbol(word, words, walk->row_at[first], 1);
  add_symbol(word, words, walk->row_at[second], scalar);
  counts[scalar]++;
  for (int i = 0; i < walk->words; i++)
    for (uint64_t rest = sum[i] | sum[walk->words + i]; rest; rest &= rest - 1) {
      int column = 64 * i + __builtin_ctzll(rest), symbol = symbol_at(sum, walk->words, column);
      add_symbol(word, words, walk->column_at[column], symbol);
      counts[symbol]++;
    }
  /* Only w^2 takes two qubits, and a scalar turns the rarest symbol into it. */
  int rarest = counts[1] < counts[2] ? counts[1] : counts[2];
  int weight = counts[1] + counts[2] + counts[3] + (counts[3] < rarest ? counts[3] : rarest);
  if (weight >= sieve->lightest) return;
  clear_pivots(word, sieve->stabilizers, sieve->stabilizer_rank, words, sieve->stabilizer_pivots);
  if (symbol_weight(word, words)) sieve->lightest = weight;
}

INLINE void try_sum(Sieve *sieve, int words, int first, int second, int scalar) {
  uint64_t sum[2 * MAX_WORDS];
  memcpy(sum, sieve->walk.vectors + 2 * words * first, 16 * (size_t)words);
  add_multiple(sum, sieve->walk.vectors + 2 * words * second, words, scalar);
  if (symbol_weight(sum, words) + 1 + (scalar != 0) < sieve->lightest) consider(sieve, sum, first, second, scalar);
}

/* Tries every generator, and the sums of two that vanish on a window. `leads` holds a symbol of each window value. */
INLINE void search_round(Sieve *sieve, int words, const uint8_t *leads, const uint8_t *normalised) {
  Walk *walk = &sieve->walk;
  for (int i = 0; i < STEPS_PER_ROUND; i++) step(walk, words);
  int latest[1 << 2 * WINDOW], start = random_window(walk, WINDOW);
  memset(latest, -1, sizeof latest);
  for (int row = 0; row < walk->rows; row++) {
    unsigned value = window(walk->vectors + 2 * words * row, words, start, WINDOW), bucket = normalised[value];
    try_sum(sieve, words, row, row, 0);
    for (int other = latest[bucket]; other >= 0; other = sieve->next[other]) {
      if (value) try_sum(sieve, words, row, other, TIMES[leads[value]][sieve->scalars[other]]);
      else for (int scalar = 1; scalar < 4; scalar++) try_sum(sieve, words, row, other, scalar);
    }
    sieve->next[row] = latest[bucket], latest[bucket] = row, sieve->scalars[row] = INVERSE[leads[value]];
  }
}

INLINE void search(Sieve *sieve, int enough, int64_t rounds, const volatile int *stop) {
  uint8_t leads[1 << 2 * WINDOW], normalised[1 << 2 * WINDOW];
  for (unsigned value = 0; value < sizeof leads; value++) {
    uint64_t vector[2] = {value % (1 << WINDOW), value >> WINDOW};
    leads[value] = value ? (uint8_t)symbol_at(vector, 1, __builtin_ctzll(vector[0] | vector[1])) : 0;
    scale(vector, 1, INVERSE[leads[value]]);
    normalised[value] = (uint8_t)window(vector, 1, 0, WINDOW);
  }
  for (; rounds && sieve->lightest > enough && !*stop; rounds--) switch (sieve->walk.words) {
      case 1: search_round(sieve, 1, leads, normalised); break;
      case 2: search_round(sieve, 2, leads, normalised); break;
      case 3: search_round(sieve, 3, leads, normalised); break;
      case 4: search_round(sieve, 4, leads, normalised); break;
      default: search_round(sieve, sieve->walk.words, leads, normalised);
    }
}

/* The binary weight of the lightest logical met that satisfies the checks of one half of the arrays (0 for E, 1 for
 * D), or `ceiling` if none is lighter. Ends early at weight `enough`. Returns -1 when out of memory. */
EXPORT int lightest_logical(int rows, int blocks, int size, const int16_t *shifts, const uint8_t *symbols, int half,
                            int enough, int ceiling, int64_t rounds, uint64_t seed, const volatile int *stop) {
  int length = blocks * size, height = rows * size, words = words_for(length), result = -1;
  size_t matrix_words = 2 * (size_t)words * height;
  uint64_t *checks = calloc(2 * matrix_words + 2 * (size_t)words_for(height) * length, 8);
  int *positions = malloc(3 * sizeof(int) * length);
  uint8_t *scalars = malloc(length);
  if (checks && positions && scalars) {
    Sieve sieve = {.length = length, .lightest = ceiling, .stabilizers = checks + matrix_words, .scalars = scalars,
                   .stabilizer_pivots = positions + length, .next = positions + 2 * length};
    int own = half * rows * blocks, other = (1 - half) * rows * blocks;
    expand(checks, rows, blocks, size, shifts + own, symbols + own);
    expand(sieve.stabilizers, rows, blocks, size, shifts + other, symbols + other);
    sieve.stabilizer_rank = echelon(sieve.stabilizers, height, length, sieve.stabilizer_pivots);
    int rank = echelon(checks, height, length, positions);
    Walk *walk = &sieve.walk;
    *walk = (Walk){length - rank, 0, rank, words_for(rank), checks + 2 * matrix_words, seed, positions + rank, positions};
    /* The kernel of (I | A) is spanned by (A^T | I). */
    for (int row = 0; row < walk->rows; row++)
      for (int column = 0; column < rank; column++)
        add_symbol(walk->vectors + 2 * walk->words * row, walk->words, column,
                   symbol_at(checks + 2 * words * column, words, walk->row_at[row]));
    search(&sieve, enough, rounds, stop);
    result = sieve.lightest;
  }
  free(checks), free(positions), free(scalars);
  return result;
}
