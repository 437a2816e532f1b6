/* The AVX2 kernel: a row is a bit mask, so its weight costs nothing. For up to 64 * WORDS qubits. */

#define LANES 4
typedef __m256i NAME(Vector);

INLINE __m256i NAME(single_bit)(unsigned place) {
  /* A shift by 64 or more gives zero, and so does a negative one. */
  __m256i shifts = _mm256_sub_epi64(_mm256_set1_epi64x(place), _mm256_setr_epi64x(0, 64, 128, 192));
  return _mm256_sllv_epi64(_mm256_set1_epi64x(1), shifts);
}

INLINE const __m256i *NAME(row_mask)(const Worker *w, int row) {
  return (const __m256i *)w->problem.table + (size_t)row * (WORDS / LANES);
}

#include "kernel_bits.h"

typedef struct {
  const AliasedWord *covered, *masks;
} NAME(View);

INLINE NAME(View) NAME(view)(const Worker *w, const NAME(Sets) *sets) {
  return (NAME(View)){(const AliasedWord *)sets->covered, w->problem.table};
}

INLINE bool NAME(meets_set)(const Worker *w, const __m256i *set, int row) {
  __m256i common = _mm256_setzero_si256();
  EACH_VECTOR(i) common |= set[i] & NAME(row_mask)(w, row)[i];
  return !_mm256_testz_si256(common, common);
}

INLINE int NAME(count)(NAME(View) view, int row) {
  int count = 0;
  _Pragma("GCC unroll 16") for (int i = 0; i < WORDS; i++)
    count += __builtin_popcountll(view.covered[i] & view.masks[(size_t)row * WORDS + (size_t)i]);
  return count;
}

INLINE int NAME(covered)(const Worker *w, NAME(View) view, int row, int32_t *found) {
  int count = 0;
  EACH(qubit, w->problem.rows, row) {
    found[count] = *qubit;
    count += (int)(view.covered[*qubit >> 6] >> (*qubit & 63) & 1);
  }
  return count;
}

static void *NAME(lay_out)(const Problem *problem) { return row_masks(problem, WORDS); }

#include "engine_walk.h"
#undef EACH_VECTOR
#undef LANES
#undef WORDS
