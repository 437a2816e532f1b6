/* Builds what erasure.h describes. */
#include "erasure.h"
#include "native/lanes.h"

static size_t carve_erasure_tables(ErasureTables *tables, char *base) {
  size_t columns = (size_t)tables->columns, rows = (size_t)tables->rows, used = 0;
  carve(base, &used, sizeof *tables);
  tables->row_lengths = carve(base, &used, rows);
  tables->row_columns = carve(base, &used, sizeof(uint16_t) * rows * (size_t)tables->row_stride);
  tables->syndromes = carve(base, &used, sizeof(uint64_t) * columns * (size_t)tables->syndrome_words);
  tables->places_of_byte = carve(base, &used, sizeof(EightPlaces) * 256);
  return used;
}

static void fill_erasure_tables(ErasureTables *tables, const Problem *problem) {
  for (int i = 0; i < tables->rows * tables->row_stride; i++) tables->row_columns[i] = (uint16_t)tables->columns;
  for (int row = 0; row < tables->rows; row++) {
    uint16_t *end = tables->row_columns + row * tables->row_stride;
    tables->row_lengths[row] = (uint8_t)rounded_up(length_of(problem->rows, row), ROW_STEP);
    EACH(column, problem->rows, row) {
      *end++ = (uint16_t)*column;
      add_to_set(tables->syndromes + *column * tables->syndrome_words, row);
    }
  }
  for (int byte = 0; byte < 256; byte++)
    for (uint16_t place = 0, count = 0; place < 8; place++)
      if (byte >> place & 1) tables->places_of_byte[byte][count++] = place;
}

ErasureTables *lay_out_erasure(const Problem *problem) {
  if (problem->columns > MOST_ERASURE_COLUMNS || problem->rows.count > MOST_ERASURE_ROWS) return NULL;
  if (!problem->signatures || !problem->heaviest_row || problem->heaviest_row > HEAVIEST_ERASURE_ROW) return NULL;
  ErasureTables shape = {
      .columns = problem->columns,
      .padded_columns = rounded_up(problem->columns + 1, PADDED_COLUMNS),
      .rows = problem->rows.count,
      .syndrome_words = rounded_up(problem->rows.count, 64 * LANES) / 64,
      .row_stride = rounded_up(problem->heaviest_row, ROW_STEP),
      .signatures = problem->signatures,
  };
  ErasureTables *tables = zeroed_lines(carve_erasure_tables(&shape, NULL));
  if (!tables) return NULL;
  *tables = shape;
  carve_erasure_tables(tables, (char *)tables);
  fill_erasure_tables(tables, problem);
  return tables;
}

static size_t carve_erasure(Erasure *e, char *base) {
  /* A vector may reach past the end of a list. */
  size_t columns = (size_t)e->tables.padded_columns + PADDED_COLUMNS, used = 0;
  carve(base, &used, sizeof *e);
  e->is_free = carve(base, &used, sizeof(Light) * columns);
  e->light = carve(base, &used, sizeof(Light) * columns);
  e->covered = carve(base, &used, sizeof(int32_t) * columns);
  e->waiting = carve(base, &used, sizeof(uint16_t) * columns);
  e->dropped = carve(base, &used, sizeof(uint16_t) * columns);
  e->peeled = carve(base, &used, sizeof(uint16_t) * columns);
  e->pivots = carve(base, &used, sizeof(uint64_t) * MOST_ROUNDS * (size_t)e->tables.syndrome_words);
  for (int i = 0; i < 3; i++) e->lists[i] = carve(base, &used, sizeof(uint16_t) * columns);
  return used;
}

Erasure *make_erasure(const Problem *problem) {
  Erasure shape = {.tables = *problem->erasure, .signatures = make_signatures(problem)};
  Erasure *e = shape.signatures ? zeroed_lines(carve_erasure(&shape, NULL)) : NULL;
  if (!e) {
    free(shape.signatures);
    return NULL;
  }
  *e = shape;
  carve_erasure(e, (char *)e);
  return e;
}

void release_erasure(Erasure *e) {
  if (e) free(e->signatures);
  free(e);
}
