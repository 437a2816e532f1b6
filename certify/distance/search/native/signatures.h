/* A column's signature is a linear hash of its rows, and above that a bit for each observable, if they fit. So the
 * signatures of a logical add up to a number that is not 0, but whose hash is. */
#pragma once

#include "search.h"

enum { HASH_BITS = 40, MOST_KNOWN_OBSERVABLES = 64 - HASH_BITS };
#define HASH_OF(signature) ((signature) & ((UINT64_C(1) << HASH_BITS) - 1))

/* Finds a column by its hash. After the last column comes one whose signature is 0, and that stands for none. */
typedef struct Signatures {
  int columns;
  bool knows_observables; /* Otherwise a null word passes for a logical. */
  uint64_t *of;
  uint8_t *filter, stamp; /* The filter has the stamp at the low bits of each hash. */
  unsigned filter_mask, chain_mask;
  int32_t *first, *next; /* Chains of columns, numbered from 1, by the high bits. */
} Signatures;

/* One allocation, with all signatures 0 and no index yet. NULL without memory. */
Signatures *make_signatures(const Problem *problem);
/* With each column's own signature, and indexed. */
Signatures *plain_signatures(const Problem *problem);
void index_signatures(Signatures *signatures);
bool chain_completes(const Signatures *signatures, uint64_t sum);

/* Whether columns whose signatures have this sum may become a logical with at most one more. */
INLINE bool one_may_complete(const Signatures *signatures, uint64_t sum) {
  return RARELY(signatures->filter[sum & signatures->filter_mask] == signatures->stamp) && chain_completes(signatures, sum);
}

INLINE uint64_t sum_of(const Signatures *signatures, const int32_t *columns, int count) {
  uint64_t sum = 0;
  for (int i = 0; i < count; i++) sum ^= signatures->of[columns[i]];
  return sum;
}
