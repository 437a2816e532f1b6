/* The search by overlaps, which overlaps.c explains. */
#pragma once

#include "search.h"

enum { MOST_OVERLAP_COLUMNS = 8192, MOST_OVERLAP_ROWS = 1024, MOST_SOUGHT_BY_OVERLAPS = 6 };

typedef struct OverlapTables {
  int set_words, syndrome_words; /* In a set of columns, which fills whole registers, and in a set of rows. */
  uint64_t *row_sets;            /* The columns of each row, and then an empty set. */
  uint64_t *syndromes;           /* The rows of each column. */
  uint64_t *rivals;              /* For each column: itself, and those that a cap forbids to take with it. */
} OverlapTables;

/* One allocation. NULL if the problem is too large or its columns too light, or without memory. */
OverlapTables *lay_out_overlaps(const Problem *problem);

/* Whether no cheapest logical holds the taken columns, this one and at most `left` more. False says nothing. */
bool overlaps_rule_out(Worker *w, int column, int left);
