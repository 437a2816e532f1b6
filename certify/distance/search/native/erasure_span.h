/* Gauss-Jordan elimination on the syndromes of the erased qubits, for erasure.h.
 *
 * To reduce a syndrome is to add the vectors whose pivots it has. Each other check then reads as a sum of checks that
 * holds no erased qubit. Its terms are the check itself, and the pivots of the vectors that have it. */

typedef uint64_t NAME(Lanes) __attribute__((vector_size(8 * ERASURE_LANES), may_alias));
#define AS_LANES(words) ((NAME(Lanes) *)(words))
#define EACH_PART(i) for (int i = 0; i < parts; i++) /* The registers of a syndrome. */
#define SYNDROME(name) NAME(Lanes) name[MOST_SYNDROME_WORDS / ERASURE_LANES]
#define QUBIT_SET(name) NAME(Lanes) name[MOST_ERASURE_QUBITS / 64 / ERASURE_LANES]

/* A bit for each lane that is not zero. */
INLINE unsigned NAME(nonzero)(NAME(Lanes) lanes) {
#if ERASURE_LANES == 8
  return _mm512_test_epi64_mask((__m512i)lanes, (__m512i)lanes);
#elif ERASURE_LANES == 4
  return (unsigned)_mm256_movemask_pd((__m256d)(lanes == 0)) ^ 15;
#else
  return (unsigned)(lanes[0] != 0) | (unsigned)(lanes[1] != 0) << 1;
#endif
}

INLINE uint64_t NAME(word_of)(const NAME(Lanes) *syndrome, unsigned word) { return ((const AliasedWord *)syndrome)[word]; }

/* The first check of the syndrome that neither set holds, or 0. A set may be NULL. */
INLINE unsigned NAME(first_check)(const NAME(Lanes) *syndrome, const uint64_t *unwanted, const uint64_t *also_unwanted,
                                  const int parts) {
  SYNDROME(left);
  unsigned words = 0;
  EACH_PART(i) {
    left[i] = syndrome[i];
    if (unwanted) left[i] &= ~AS_LANES(unwanted)[i];
    if (also_unwanted) left[i] &= ~AS_LANES(also_unwanted)[i];
    words |= NAME(nonzero)(left[i]) << ERASURE_LANES * i;
  }
  words &= UINT32_MAX << FIRST_CHECK_WORD;
  /* With no word left, this reads word 0 and drops the result. A branch would be mispredicted. */
  unsigned word = (unsigned)__builtin_ctzll(words | 1ull << 32) % 32;
  unsigned check = 64 * word + (unsigned)__builtin_ctzll(NAME(word_of)(left, word) | 1ull << 63);
  return check & -(unsigned)(words != 0);
}

INLINE NAME(Lanes) *NAME(vector)(const Erasure *e, size_t number, const int parts) {
  return AS_LANES(e->vectors) + number * (size_t)parts;
}

/* The reduced syndrome of one qubit. */
INLINE void NAME(reduce)(const Erasure *e, int qubit, NAME(Lanes) *restrict reduced, const int parts) {
  const uint16_t *checks = e->tables.columns + qubit * e->tables.column_width;
  EACH_PART(i) reduced[i] = AS_LANES(e->tables.syndromes)[qubit * parts + i];
  for (int place = 0; place < e->tables.column_width; place++)
    EACH_PART(i) reduced[i] ^= NAME(vector)(e, e->vector_of[checks[place]], parts)[i];
}

/* A bit for each of the 64 vectors from `first` on that has the check. */
INLINE uint64_t NAME(holders)(const Erasure *e, unsigned check, int first) {
  const NAME(Lanes) *words = AS_LANES(e->by_word + (int)check / 64 * e->word_stride + first);
  uint64_t holders = 0;
  for (int i = 0; i < 64 / ERASURE_LANES; i++)
    holders |= (uint64_t)NAME(nonzero)(words[i] & (uint64_t)1 << check % 64) << ERASURE_LANES * i;
  return e->rank - first < 63 ? holders & ((2ull << (e->rank - first)) - 1) : holders;
}

#define EACH_HOLDER(number, e, check)                                                       \
  for (int first = 0, number; first <= (e)->rank; first += 64)                              \
    for (uint64_t holders = NAME(holders)(e, check, first);                                 \
         holders && (number = first + __builtin_ctzll(holders), true); holders &= holders - 1)

INLINE void NAME(copy_by_word)(Erasure *e, int number, const int parts) {
  const NAME(Lanes) *vector = NAME(vector)(e, (size_t)number, parts);
  uint64_t *copy = e->by_word + number;
  const int stride = e->word_stride, words = (FIRST_CHECK + e->tables.checks + 63) / 64;
  for (int word = FIRST_CHECK_WORD; word < words; word++) copy[word * stride] = NAME(word_of)(vector, (unsigned)word);
}

/* A pivot's terms are added to the syndrome's other checks, so it should have few, and be even: odd checks then stay
 * light. Gives 0 if the syndrome has no check. */
INLINE unsigned NAME(choose_pivot)(const Erasure *e, const NAME(Lanes) *syndrome, const int parts) {
  unsigned pivot = NAME(first_check)(syndrome, e->target, e->met[1], parts);
  for (int tier = 0; tier < TIERS && !pivot; tier++) pivot = NAME(first_check)(syndrome, e->target, e->mixed[tier], parts);
  if (!pivot) pivot = NAME(first_check)(syndrome, e->target, NULL, parts);
  return pivot ? pivot : NAME(first_check)(syndrome, NULL, NULL, parts);
}

