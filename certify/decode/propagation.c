/* Sum-product decoding over F4, one syndrome in each lane of the processor's vectors.
 *
 * propagation_lanes.h holds the algorithm. It is compiled here in two forms of arithmetic.
 * Lanes never interact and no operations are fused, so every instruction set gives the same bits.
 */

#include "native/lanes.h"

#ifdef __clang__
#pragma STDC FP_CONTRACT OFF
#endif

/* Edges are numbered symbol by symbol. Element a + bω of F4 is a + 2b. */
typedef struct {
    int32_t checks, symbols, widest_check;
    const int32_t *symbol_start; /* The edges of symbol v start at symbol_start[v]. */
    const int32_t *check_start;  /* The entries of check c start at check_start[c]. */
    const int32_t *entry_edge, *entry_symbol, *entry_coefficient;
} Graph;
MIRRORED_IN_PYTHON(Graph);

typedef struct {
    const int32_t *order;     /* The checks, in the order they are updated. */
    const double *odds;       /* For each symbol, the prior of 1, ω and ω² over that of 0. */
    double least;             /* Added to every probability in a message, so that none is zero. */
    int32_t max_iterations;
    int32_t precise;          /* Doubles and direct convolution, in place of floats and the transform. */
    int32_t zero_is_likeliest; /* A zero syndrome then needs no iteration. */
    int64_t shots;
    const uint8_t *syndromes; /* Two bits for each check, a byte each. */
    uint8_t *errors;          /* Two bits for each symbol. */
    uint8_t *converged;
    int64_t *iterations;
    double *marginals;        /* Null, or four for each symbol: every iteration is then run. */
    const volatile int *stop;
} Batch;
MIRRORED_IN_PYTHON(Batch);

enum { DONE, STOPPED, OUT_OF_MEMORY };

/* TIMES[c][x] is c·x. */
static const uint8_t TIMES[4][4] = {{0, 0, 0, 0}, {0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}};

static int is_zero(const uint8_t *bits, size_t count) {
    uint8_t any = 0;
    for (size_t i = 0; i < count; i++) any |= bits[i];
    return !any;
}

/* The next shot that needs decoding, or -1. */
static int64_t take_shot(const Graph *graph, const Batch *batch, int64_t *next) {
    const size_t syndrome_bits = 2 * (size_t)graph->checks, error_bits = 2 * (size_t)graph->symbols;
    while (*next < batch->shots) {
        const int64_t shot = (*next)++;
        if (batch->marginals || !batch->zero_is_likeliest) return shot;
        if (!is_zero(batch->syndromes + shot * syndrome_bits, syndrome_bits)) return shot;
        memset(batch->errors + shot * error_bits, 0, error_bits);
        batch->converged[shot] = 1;
        batch->iterations[shot] = 0;
    }
    return -1;
}

#define NAMED(name) name##_in_floats
#define PRECISE 0
#include "propagation_lanes.h"

#define NAMED(name) name##_in_doubles
#define PRECISE 1
#include "propagation_lanes.h"

EXPORT int propagate(const Graph *graph, const Batch *batch) {
    return batch->precise ? run_in_doubles(graph, batch) : run_in_floats(graph, batch);
}
