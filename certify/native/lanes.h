/* One vector register, as LANES words of 64 bits. This is the only file that names a processor's instructions.
 *
 * The operators of C work on Lanes, in GCC and in Clang. What they cannot say is defined here, once for each instruction
 * set. setup.py compiles a library several times, with FOR_AVX512, FOR_AVX2, FOR_NEON or FOR_PORTABLE defined. */
#pragma once

#include "common.h"

#if defined(FOR_AVX512)
#include <immintrin.h>
#define LANES 8
#elif defined(FOR_AVX2)
#include <immintrin.h>
#define LANES 4
#elif defined(FOR_NEON)
#include <arm_neon.h>
#define LANES 2
#else
#define LANES 2
#endif

typedef uint64_t Lanes __attribute__((vector_size(8 * LANES), may_alias));
typedef int64_t SignedLanes __attribute__((vector_size(8 * LANES)));
typedef uint64_t __attribute__((may_alias)) AliasedWord;

#define AS_LANES(words) ((Lanes *)(words))

INLINE uint64_t word_at(const Lanes *vectors, unsigned word) { return ((const AliasedWord *)vectors)[word]; }

INLINE Lanes load_unaligned(const uint64_t *words) {
  Lanes lanes;
  memcpy(&lanes, words, sizeof lanes);
  return lanes;
}

/* A bit for each lane that is not zero. */
INLINE unsigned nonzero_lanes(Lanes lanes) {
#if defined(FOR_AVX512)
  return _mm512_test_epi64_mask((__m512i)lanes, (__m512i)lanes);
#elif defined(FOR_AVX2)
  return (unsigned)_mm256_movemask_pd((__m256d)(lanes == 0)) ^ 15;
#elif defined(FOR_NEON)
  return (unsigned)vaddvq_u64(vtstq_u64((uint64x2_t)lanes, (uint64x2_t)lanes) & (uint64x2_t){1, 2});
#else
  return (unsigned)(lanes[0] != 0) | (unsigned)(lanes[1] != 0) << 1;
#endif
}

/* A bit for each half of a lane that is not zero. */
INLINE unsigned nonzero_halves(Lanes lanes) {
  typedef uint32_t Halves __attribute__((vector_size(8 * LANES)));
  const Halves halves = (Halves)lanes;
#if defined(FOR_AVX512)
  return _mm512_test_epi32_mask((__m512i)halves, (__m512i)halves);
#elif defined(FOR_AVX2)
  return (unsigned)_mm256_movemask_ps((__m256)(halves == 0)) ^ 255;
#else
  const Halves bits = (Halves)(halves != 0) & (Halves){1, 2, 4, 8};
  return bits[0] | bits[1] | bits[2] | bits[3];
#endif
}

INLINE bool has_any_bit(Lanes lanes) {
#if defined(FOR_AVX512)
  return nonzero_lanes(lanes) != 0;
#elif defined(FOR_AVX2)
  return !_mm256_testz_si256((__m256i)lanes, (__m256i)lanes);
#elif defined(FOR_NEON)
  return vmaxvq_u32((uint32x4_t)lanes) != 0;
#else
  return (lanes[0] | lanes[1]) != 0;
#endif
}

/* The vector with only this bit, which must be below 64 * LANES. */
INLINE Lanes single_bit(unsigned place) {
  Lanes numbers;
  for (unsigned lane = 0; lane < LANES; lane++) numbers[lane] = lane;
  return (Lanes)(numbers == (uint64_t)(place / 64)) & (uint64_t)1 << place % 64;
}

/* For each lane, its number of ones. */
INLINE SignedLanes ones_by_lane(Lanes lanes) {
#if defined(FOR_AVX512)
  const __m512i ones_of = _mm512_broadcast_i32x4(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
  const uint64_t nibbles = 0x0f0f0f0f0f0f0f0f;
  __m512i low = _mm512_shuffle_epi8(ones_of, (__m512i)(lanes & nibbles));
  __m512i high = _mm512_shuffle_epi8(ones_of, (__m512i)(lanes >> 4 & nibbles));
  return (SignedLanes)_mm512_sad_epu8(_mm512_add_epi8(low, high), _mm512_setzero_si512());
#elif defined(FOR_AVX2)
  const __m256i ones_of = _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
  const uint64_t nibbles = 0x0f0f0f0f0f0f0f0f;
  __m256i low = _mm256_shuffle_epi8(ones_of, (__m256i)(lanes & nibbles));
  __m256i high = _mm256_shuffle_epi8(ones_of, (__m256i)(lanes >> 4 & nibbles));
  return (SignedLanes)_mm256_sad_epu8(_mm256_add_epi8(low, high), _mm256_setzero_si256());
#elif defined(FOR_NEON)
  return (SignedLanes)vpaddlq_u32(vpaddlq_u16(vpaddlq_u8(vcntq_u8((uint8x16_t)lanes))));
#else
  lanes -= lanes >> 1 & 0x5555555555555555;
  lanes = (lanes & 0x3333333333333333) + (lanes >> 2 & 0x3333333333333333);
  lanes = (lanes + (lanes >> 4)) & 0x0f0f0f0f0f0f0f0f;
  for (int shift = 8; shift < 64; shift *= 2) lanes += lanes >> shift;
  return (SignedLanes)(lanes & 0x7f);
#endif
}

/* The size of the intersection of two sets, each of at most 31 vectors. */
INLINE int common_ones(const Lanes *first, const Lanes *second, const int vectors) {
#if defined(FOR_NEON)
  uint8x16_t by_byte = vdupq_n_u8(0);
  _Pragma("GCC unroll 8") for (int i = 0; i < vectors; i++) by_byte += vcntq_u8((uint8x16_t)(first[i] & second[i]));
  return vaddlvq_u8(by_byte);
#else
  int count = 0;
  _Pragma("GCC unroll 16") for (unsigned word = 0; word < (unsigned)vectors * LANES; word++)
    count += __builtin_popcountll(word_at(first, word) & word_at(second, word));
  return count;
#endif
}
