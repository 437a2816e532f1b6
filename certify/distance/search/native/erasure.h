/* Erasure, which erasure.c explains: when the walk tries it, what it reads, and the memory that it works in. */
#pragma once

#include "signatures.h"

enum { MOST_ERASURE_COLUMNS = 8192, MOST_ERASURE_ROWS = 4096, HEAVIEST_ERASURE_ROW = 64 };
enum { ROW_STEP = 3 /* Rows are padded to a multiple of this. */, ENDING_SLACK = 3, MOST_ROUNDS = 128 };

/* For one column, a bit for each light sum that holds it. */
typedef uint32_t Light;
enum { LIGHT_SUMS = 32 };

/* For each byte, the places of its ones. */
typedef uint16_t EightPlaces __attribute__((vector_size(16)));

typedef struct ErasureTables {
  int columns, padded_columns, rows;
  int syndrome_words; /* In a set of rows, which fills whole registers. */
  int row_stride;
  uint8_t *row_lengths;
  uint16_t *row_columns; /* Padded with the number of columns. */
  uint64_t *syndromes;   /* The rows of each column. */
  const Signatures *signatures;
  EightPlaces *places_of_byte;
} ErasureTables;

typedef struct Erasure {
  _Alignas(64) uint64_t odd[MOST_ERASURE_ROWS / 64];
  uint64_t touched[MOST_ERASURE_ROWS / 64]; /* The rows that are odd, or hold an erased column. */
  uint64_t met[2][MOST_ERASURE_ROWS / 64];  /* Those that are odd, or hold more than 0, and than 1, waiting columns. */
  ErasureTables tables;

  /* The node. */
  const int32_t *taken, *odd_rows;
  int depth, odd_count;
  Light *is_free; /* For each column, all ones or 0. */
  int32_t *covered;

  /* An erased column waits for a pivot at each level, until it is dropped to undo a knot. */
  uint16_t *waiting, *dropped;
  int waiting_count, dropped_count;

  /* The waiting columns, round by round, and for each round the set of rows that can be pivots in it. */
  int rounds;
  uint16_t *peeled, round_ends[MOST_ROUNDS + 1];
  uint64_t *pivots;

  int32_t light_rows[LIGHT_SUMS]; /* The odd row that each light sum starts from. */
  int light_count;
  Light *light;
  int weights[LIGHT_SUMS];

  Signatures *signatures; /* 0 on the erased columns. */
  uint16_t *lists[3];     /* Room for lists of columns. */
} Erasure;

/* NULL if erasure does not suit the problem, or without memory: the search then does without. */
ErasureTables *lay_out_erasure(const Problem *problem); /* One allocation. */
Erasure *make_erasure(const Problem *problem);          /* For one thread. */
void release_erasure(Erasure *e);

/* The caller fills in the node, with `count` covered columns. False says nothing. */
bool holds_no_logical(Erasure *e, int count, int slack);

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