/* Counts one more term for each check of the vector. */
INLINE void NAME(count_in_tiers)(Erasure *e, const NAME(Lanes) *vector, const int parts) {
  EACH_PART(i) {
    for (int tier = TIERS - 1; tier > 0; tier--) AS_LANES(e->mixed[tier])[i] |= AS_LANES(e->mixed[tier - 1])[i] & vector[i];
    AS_LANES(e->mixed[0])[i] |= vector[i];
  }
}

INLINE void NAME(add_to_basis)(Erasure *e, const NAME(Lanes) *syndrome, unsigned pivot, const int parts) {
  if (has_bit(e->mixed[0], pivot)) {
    EACH_HOLDER(number, e, pivot) {
      EACH_PART(i) NAME(vector)(e, (size_t)number, parts)[i] ^= syndrome[i];
      NAME(copy_by_word)(e, number, parts);
      NAME(count_in_tiers)(e, syndrome, parts);
    }
  }
  if (RARELY(has_bit(e->target, pivot))) EACH_PART(i) AS_LANES(e->target)[i] ^= syndrome[i];
  int number = ++e->rank;
  EACH_PART(i) NAME(vector)(e, (size_t)number, parts)[i] = syndrome[i];
  NAME(copy_by_word)(e, number, parts);
  NAME(count_in_tiers)(e, syndrome, parts);
  e->pivots[number] = (uint16_t)pivot;
  e->vector_of[pivot] = (uint16_t)number;
}

/* Returns false if the erased qubits now hold a logical. */
INLINE bool NAME(erase)(Erasure *e, const uint16_t *qubits, int count, const int parts) {
  for (int j = 0; j < count; j++) {
    const NAME(Lanes) *syndrome = AS_LANES(e->tables.syndromes) + qubits[j] * parts;
    clear_bit(e->outside, (unsigned)qubits[j]);
    EACH_PART(i) {
      AS_LANES(e->met[1])[i] |= AS_LANES(e->met[0])[i] & syndrome[i];
      AS_LANES(e->met[0])[i] |= syndrome[i];
    }
  }
  for (int j = 0; j < count; j++) {
    SYNDROME(syndrome);
    NAME(reduce)(e, qubits[j], syndrome, parts);
    unsigned pivot = NAME(choose_pivot)(e, syndrome, parts);
    if (pivot)
      NAME(add_to_basis)(e, syndrome, pivot, parts);
    else if (syndrome[0][OBSERVABLES_WORD])
      return false;
  }
  return true;
}

/* Starts again with nothing erased. */
INLINE void NAME(start_span)(Erasure *e, const int32_t *taken, int depth, const int parts) {
  for (int number = 1; number <= e->rank; number++) e->vector_of[e->pivots[number]] = 0;
  e->rank = 0;
  EACH_PART(i) {
    NAME(Lanes) zero = {0}, target = zero;
    for (int j = 0; j < depth; j++) target ^= AS_LANES(e->tables.syndromes)[taken[j] * parts + i];
    AS_LANES(e->target)[i] = target;
    AS_LANES(e->met[0])[i] = AS_LANES(e->met[1])[i] = zero;
    for (int tier = 0; tier < TIERS; tier++) AS_LANES(e->mixed[tier])[i] = zero;
  }
  e->target[OBSERVABLES_WORD] |= !e->tables.knows_observables;
}

/* Puts the outside qubits of the check's sum into `set`. */
INLINE void NAME(add_up)(const Erasure *e, unsigned check, NAME(Lanes) *restrict set) {
  const int length = e->tables.set_words / ERASURE_LANES;
  const NAME(Lanes) *rows = AS_LANES(e->tables.row_sets);
  int starts[MOST_CHECKS], terms = 0;
  starts[terms++] = ((int)check - FIRST_CHECK) * length;
  EACH_HOLDER(number, e, check) starts[terms++] = (e->pivots[number] - FIRST_CHECK) * length;
  for (int i = 0; i < length; i++) {
    NAME(Lanes) sum = {0};
    for (int term = 0; term < terms; term++) sum ^= rows[starts[term] + i];
    set[i] = sum & AS_LANES(e->outside)[i];
  }
}

INLINE int NAME(weight_of)(const Erasure *e, const NAME(Lanes) *set) {
  int weight = 0;
  for (int word = 0; word < e->tables.set_words; word++) weight += __builtin_popcountll(NAME(word_of)(set, (unsigned)word));
  return weight;
}

/* Lists the qubits of a set a byte at a time, and returns their number. It writes up to eight more. */
static int NAME(list_set)(const Erasure *e, const NAME(Lanes) *set, uint16_t *qubits) {
  const uint8_t *bytes = (const uint8_t *)set;
  const ByteLists *lists = e->tables.byte_lists;
  EightPlaces first = {0};
  size_t count = 0;
  for (int i = 0, length = (e->tables.qubits + 7) / 8; i < length; i++, first += 8) {
    EightPlaces places = lists->places[bytes[i]] + first;
    memcpy(qubits + count, &places, sizeof places);
    count += lists->counts[bytes[i]];
  }
  return (int)count;
}
