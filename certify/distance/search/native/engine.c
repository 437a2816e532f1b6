/* The exhaustive search for light logicals. This file picks a kernel for the CPU and the code, and runs it.
 * Calls with separate Requests may share one Problem across threads. */
#if defined(__x86_64__) && defined(__GNUC__)
#define HAS_VECTOR_KERNELS
#include <immintrin.h>
#endif

#include "engine_types.h"

#include "engine_modes.h"
#include "engine_tables.h"
#include "place_tables.h"
#include "erasure_tables.h"

#include "erasure_pauses.h"

#define NAME(name) portable_erasure_##name
#define ERASURE_LANES 2
#include "erasure.h"

#define NAME(name) portable8_##name
#define WIDTH 8
#include "kernel_portable.h"
#define NAME(name) portable12_##name
#define WIDTH 12
#include "kernel_portable.h"
#define NAME(name) portable_##name
#include "kernel_portable.h"

#ifdef HAS_VECTOR_KERNELS
#define PRAGMA(text) _Pragma(#text)
#ifdef __clang__
#define BEGIN_TARGET(features) PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define END_TARGET PRAGMA(clang attribute pop)
#else
#define BEGIN_TARGET(features) PRAGMA(GCC push_options) PRAGMA(GCC target(features))
#define END_TARGET PRAGMA(GCC pop_options)
#endif

BEGIN_TARGET("avx2,bmi,bmi2,popcnt")
#define NAME(name) avx2_erasure_##name
#define ERASURE_LANES 4
#include "erasure.h"
#define NAME(name) avx2_256_##name
#define WORDS 4
#include "kernel_avx2.h"
#define NAME(name) avx2_512_##name
#define WORDS 8
#include "kernel_avx2.h"
#define NAME(name) avx2_1024_##name
#define WORDS 16
#include "kernel_avx2.h"
#define NAME(name) avx2_2048_##name
#define WORDS 32
#include "kernel_avx2.h"
END_TARGET

BEGIN_TARGET("avx512f,avx512dq,avx512bw,avx512vl,bmi,bmi2,popcnt")
#define NAME(name) avx512_erasure_##name
#define ERASURE_LANES 8
#include "erasure.h"
#define NAME(name) avx512_512_##name
#define WORDS 8
#include "kernel_avx512.h"
#define NAME(name) avx512_1024_##name
#define WORDS 16
#include "kernel_avx512.h"
#define NAME(name) avx512_2048_##name
#define WORDS 32
#include "kernel_avx512.h"
END_TARGET
#endif

/* Counting bits must be one instruction. On x86-64 that comes with AVX2 at the latest, and elsewhere with the CPU. */
#ifdef HAS_VECTOR_KERNELS
#define PLACES_INSTRUCTIONS AVX2
BEGIN_TARGET("avx2,bmi,bmi2,popcnt")
#else
#define PLACES_INSTRUCTIONS PORTABLE
#endif
#define NAME(name) places_##name
#define ROW_WORDS(tables) 1
#include "kernel_places.h"
#define NAME(name) long_places_##name
#define ROW_WORDS(tables) (tables)->row_words
#include "kernel_places.h"
#ifdef HAS_VECTOR_KERNELS
END_TARGET
#endif

enum { PORTABLE, AVX2, AVX512 };
enum { ANY = INT32_MAX, LARGEST_VECTOR_SETS = 2 * 2048 / 8 };

static bool always(const Problem *problem) {
  (void)problem;
  return true;
}

/* Enough for a counter for each qubit, or for bit sets at each depth. */
static size_t usual_sets_size(const Problem *problem, size_t depths) {
  return sizeof(uint16_t) * ((size_t)problem->qubits + 1) + depths * LARGEST_VECTOR_SETS;
}

