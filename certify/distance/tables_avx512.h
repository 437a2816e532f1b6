/* The tables of the AVX-512 kernel and of its walk in blocks. */

enum { VECTOR_LANES = 16, MOST_BLOCK_COLUMN = 12 };

/* Up to 16 qubits. A place has the qubit's 32-bit word in its low half, and the qubit in its high half. */
typedef struct {
  _Alignas(64) uint32_t places[VECTOR_LANES];
  uint32_t bits[VECTOR_LANES]; /* The qubit's bit in that word, or 0 for padding. */
} Lookup;

typedef struct {
  Lookup qubits;
  int32_t prices[VECTOR_LANES];
} Cap;

typedef struct {
  _Alignas(64) uint16_t rows[VECTOR_LANES];
  uint16_t later_clashes[MOST_BLOCK_COLUMN], valid; /* A bit for each of the rows. */
} Column;

typedef struct {
  _Alignas(64) uint64_t *row_masks;
  Lookup *rows;
  /* Only if the walk in blocks can take this code. */
  uint64_t *column_masks;
  Column *columns;
  Cap *caps;
} Tables;

static void fill_lookup(Lookup *lookup, Lists lists, int index) {
  int lane = 0;
  EACH(qubit, lists, index) {
    lookup->places[lane] = (uint32_t)(*qubit / 32 | *qubit << 16);
    lookup->bits[lane++] = 1u << *qubit % 32;
  }
}

static void fill_column(Column *column, const Problem *problem, int qubit) {
  int start = problem->rows_of.starts[qubit], count = length_of(problem->rows_of, qubit);
  for (int i = 0; i < count; i++) {
    column->rows[i] = (uint16_t)problem->rows_of.items[start + i];
    column->later_clashes[i] = (uint16_t)(problem->clashes[start + i] & ~1u << i);
  }
  column->valid = (uint16_t)((1 << count) - 1);
}

/* One allocation, which starts with the Tables. */
static Tables *avx512_tables(const Problem *problem, int words) {
  bool in_blocks = problem->rows.count <= 64 * words && problem->heaviest_column <= MOST_BLOCK_COLUMN &&
                   longest(problem->caps) <= VECTOR_LANES;
  size_t rows = (size_t)problem->rows.count, mask = sizeof(uint64_t) * (size_t)words;
  size_t columns = in_blocks ? (size_t)problem->qubits : 0, caps = in_blocks ? (size_t)problem->caps.count : 0;
  Tables *tables =
      zeroed_lines(sizeof(Tables) + rows * (mask + sizeof(Lookup)) + columns * (mask + sizeof(Column)) + caps * sizeof(Cap));
  if (!tables) return NULL;
  tables->row_masks = (uint64_t *)(tables + 1);
  tables->rows = (Lookup *)(tables->row_masks + rows * (size_t)words);
  fill_masks(tables->row_masks, problem->rows, words);
  for (int row = 0; row < problem->rows.count; row++) fill_lookup(&tables->rows[row], problem->rows, row);
  if (!in_blocks) return tables;

  tables->column_masks = (uint64_t *)(tables->rows + rows);
  tables->columns = (Column *)(tables->column_masks + columns * (size_t)words);
  tables->caps = (Cap *)(tables->columns + columns);
  fill_masks(tables->column_masks, problem->rows_of, words);
  for (int qubit = 0; qubit < problem->qubits; qubit++) fill_column(&tables->columns[qubit], problem, qubit);
  for (int cap = 0; cap < problem->caps.count; cap++) {
    int lane = 0;
    fill_lookup(&tables->caps[cap].qubits, problem->caps, cap);
    EACH(qubit, problem->caps, cap) tables->caps[cap].prices[lane++] = problem->prices[*qubit];
  }
  return tables;
}
