/* The AVX2 kernel, for up to 64 * WORDS qubits. A row is a bit mask, so it may have any weight. Rows of up to 16
 * qubits can also be looked up by byte shuffles, which the largest sets rely on. */

#define LANES 4
#define VECTORS (WORDS / LANES)
typedef __m256i NAME(Vector);

INLINE __m256i NAME(single_bit)(unsigned place) {
  /* A shift by 64 or more gives zero, and so does a negative one. */
  __m256i shifts = _mm256_sub_epi64(_mm256_set1_epi64x(place), _mm256_setr_epi64x(0, 64, 128, 192));
  return _mm256_sllv_epi64(_mm256_set1_epi64x(1), shifts);
}

/* A shuffle stays within each half of a vector. So a qubit has a lane in both halves, and only one finds its byte. */
typedef struct {
  _Alignas(32) uint8_t bytes[VECTORS][2][LOOKUP_LANES];
  uint8_t bits[2][LOOKUP_LANES];
  uint16_t qubits[LOOKUP_LANES];
} NAME(Lookup);

static void NAME(fill_lookup)(NAME(Lookup) *lookup, Lists lists, int index) {
  memset(lookup->bytes, 0x80, sizeof lookup->bytes); /* Shuffles in a zero. */
  memset(lookup->bits, 1, sizeof lookup->bits);
  int lane = 0;
  EACH(qubit, lists, index) {
    lookup->bytes[*qubit / 256][*qubit / 128 % 2][lane] = (uint8_t)(*qubit / 8 % 16);
    lookup->bits[*qubit / 128 % 2][lane] = (uint8_t)(1u << *qubit % 8);
    lookup->qubits[lane++] = (uint16_t)*qubit;
  }
}

#include "vector_tables.h"

#include "kernel_bits.h"

/* All ones in a lane for each of these qubits that is in the set. */
INLINE __m256i NAME(find_lanes)(const __m256i *set, const NAME(Lookup) *qubits) {
  __m256i bytes = _mm256_setzero_si256(), bits = *(const __m256i *)qubits->bits;
  EACH_VECTOR(i) bytes |= _mm256_shuffle_epi8(set[i], *(const __m256i *)qubits->bytes[i]);
  return _mm256_cmpeq_epi8(bytes & bits, bits);
}

INLINE int NAME(count_in)(const __m256i *set, const NAME(Lookup) *qubits) {
  return __builtin_popcount((unsigned)_mm256_movemask_epi8(NAME(find_lanes)(set, qubits)));
}

INLINE bool NAME(row_meets)(const NAME(Tables) *tables, const __m256i *set, int row) {
  __m256i common = _mm256_setzero_si256();
  EACH_VECTOR(i) common |= set[i] & NAME(mask_of)(tables->row_masks, row)[i];
  return !_mm256_testz_si256(common, common);
}

INLINE bool NAME(meets_set)(const Worker *w, const __m256i *set, int row) { return NAME(row_meets)(NAME(tables)(w), set, row); }

typedef struct {
  const AliasedWord *covered, *masks;
  const NAME(Lookup) *rows;
} NAME(View);

INLINE NAME(View) NAME(view)(const Worker *w, const NAME(Sets) *sets) {
  return (NAME(View)){(const AliasedWord *)sets->covered, NAME(tables)(w)->row_masks, NAME(tables)(w)->rows};
}

INLINE int NAME(count)(NAME(View) view, int row) {
  if (WORDS > 16) return NAME(count_in)((const __m256i *)view.covered, &view.rows[row]);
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

#include "engine_walk.h"
#undef EACH_VECTOR
#undef VECTORS
#undef LANES
#undef WORDS
