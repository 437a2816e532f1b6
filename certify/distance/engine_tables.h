/* Tables that are built once for a Problem. Each function returns NULL when memory runs out. */

static uint16_t *padded_rows(const Problem *problem, int width, int padding) {
  uint16_t *table = zeroed_lines(sizeof(uint16_t) * (size_t)problem->rows.count * (size_t)width);
  for (int row = 0; table && row < problem->rows.count; row++) {
    int place = 0;
    EACH(qubit, problem->rows, row) table[row * width + place++] = (uint16_t)*qubit;
    while (place < width) table[row * width + place++] = (uint16_t)padding;
  }
  return table;
}

#ifdef HAS_VECTOR_KERNELS
static uint64_t *row_masks(const Problem *problem, int words, size_t spare_bytes) {
  uint64_t *table = zeroed_lines(sizeof(uint64_t) * (size_t)problem->rows.count * (size_t)words + spare_bytes);
  for (int row = 0; table && row < problem->rows.count; row++)
    EACH(qubit, problem->rows, row) table[(size_t)row * (size_t)words + (size_t)*qubit / 64] |= 1ull << *qubit % 64;
  return table;
}

/* The masks, then 16 lanes a row. From its low byte up, a lane holds the qubit's 32-bit word, the qubit (two bytes),
 * and the shift that makes its bit the sign. Padding shifts every bit out. */
static uint64_t *row_lookups(const Problem *problem, int words) {
  size_t rows = (size_t)problem->rows.count;
  uint64_t *table = row_masks(problem, words, rows * 16 * sizeof(uint32_t));
  for (size_t row = 0; table && row < rows; row++) {
    uint32_t lanes[16];
    int place = 0;
    EACH(qubit, problem->rows, row) lanes[place++] = (uint32_t)(*qubit / 32 | *qubit << 8 | (31 - *qubit % 32) << 24);
    while (place < 16) lanes[place++] = 32u << 24;
    memcpy(table + rows * (size_t)words + row * 8, lanes, sizeof lanes);
  }
  return table;
}
#endif

static uint32_t *clash_masks(const Problem *problem) {
  const Lists rows_of = problem->rows_of;
  uint32_t *clashes = zeroed_lines(sizeof(uint32_t) * (size_t)rows_of.starts[problem->qubits]);
  uint32_t *holders = calloc((size_t)problem->qubits, sizeof(uint32_t));
  for (int qubit = 0; clashes && holders && qubit < problem->qubits; qubit++) {
    int start = rows_of.starts[qubit], count = length_of(rows_of, qubit);
    const int32_t *rows = rows_of.items + start;
    if (count > LOOKAHEAD_ROWS) count = LOOKAHEAD_ROWS;
    for (int i = 0; i < count; i++) EACH(other, problem->rows, rows[i]) holders[*other] |= 1u << i;
    holders[qubit] = 0;
    for (int i = 0; i < count; i++) {
      clashes[start + i] = 1u << i;
      EACH(other, problem->rows, rows[i]) clashes[start + i] |= holders[*other];
    }
    for (int i = 0; i < count; i++) EACH(other, problem->rows, rows[i]) holders[*other] = 0;
  }
  if (!holders) {
    free(clashes);
    return NULL;
  }
  free(holders);
  return clashes;
}

static int longest(Lists lists) {
  int most = 0;
  for (int i = 0; i < lists.count; i++)
    if (length_of(lists, i) > most) most = length_of(lists, i);
  return most;
}
