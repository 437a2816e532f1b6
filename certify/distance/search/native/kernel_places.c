/* The places kernel for rows of one word, which loses its inner loops. */
#define ROW_WORDS(tables) 1
#include "kernel_places.h"

static bool suits(const Problem *problem) {
  return problem->heaviest_row <= PLACES_PER_WORD && fits_place_tables(problem);
}

const Kernel places_kernel = {"places", suits, lay_out_places, release_place_tables, sets_size, walk};
