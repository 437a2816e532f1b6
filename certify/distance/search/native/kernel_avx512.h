/* The AVX-512 kernel, for rows of up to 16 qubits and up to 64 * WORDS qubits in all. The covered set stays in
 * registers, and a permutation looks up all qubits of a row in it at once. */

#ifndef LEAST_POPCOUNT
#define LEAST_POPCOUNT
/* Among the first `count` of 32 masks, the least of 256 * (bits set) + position. */
INLINE unsigned least_popcount(const __mmask16 *masks, int count) {
  static const _Alignas(64) uint16_t positions[32] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                                                      16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
  const __m512i nibble = _mm512_set1_epi8(15);
  const __m512i bits_in = _mm512_broadcast_i32x4(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
  __m512i all = _mm512_mask_loadu_epi16(_mm512_set1_epi8(-1), _bzhi_u32(UINT32_MAX, (unsigned)count), masks);
  __m512i bytes = _mm512_add_epi8(_mm512_shuffle_epi8(bits_in, all & nibble),
                                  _mm512_shuffle_epi8(bits_in, _mm512_srli_epi16(all, 4) & nibble));
  __m512i counts = _mm512_maddubs_epi16(bytes, _mm512_set1_epi8(1));
  __m512i keys = _mm512_slli_epi16(counts, 8) | _mm512_load_si512(positions);
  __m256i half = _mm256_min_epu16(_mm512_castsi512_si256(keys), _mm512_extracti64x4_epi64(keys, 1));
  __m128i quarter = _mm_min_epu16(_mm256_castsi256_si128(half), _mm256_extracti128_si256(half, 1));
  return (uint16_t)_mm_cvtsi128_si32(_mm_minpos_epu16(quarter));
}
#endif

#define LANES 8
#define VECTORS (WORDS / LANES)
typedef __m512i NAME(Vector);

INLINE __m512i NAME(single_bit)(unsigned place) {
  return _mm512_maskz_set1_epi64((__mmask8)(1u << place / 64), (long long)(1ull << place % 64));
}

/* A place has the qubit's 32-bit word in its low half, and the qubit in its high half. */
typedef struct {
  _Alignas(64) uint32_t places[LOOKUP_LANES];
  uint32_t bits[LOOKUP_LANES]; /* The qubit's bit in that word, or 0 for padding. */
} NAME(Lookup);

static void NAME(fill_lookup)(NAME(Lookup) *lookup, Lists lists, int index) {
  int lane = 0;
  EACH(qubit, lists, index) {
    lookup->places[lane] = (uint32_t)(*qubit / 32 | *qubit << 16);
    lookup->bits[lane++] = 1u << *qubit % 32;
  }
}

#include "vector_tables.h"

#include "kernel_bits.h"

typedef struct {
  __m512i covered[VECTORS];
  const NAME(Lookup) *rows;
} NAME(View);

INLINE NAME(View) NAME(view_of)(const NAME(Tables) *tables, const __m512i *set) {
  NAME(View) view = {.rows = tables->rows};
  EACH_VECTOR(i) view.covered[i] = set[i];
  return view;
}

INLINE NAME(View) NAME(view)(const Worker *w, const NAME(Sets) *sets) {
  return NAME(view_of)(w->problem.table, sets->covered);
}

/* For each lane, whether that 32-bit word of the set has that bit. */
INLINE __mmask16 NAME(pick)(const __m512i *set, __m512i places, __m512i bits) {
#if WORDS == 8
  __m512i words = _mm512_permutexvar_epi32(places, set[0]);
#elif WORDS == 16
  __m512i words = _mm512_permutex2var_epi32(set[0], places, set[1]);
#else
  __m512i low = _mm512_permutex2var_epi32(set[0], places, set[1]);
  __m512i high = _mm512_permutex2var_epi32(set[2], places, set[3]);
  __m512i words = _mm512_mask_blend_epi32(_mm512_test_epi32_mask(places, _mm512_set1_epi32(32)), low, high);
#endif
  return _mm512_test_epi32_mask(words, bits);
}

INLINE __mmask16 NAME(find)(const __m512i *set, const NAME(Lookup) *qubits) {
  return NAME(pick)(set, _mm512_load_si512(qubits->places), _mm512_load_si512(qubits->bits));
}

/* A bit for each covered qubit of the row. */
INLINE __mmask16 NAME(look_up)(NAME(View) view, int row) { return NAME(find)(view.covered, &view.rows[(unsigned)row]); }

INLINE bool NAME(row_meets)(const NAME(Tables) *tables, const __m512i *set, int row) {
#if WORDS == 8
  return _mm512_test_epi32_mask(set[0], *NAME(mask_of)(tables->row_masks, row)) != 0;
#else
  return NAME(find)(set, &tables->rows[(unsigned)row]) != 0;
#endif
}

INLINE bool NAME(meets_set)(const Worker *w, const __m512i *set, int row) {
  return NAME(row_meets)(w->problem.table, set, row);
}

/* These read and write the stack of odd rows past a list's end, where it holds only old rows and zeros. */
#define OWN_LIST_OPERATIONS

/* Looks up the first 32 rows at most. */
INLINE void NAME(look_up_all)(NAME(View) view, const int32_t *odd, int odd_count, __mmask16 *found) {
  for (int i = 0, count = odd_count < 32 ? odd_count : 32; i < count; i += 4)
    _Pragma("GCC unroll 4") for (int j = 0; j < 4; j++) _store_mask16(&found[i + j], NAME(look_up)(view, odd[i + j]));
}

INLINE int NAME(fewest_covered)(NAME(View) view, const int32_t *odd, int odd_count) {
  unsigned best = UINT32_MAX;
  for (int first = 0; first < odd_count; first += 32) {
    _Alignas(64) __mmask16 found[32];
    NAME(look_up_all)(view, odd + first, odd_count - first, found);
    unsigned least = least_popcount(found, odd_count - first < 32 ? odd_count - first : 32);
    unsigned key = (least >> 8 << 24) + (least & 0xff) + (unsigned)first;
    best = key < best ? key : best;
  }
  return odd[best & 0xffffff];
}

INLINE int NAME(keep_odd)(const Worker *w, int qubit, const int32_t *odd, int odd_count, int32_t *kept) {
  int count = 0;
  for (int first = 0; first < odd_count; first += 32) {
    uint32_t valid = _bzhi_u32(UINT32_MAX, (unsigned)(odd_count - first < 32 ? odd_count - first : 32));
    __mmask16 keep_low = (__mmask16)valid, keep_high = (__mmask16)(valid >> 16);
    __m512i low = _mm512_loadu_si512(odd + first), high = _mm512_loadu_si512(odd + first + 16);
    EACH(row, w->problem.rows_of, qubit) {
      keep_low = _mm512_mask_cmpneq_epi32_mask(keep_low, low, _mm512_set1_epi32(*row));
      keep_high = _mm512_mask_cmpneq_epi32_mask(keep_high, high, _mm512_set1_epi32(*row));
    }
    _mm512_storeu_si512(kept + count, _mm512_maskz_compress_epi32(keep_low, low));
    count += __builtin_popcount(keep_low);
    _mm512_storeu_si512(kept + count, _mm512_maskz_compress_epi32(keep_high, high));
    count += __builtin_popcount(keep_high);
  }
  return count;
}

INLINE int NAME(covered)(const Worker *w, NAME(View) view, int row, int32_t *found) {
  (void)w;
  __mmask16 present = NAME(look_up)(view, row);
  __m512i qubits = _mm512_srli_epi32(_mm512_load_si512(view.rows[row].places), 16);
  _mm512_storeu_si512(found, _mm512_maskz_compress_epi32(present, qubits));
  return __builtin_popcount(present);
}

#include "engine_walk.h"
#undef EACH_VECTOR
#undef VECTORS
#undef LANES
#undef WORDS
