/* The tables of kernel_places.h. A row is a few words with a bit for each of its places, and a column has one place in
 * each of its rows. Whatever the search does to a fixed set of columns is then a short list of words to change. */
#pragma once

#include "search.h"

/* The low bits are the number of a word, and the others pick places in it. */
typedef uint64_t Places;
enum { NUMBER_BITS = 16, PLACES_PER_WORD = 64 - NUMBER_BITS, PLACES_STEP = 4, LEAST_PLACES_USED = 4 };
enum { LARGEST_LISTED_CAP = 4, FEW_SMALL_CAPS = 4 /* for each column */ };
enum { MOST_OVERLAPS = 1 << 23, MOST_CAP_PLACES = 1 << 27 }; /* These bound the tables' size. */

INLINE size_t word_of(Places places) { return (uint16_t)places; }

/* Each list is padded to a multiple of PLACES_STEP with entries that pick nothing. If rows have several words, there
 * is at least one. */
typedef struct {
  int32_t *starts;
  Places *items;
  int longest;
} PlaceLists;

/* A cap of at most LARGEST_LISTED_CAP columns has room for two at most. So it needs no counter: what it bans follows
 * from the column just taken, or from that and one other. */
typedef struct {
  int32_t taken, banned;
} TripleBan;

typedef struct {
  int row_words;
  Places *of_column;       /* Beside each item of rows_of. */
  PlaceLists of_row;      /* The places of a row's columns, row after row. */
  int32_t *overlap_starts, *overlaps; /* For each column and two of its rows: where of_row of one starts on the other. */
  PlaceLists pair_bans;   /* For each column, the places of those that cannot be taken with it. */
  int32_t *triple_starts;
  TripleBan *triple_bans;
  int32_t *large_cap_starts, *large_caps; /* caps_of, without the caps that are listed above. */
} PlaceTables;

bool fits_place_tables(const Problem *problem);
void *lay_out_places(const Problem *problem);
void release_place_tables(void *table);
