/* The places kernel for rows of any length. */
#define ROW_WORDS(tables) (tables)->row_words
#include "kernel_places.h"

const Kernel long_places_kernel = {"long places", fits_place_tables, lay_out_places, release_place_tables, sets_size, walk};
