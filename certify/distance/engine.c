/* The exhaustive search for light logicals. This file picks a kernel for the CPU and the code, and runs it.
 * Calls with separate Requests may share one Problem across threads. */
#if defined(__x86_64__) && defined(__GNUC__)
#define HAS_VECTOR_KERNELS
#include <immintrin.h>
#endif

#include "engine_types.h"

#include "engine_guide.h"
#include "engine_tables.h"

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
#include "block_types.h"

BEGIN_TARGET("avx2,bmi,bmi2,popcnt")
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

enum { PORTABLE, AVX2, AVX512 };
enum { ANY = INT32_MAX, LARGEST_VECTOR_SETS = 2 * 2048 / 8, VECTOR_SPILL = 64 };

/* Fastest first. The last takes anything. */
static const struct {
  int instructions, most_qubits, heaviest_row;
  void *(*lay_out)(const Problem *);
  void (*walk)(Worker *);
} KERNELS[] = {
#define KERNEL(name, instructions, qubits, weight) {instructions, qubits, weight, name##_lay_out, name##_walk}
#ifdef HAS_VECTOR_KERNELS
    KERNEL(avx512_512, AVX512, 512, 16),
    KERNEL(avx512_1024, AVX512, 1024, 16),
    KERNEL(avx512_2048, AVX512, 2048, 16),
    KERNEL(avx2_256, AVX2, 256, ANY),
    KERNEL(avx2_512, AVX2, 512, ANY),
    KERNEL(avx2_1024, AVX2, 1024, ANY),
    KERNEL(avx2_2048, AVX2, 2048, 16),
#endif
    KERNEL(portable8, PORTABLE, UINT16_MAX, 8),
    KERNEL(portable12, PORTABLE, UINT16_MAX, 12),
    KERNEL(portable, PORTABLE, ANY, ANY),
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
         KERNELS[kernel].heaviest_row < problem->heaviest_row)
    kernel++;
  problem->kernel = kernel;
  problem->clashes = clash_masks(problem);
  problem->table = problem->clashes ? KERNELS[kernel].lay_out(problem) : NULL;
  return problem->table ? KERNELS[kernel].instructions : -1;
}

void engine_release(Problem *problem) {
  free(problem->table);
  free(problem->clashes);
}

int engine_run(const Problem *problem, Request *request) {
  size_t qubits = (size_t)problem->qubits, depths = (size_t)request->limit + 2;
  size_t most_odd = depths * (size_t)problem->heaviest_column;
  if (most_odd > (size_t)problem->rows.count) most_odd = (size_t)problem->rows.count;
  size_t most_children = depths * (size_t)problem->heaviest_row;
  Worker w = {.problem = *problem, .request = request, .random = 1, .most_odd = (int)most_odd};
  w.logging = request->mode == LOG || (request->mode == SPLIT && request->log);
  w.packed_top = w.packed_stack;
  void *memory[] = {
      w.marks = zeroed_lines((size_t)problem->rows.count),
      w.detector_parity = zeroed_lines((size_t)problem->detector_count),
      w.room = zeroed_lines(sizeof(int32_t) * (size_t)problem->caps.count),
      w.odd_stack = zeroed_lines(sizeof(int32_t) * (depths * most_odd + VECTOR_SPILL)),
      w.qubit_stack = zeroed_lines(sizeof(int32_t) * (most_children + VECTOR_SPILL)),
      w.child_top = zeroed_lines(sizeof(Child) * most_children),
      w.ban_top = zeroed_lines(sizeof(int32_t) * (qubits + 1)),
      w.partner_starts = zeroed_lines(sizeof(int32_t) * (qubits + 2)),
      w.partners = zeroed_lines(sizeof(int32_t) * (size_t)request->pairs.starts[request->pairs.count]),
      w.strata = zeroed_lines(request->mode == SAMPLE ? sizeof(double) * depths * depths : 0),
      w.sets = zeroed_lines(sizeof(uint16_t) * (qubits + 1) + depths * LARGEST_VECTOR_SETS),
  };
  for (size_t i = 0; i < sizeof memory / sizeof *memory; i++)
    if (!memory[i]) w.status = NO_MEMORY;
  if (!w.status) {
    for (int cap = 0; cap < problem->caps.count; cap++) w.room[cap] = budget_of(problem, cap);
    KERNELS[problem->kernel].walk(&w);
  }
  for (size_t i = 0; i < sizeof memory / sizeof *memory; i++) free(memory[i]);
  free(w.pool);
  request->nodes = w.nodes;
  return w.status;
}
