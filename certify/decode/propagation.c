/* Sum-product decoding over F4, one syndrome in each lane of the processor's vectors.
 *
 * propagation_lanes.h holds the algorithm. It is compiled here for each vector width, in two forms of arithmetic.
 * Lanes never interact and no operations are fused, so every width gives the same bits.
 */

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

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

typedef struct {
    const int32_t *order;     /* The checks, in the order they are updated. */
    const double *odds;       /* For each symbol, the prior of 1, ω and ω² over that of 0. */
    double least;             /* Added to every probability in a message, so that none is zero. */
    int32_t max_iterations;
    int32_t precise;          /* Doubles and direct convolution, in place of floats and the transform. */
    int32_t vector_bytes;
    int32_t zero_is_likeliest; /* A zero syndrome then needs no iteration. */
    int64_t shots;
    const uint8_t *syndromes; /* Two bits for each check, a byte each. */
    uint8_t *errors;          /* Two bits for each symbol. */
    uint8_t *converged;
    int64_t *iterations;
    double *marginals;        /* Null, or four for each symbol: every iteration is then run. */
    const volatile int *stop;
} Batch;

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

#define JOIN_(name, bytes, precise) name##_##bytes##_##precise
#define JOIN(name, bytes, precise) JOIN_(name, bytes, precise)
#define NAMED(name) JOIN(name, BYTES, PRECISE)

#define BYTES 16
#define TARGET
#define PRECISE 0
#include "propagation_lanes.h"
#define PRECISE 1
#include "propagation_lanes.h"
#undef BYTES
#undef TARGET

#ifdef __x86_64__
#define BYTES 32
#define TARGET __attribute__((target("avx2")))
#define PRECISE 0
#include "propagation_lanes.h"
#define PRECISE 1
#include "propagation_lanes.h"
#undef BYTES
#undef TARGET

#define BYTES 64
#define TARGET __attribute__((target("avx512f,avx512dq")))
#define PRECISE 0
#include "propagation_lanes.h"
#define PRECISE 1
#include "propagation_lanes.h"
#endif

int widest_vector(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) return 64;
    if (__builtin_cpu_supports("avx2")) return 32;
#endif
    return 16;
}

int propagate(const Graph *graph, const Batch *batch) {
#ifdef __x86_64__
    const int bytes = batch->vector_bytes < widest_vector() ? batch->vector_bytes : widest_vector();
    if (bytes == 64) return batch->precise ? run_64_1(graph, batch) : run_64_0(graph, batch);
    if (bytes == 32) return batch->precise ? run_32_1(graph, batch) : run_32_0(graph, batch);
#endif
    return batch->precise ? run_16_1(graph, batch) : run_16_0(graph, batch);
}
