/* The tables of a vector kernel. The including header defines Lookup, for up to 16 qubits, and fill_lookup. */

typedef struct {
  _Alignas(64) uint64_t *row_masks;
  NAME(Lookup) *rows; /* Only if every row fits one. */
} NAME(Tables);

INLINE const NAME(Tables) *NAME(tables)(const Worker *w) { return w->problem.table; }

INLINE const NAME(Vector) *NAME(mask_of)(const uint64_t *masks, int index) {
  return (const NAME(Vector) *)masks + (size_t)(unsigned)index * VECTORS;
}

INLINE const NAME(Vector) *NAME(row_mask)(const Worker *w, int row) { return NAME(mask_of)(NAME(tables)(w)->row_masks, row); }

/* One allocation, which starts with the Tables. */
static void *NAME(lay_out)(const Problem *problem) {
  size_t rows = (size_t)problem->rows.count, lookups = problem->heaviest_row <= LOOKUP_LANES ? rows : 0;
  NAME(Tables) *tables = zeroed_lines(sizeof *tables + lookups * sizeof(NAME(Lookup)) + rows * WORDS * sizeof(uint64_t));
  if (!tables) return NULL;
  tables->rows = (NAME(Lookup) *)(tables + 1);
  tables->row_masks = (uint64_t *)(tables->rows + lookups);
  fill_masks(tables->row_masks, problem->rows, WORDS);
  for (int row = 0; row < (int)lookups; row++) NAME(fill_lookup)(&tables->rows[row], problem->rows, row);
  return tables;
}
