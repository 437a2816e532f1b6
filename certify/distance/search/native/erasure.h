/* Erasure, which erasure.c explains: when the walk tries it, what it reads, and the memory that it works in.
 *
 * Its checks are a lightest basis of the rows. The syndrome of some columns starts with two words, a linear hash of the
 * rest and a bit for each observable, and then has a bit for each check. A check is named by the place of its bit. */
#pragma once

#include "search.h"

enum { HASH_WORD, OBSERVABLES_WORD, FIRST_CHECK_WORD, FIRST_CHECK = 64 * FIRST_CHECK_WORD };
enum { MOST_SYNDROME_WORDS = 32, MOST_CHECKS = 64 * MOST_SYNDROME_WORDS - FIRST_CHECK, MOST_ERASURE_COLUMNS = 8192 };
enum { HEAVIEST_ERASURE_ROW = 64, HEAVIEST_ERASURE_COLUMN = 16, SPILL = 8 /* Entries that a vector may reach past a list. */ };
enum { TIERS = 4, MOST_RANKED = 32 };
/* With fewer checks left than this, some three columns would satisfy them by chance. */
enum { ENDING_SLACK = 3, CHECKS_FOR_ENDING = 20 };

typedef struct Erasure Erasure;

/* For each byte, the places of its ones and their number. */
typedef uint16_t EightPlaces __attribute__((vector_size(16)));
typedef struct {
  EightPlaces places[256];
  uint8_t counts[256];
} ByteLists;

typedef struct ErasureTables {
  int columns, checks, row_weight, column_weight;
  int syndrome_words, set_words; /* In a syndrome, and in a set of columns. Both fill whole registers. */
  bool knows_observables;        /* Only if they fit one word. Otherwise a null word passes for a logical. */
  uint16_t *rows;                /* row_weight columns for each check, padded with the number of columns. */
  uint16_t *checks_of;           /* column_weight checks for each column, padded with 0. */
  uint64_t *row_sets;            /* The columns of each check. */
  uint64_t *syndromes, *hashes;  /* Of each column. */
  ByteLists *byte_lists;
} ErasureTables;

/* Odd checks, those with the fewest terms first. */
typedef struct {
  int count;
  uint16_t checks[MOST_RANKED];
} Ranking;

struct Erasure {
  _Alignas(64) uint64_t target[MOST_SYNDROME_WORDS]; /* The reduced syndrome of the taken columns. */
  uint64_t met[2][MOST_SYNDROME_WORDS];              /* The checks that hold more than 0, and than 1, erased columns. */
  uint64_t mixed[TIERS][MOST_SYNDROME_WORDS];        /* The checks that more than 0, 1, ... vectors have. */
  ErasureTables tables;
  uint64_t *outside; /* The columns that are free, and not erased. */
  int32_t *covered;
  uint16_t *lists[3]; /* Room for lists of columns. */

  /* A basis of the erased columns' syndromes, numbered from 1. Each vector has a pivot check, which no other has. */
  int rank;
  uint64_t *vectors;
  uint64_t *by_word; /* The same, with one word of all the vectors side by side. */
  int word_stride;
  uint16_t *pivots, *vector_of; /* A check that is no pivot has vector 0, which is zero. */

  uint64_t *hashes;       /* Of each outside column's reduced syndrome, and 0 for other columns. */
  uint8_t *filter, stamp; /* Two tables, with the stamp at the low and at the high key of each hash. */
  unsigned key_mask;
};

/* Each is one allocation. NULL if erasure does not suit the problem, or without memory: the search then does without. */
ErasureTables *lay_out_erasure(const Problem *problem);
Erasure *make_erasure(const ErasureTables *tables); /* For one thread. */

/* The caller puts the free columns into e->outside, and the `count` covered ones into e->covered. False says nothing. */
bool holds_no_logical(Erasure *e, const int32_t *taken, int depth, int count, int slack);

/* When to try erasure. The slack up to which it succeeds depends on the code, so each walk learns it: a slack at
 * which it keeps failing is paused, for longer and longer. That changes the time of a search, and never its result. */

enum { FAILURES_PER_SUCCESS = 4, FAILURES_TO_PAUSE = 4, MOST_FAILURES = FAILURES_TO_PAUSE + 8 };

INLINE bool should_erase(Worker *w, int slack) {
  if (slack < ENDING_SLACK || !w->problem.erasure || w->request->mode != SEARCH || w->guided) return false;
  if (!w->pauses[slack].nodes_to_skip) return true;
  w->pauses[slack].nodes_to_skip--;
  return false;
}

static inline void note_erasure(Worker *w, int slack, bool closed) {
  Pause *pause = &w->pauses[slack];
  if (closed) {
    pause->failures = pause->failures > FAILURES_PER_SUCCESS ? pause->failures - FAILURES_PER_SUCCESS : 0;
    return;
  }
  pause->failures += pause->failures < MOST_FAILURES;
  if (pause->failures > FAILURES_TO_PAUSE) pause->nodes_to_skip = 1 << (pause->failures - FAILURES_TO_PAUSE);
}
