/* The tables of a vector kernel. The including header defines Lookup, for up to 16 qubits, and fill_lookup. */

typedef struct {
  NAME(Lookup) qubits;
  int32_t prices[LOOKUP_LANES];
} NAME(Cap);

typedef struct {
  _Alignas(64) uint64_t *row_masks;
  NAME(Lookup) *rows; /* Only if every row fits one. */
  /* Only if the walk in blocks can take this code. */
  uint64_t *column_masks;
  Column *columns;
  NAME(Cap) *caps;
  Squeeze *squeezes;
  Places *column_places;
  int row_vectors; /* How many vectors a set of rows fills. */
} NAME(Tables);

INLINE const NAME(Tables) *NAME(tables)(const Worker *w) { return w->problem.table; }

INLINE const NAME(Vector) *NAME(mask_of)(const uint64_t *masks, int index) {
  return (const NAME(Vector) *)masks + (size_t)(unsigned)index * VECTORS;
}

INLINE const NAME(Vector) *NAME(row_mask)(const Worker *w, int row) { return NAME(mask_of)(NAME(tables)(w)->row_masks, row); }

/* One allocation, which starts with the Tables. */
static void *NAME(lay_out)(const Problem *problem) {
  bool has_lookups = problem->heaviest_row <= LOOKUP_LANES;
  bool in_blocks = has_lookups && problem->rows.count <= 64 * WORDS && problem->heaviest_column <= MOST_BLOCK_COLUMN &&
                   longest(problem->caps) <= LOOKUP_LANES;
  size_t rows = (size_t)problem->rows.count, lookups = has_lookups ? rows : 0;
  size_t columns = in_blocks ? (size_t)problem->qubits : 0, caps = in_blocks ? (size_t)problem->caps.count : 0;
  NAME(Tables) *tables = zeroed_lines(sizeof *tables + columns * (sizeof(Column) + sizeof(Places)) +
                                      caps * sizeof(NAME(Cap)) + lookups * sizeof(NAME(Lookup)) +
                                      (rows + columns) * WORDS * sizeof(uint64_t) + 256 * sizeof(Squeeze));
  if (!tables) return NULL;
  /* In order of falling alignment. */
  tables->columns = (Column *)(tables + 1);
  tables->caps = (NAME(Cap) *)(tables->columns + columns);
  tables->rows = (NAME(Lookup) *)(tables->caps + caps);
  tables->row_masks = (uint64_t *)(tables->rows + lookups);
  tables->column_masks = tables->row_masks + rows * WORDS;
  tables->column_places = (Places *)(tables->column_masks + columns * WORDS);
  tables->squeezes = (Squeeze *)(tables->column_places + columns);
  tables->row_vectors = (problem->rows.count + 64 * LANES - 1) / (64 * LANES);

  fill_masks(tables->row_masks, problem->rows, WORDS);
  for (int row = 0; row < (int)lookups; row++) NAME(fill_lookup)(&tables->rows[row], problem->rows, row);
  if (!in_blocks) {
    tables->columns = NULL;
    return tables;
  }
  fill_masks(tables->column_masks, problem->rows_of, WORDS);
  for (int qubit = 0; qubit < problem->qubits; qubit++) {
    fill_column(&tables->columns[qubit], problem, qubit);
    fill_places(&tables->column_places[qubit], problem->rows_of, qubit);
  }
  for (int cap = 0; cap < problem->caps.count; cap++) {
    int lane = 0;
    NAME(fill_lookup)(&tables->caps[cap].qubits, problem->caps, cap);
    EACH(qubit, problem->caps, cap) tables->caps[cap].prices[lane++] = problem->prices[*qubit];
  }
  for (int mask = 0; mask < 256; mask++) fill_squeeze(tables->squeezes[mask], mask);
  return tables;
}
