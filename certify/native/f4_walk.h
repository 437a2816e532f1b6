/* A linear code over F4 in systematic form, and a random walk over its information sets (Canteaut and Chabaud).
 *
 * The symbols 0, 1, 2, 3 are 0, 1, w, w^2. A vector of `words` machine words holds its low bits, then its high bits.
 */
#pragma once

#include "common.h"

enum { MAX_WORDS = 128 }; /* 8,192 symbols */

static const uint8_t TIMES[4][4] = {{0, 0, 0, 0}, {0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}};
static const uint8_t INVERSE[4] = {0, 1, 3, 2};

/* Generator i is 1 at position row_at[i], and symbol c of its vector at position column_at[c].
 * After the `rows` generators come `guests`: words that are kept zero on the information set by adding generators. */
typedef struct {
  int rows, guests, columns, words;
  uint64_t *vectors, random;
  int *row_at, *column_at;
} Walk;

INLINE int words_for(int symbols) { return symbols ? (symbols + 63) / 64 : 1; }

INLINE int symbol_at(const uint64_t *vector, int words, unsigned index) {
  return (int)((vector[index / 64] >> index % 64 & 1) | (vector[words + index / 64] >> index % 64 & 1) << 1);
}

INLINE void add_symbol(uint64_t *vector, int words, unsigned index, int symbol) {
  vector[index / 64] ^= (uint64_t)(symbol & 1) << index % 64;
  vector[words + index / 64] ^= (uint64_t)(symbol >> 1) << index % 64;
}

INLINE void add_multiple(uint64_t *restrict sum, const uint64_t *restrict vector, int words, int scalar) {
  uint64_t one = -(uint64_t)(scalar & 1), omega = -(uint64_t)(scalar >> 1);
  for (int i = 0; i < words; i++) {
    uint64_t low = vector[i], high = vector[words + i];
    sum[i] ^= (low & one) ^ (high & omega);
    sum[words + i] ^= (high & one) ^ ((low ^ high) & omega);
  }
}

INLINE void scale(uint64_t *vector, int words, int scalar) {
  uint64_t copy[2 * MAX_WORDS];
  memcpy(copy, vector, 16 * (size_t)words);
  add_multiple(vector, copy, words, scalar ^ 1);
}

INLINE int symbol_weight(const uint64_t *vector, int words) {
  int weight = 0;
  for (int i = 0; i < words; i++) weight += __builtin_popcountll(vector[i] | vector[words + i]);
  return weight;
}

INLINE int random_below(Walk *walk, int bound) {
  return (int)((mix(walk->random += SPLITMIX_STEP) >> 32) * (uint64_t)bound >> 32);
}

/* Brings the rows to reduced echelon form and returns their rank. `positions` gets the pivots, then the rest. */
INLINE int echelon(uint64_t *matrix, int rows, int columns, int *positions) {
  int words = words_for(columns), rank = 0, last = columns;
  size_t stride = 2 * (size_t)words;
  for (int column = 0; column < columns; column++) {
    int row = rank;
    while (row < rows && !symbol_at(matrix + row * stride, words, column)) row++;
    if (row == rows) {
      positions[--last] = column;
      continue;
    }
    uint64_t *pivot = matrix + rank * stride;
    if (row != rank) add_multiple(pivot, matrix + row * stride, words, 1);
    scale(pivot, words, INVERSE[symbol_at(pivot, words, column)]);
    for (row = 0; row < rows; row++) {
      int symbol = symbol_at(matrix + row * stride, words, column);
      if (symbol && row != rank) add_multiple(matrix + row * stride, pivot, words, symbol);
    }
    positions[rank++] = column;
  }
  return rank;
}

/* Subtracts rows of an echelon form from `word` until it is zero on the pivots. */
INLINE void clear_pivots(uint64_t *word, const uint64_t *matrix, int rank, int words, const int *pivots) {
  for (int row = 0; row < rank; row++)
    add_multiple(word, matrix + 2 * (size_t)words * row, words, symbol_at(word, words, pivots[row]));
}

/* Exchanges a random position of the information set with one outside it. */
INLINE void step(Walk *walk, int words) {
  int row = 0, column = 0, symbol = 0, stride = 2 * words;
  for (int attempt = 0; !symbol; attempt++) {
    if (attempt == 64) return;
    row = random_below(walk, walk->rows), column = random_below(walk, walk->columns);
    symbol = symbol_at(walk->vectors + row * stride, words, column);
  }
  uint64_t *pivot = walk->vectors + row * stride, multiples[4 * 2 * MAX_WORDS];
  scale(pivot, words, INVERSE[symbol]);
  add_symbol(pivot, words, column, INVERSE[symbol]);
  memset(multiples, 0, 4 * 8 * (size_t)stride);
  for (int scalar = 1; scalar < 4; scalar++) add_multiple(multiples + scalar * stride, pivot, words, scalar);
  uint64_t *vector = walk->vectors;
  for (int left = walk->rows + walk->guests; left; left--, vector += stride) {
    const uint64_t *multiple = multiples + symbol_at(vector, words, column) * stride;
    for (int i = 0; i < stride; i++) vector[i] ^= multiple[i];
  }
  memcpy(pivot, multiples + stride, 8 * (size_t)stride);
  add_symbol(pivot, words, column, 1);
  int position = walk->row_at[row];
  walk->row_at[row] = walk->column_at[column], walk->column_at[column] = position;
}

/* The `count` symbols from `start` on, which lie in the first machine word, as a number. */
INLINE unsigned window(const uint64_t *vector, int words, int start, int count) {
  unsigned mask = (1u << count) - 1;
  return (unsigned)((vector[0] >> start & mask) | (vector[words] >> start & mask) << count);
}

INLINE int random_window(Walk *walk, int count) {
  int width = walk->columns < 64 ? walk->columns : 64;
  return width > count ? random_below(walk, width - count + 1) : 0;
}
