/* What every library of the prover needs. The verifier's replay.c takes nothing from this folder. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))
#define RARELY(condition) __builtin_expect(!!(condition), 0)

/* For what Python calls. All else is hidden, so the builds for different instruction sets can share their names. */
#define EXPORT __attribute__((visibility("default")))
/* Python declares this structure again, and loader.py compares the two sizes. */
#define MIRRORED_IN_PYTHON(type) EXPORT const size_t size_of_##type = sizeof(type)

enum { CACHE_LINE = 64 };

/* Whole cache lines, which suit a vector of any width. NULL without memory. */
static inline void *zeroed_lines(size_t bytes) {
  void *memory;
  bytes += CACHE_LINE - bytes % CACHE_LINE;
  return posix_memalign(&memory, CACHE_LINE, bytes) ? NULL : memset(memory, 0, bytes);
}

/* SplitMix64: a state goes up by SPLITMIX_STEP, and this scrambles it. */
#define SPLITMIX_STEP UINT64_C(0x9e3779b97f4a7c15)

INLINE uint64_t mix(uint64_t bits) {
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9u;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111ebu;
  return bits ^ bits >> 31;
}