/* Fastest first. The last takes anything. */
static const struct {
  int instructions, most_qubits, heaviest_row;
  bool (*suits)(const Problem *);
  void *(*lay_out)(const Problem *);
  void (*release)(void *table);
  size_t (*sets_size)(const Problem *, size_t depths);
  void (*walk)(Worker *);
} KERNELS[] = {
#define KERNEL(name, instructions, qubits, weight, suits) \
  {instructions, qubits, weight, suits, name##_lay_out, free, usual_sets_size, name##_walk}
#define PLACES_KERNEL(name, weight) \
  {PLACES_INSTRUCTIONS, ANY, weight, fits_place_tables, lay_out_places, release_place_tables, place_sets_size, name##_walk}
#ifdef HAS_VECTOR_KERNELS
    KERNEL(avx512_512, AVX512, 512, 16, has_few_small_caps),
    KERNEL(avx512_1024, AVX512, 1024, 16, has_few_small_caps),
    KERNEL(avx512_2048, AVX512, 2048, 16, has_few_small_caps),
    KERNEL(avx2_256, AVX2, 256, ANY, has_few_small_caps),
    KERNEL(avx2_512, AVX2, 512, ANY, has_few_small_caps),
    KERNEL(avx2_1024, AVX2, 1024, ANY, has_few_small_caps),
    KERNEL(avx2_2048, AVX2, 2048, 16, has_few_small_caps),
#endif
    PLACES_KERNEL(places, PLACES_PER_WORD),
    PLACES_KERNEL(long_places, ANY),
    KERNEL(portable8, PORTABLE, UINT16_MAX, 8, always),
    KERNEL(portable12, PORTABLE, UINT16_MAX, 12, always),
    KERNEL(portable, PORTABLE, ANY, ANY, always),
};

static const Eraser ERASERS[] = {
    [PORTABLE] = {2, portable_erasure_closes},
#ifdef HAS_VECTOR_KERNELS
    [AVX2] = {4, avx2_erasure_closes},
    [AVX512] = {8, avx512_erasure_closes},
#endif
};

int engine_best_instructions(void) {
#ifdef HAS_VECTOR_KERNELS
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("bmi2"))
    return PORTABLE;
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                 __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl")
             ? AVX512
             : AVX2;
#else
  return PORTABLE;
#endif
}

/* Builds the tables of the fastest kernel within `instructions`. Returns what it uses, or -1 without memory. */
int engine_prepare(Problem *problem, int instructions) {
  problem->heaviest_row = longest(problem->rows);
  problem->heaviest_column = longest(problem->rows_of);
  for (int qubit = 0; qubit < problem->qubits; qubit++)
    if (problem->prices[qubit] > problem->highest_price) problem->highest_price = problem->prices[qubit];
  int kernel = 0;
  while (KERNELS[kernel].instructions > instructions || KERNELS[kernel].most_qubits < problem->qubits ||
         KERNELS[kernel].heaviest_row < problem->heaviest_row || !KERNELS[kernel].suits(problem))
    kernel++;
  problem->kernel = kernel;
  problem->clashes = clash_masks(problem);
  problem->budgets = cap_budgets(problem);
  problem->table = problem->clashes && problem->budgets ? KERNELS[kernel].lay_out(problem) : NULL;
  problem->erasure = has_few_small_caps(problem) ? lay_out_erasure(problem, ERASERS[instructions]) : NULL;
  return problem->table ? KERNELS[kernel].instructions : -1;
}

void engine_release(Problem *problem) {
  KERNELS[problem->kernel].release(problem->table);
  free(problem->erasure);
  free(problem->budgets);
  free(problem->clashes);
}

int engine_run(const Problem *problem, Request *request) {
  size_t qubits = (size_t)problem->qubits, depths = (size_t)request->limit + 2;
  size_t most_odd = depths * (size_t)problem->heaviest_column;
  if (most_odd > (size_t)problem->rows.count) most_odd = (size_t)problem->rows.count;
  size_t most_children = depths * (size_t)problem->heaviest_row;
  Worker w = {.problem = *problem, .request = request, .random = 1};
  w.logging = request->mode == LOG || (request->mode == SPLIT && request->log);
  w.packed_top = w.packed_stack;
  void *memory[] = {
      w.marks = zeroed_lines((size_t)problem->rows.count),
      w.observable_parity = zeroed_lines((size_t)problem->observable_count),
      w.room = zeroed_lines(sizeof(int32_t) * (size_t)problem->caps.count),
      w.odd_stack = zeroed_lines(sizeof(int32_t) * (depths * most_odd + VECTOR_SPILL)),
      w.qubit_stack = zeroed_lines(sizeof(int32_t) * (most_children + VECTOR_SPILL)),
      w.child_top = zeroed_lines(sizeof(Child) * most_children),
      w.ban_top = zeroed_lines(sizeof(int32_t) * (qubits + 1)),
      w.partner_starts = zeroed_lines(sizeof(int32_t) * (qubits + 2)),
      w.partners = zeroed_lines(sizeof(int32_t) * (size_t)request->pairs.starts[request->pairs.count]),
      w.strata = zeroed_lines(request->mode == SAMPLE ? sizeof(double) * depths * depths : 0),
      w.sets = zeroed_lines(KERNELS[problem->kernel].sets_size(problem, depths)),
  };
  for (size_t i = 0; i < sizeof memory / sizeof *memory; i++)
    if (!memory[i]) w.status = NO_MEMORY;
  if (!w.status) {
    memcpy(w.room, problem->budgets, sizeof(int32_t) * (size_t)problem->caps.count);
    KERNELS[problem->kernel].walk(&w);
  }
  for (size_t i = 0; i < sizeof memory / sizeof *memory; i++) free(memory[i]);
  free(w.erasure);
  request->nodes = w.nodes;
  return w.status;
}
