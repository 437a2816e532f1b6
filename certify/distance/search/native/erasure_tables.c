/* Builds what erasure.h describes. */
#include "erasure.h"
#include "native/lanes.h"

/* Lists independent rows, lightest first, and returns their number. Gives 0 if they are too many, or without memory. */
static int lightest_basis(const Problem *problem, int32_t *chosen) {
  const size_t words = (size_t)problem->columns / 64 + 1;
  const int most = MOST_CHECKS;
  uint64_t *reduced = malloc(sizeof(uint64_t) * words * (size_t)(most + 1));
  uint64_t **with_lowest = calloc((size_t)problem->columns, sizeof(uint64_t *));
  int count = 0;
  for (int weight = 1; reduced && with_lowest && weight <= problem->heaviest_row; weight++)
    for (int row = 0; row < problem->rows.count && count <= most; row++) {
      if (length_of(problem->rows, row) != weight) continue;
      uint64_t *bits = memset(reduced + words * (size_t)count, 0, sizeof(uint64_t) * words);
      EACH(column, problem->rows, row) bits[*column / 64] |= 1ull << *column % 64;
      for (size_t word = 0; word < words;) {
        if (!bits[word]) {
          word++;
          continue;
        }
        uint64_t **other = &with_lowest[64 * word + (size_t)__builtin_ctzll(bits[word])];
        if (!*other) {
          *other = bits;
          chosen[count++] = row;
          break;
        }
        for (size_t i = word; i < words; i++) bits[i] ^= (*other)[i];
      }
    }
  free(reduced);
  free(with_lowest);
  return count <= most ? count : 0;
}

/* Hands out the next part of one allocation. Without a `base`, only `used` counts. */
static void *carve(char *base, size_t *used, size_t bytes) {
  void *part = base ? base + *used : NULL;
  *used += (bytes / CACHE_LINE + 1) * CACHE_LINE;
  return part;
}

static int rounded_up(int number, int step) { return (number + step - 1) / step * step; }

static size_t carve_erasure_tables(ErasureTables *tables, char *base) {
  size_t columns = (size_t)tables->columns, checks = (size_t)tables->checks, used = 0;
  carve(base, &used, sizeof *tables);
  tables->rows = carve(base, &used, sizeof(uint16_t) * checks * (size_t)tables->row_weight);
  tables->checks_of = carve(base, &used, sizeof(uint16_t) * columns * (size_t)tables->column_weight);
  tables->row_sets = carve(base, &used, sizeof(uint64_t) * checks * (size_t)tables->set_words);
  tables->syndromes = carve(base, &used, sizeof(uint64_t) * columns * (size_t)tables->syndrome_words);
  tables->hashes = carve(base, &used, sizeof(uint64_t) * columns);
  tables->byte_lists = carve(base, &used, sizeof(ByteLists));
  return used;
}

static void fill_erasure_tables(ErasureTables *tables, const Problem *problem, const int32_t *basis) {
  for (int i = 0; i < tables->checks * tables->row_weight; i++) tables->rows[i] = (uint16_t)tables->columns;
  for (int i = 0; i < tables->checks; i++) {
    uint16_t *row = tables->rows + i * tables->row_weight;
    EACH(column, problem->rows, basis[i]) {
      uint16_t *checks = tables->checks_of + *column * tables->column_weight;
      while (*checks) checks++;
      *checks = (uint16_t)(FIRST_CHECK + i);
      *row++ = (uint16_t)*column;
      tables->row_sets[i * tables->set_words + *column / 64] |= 1ull << *column % 64;
      tables->syndromes[*column * tables->syndrome_words + FIRST_CHECK_WORD + i / 64] |= 1ull << i % 64;
      tables->hashes[*column] ^= mix((uint64_t)(i + 1) * SPLITMIX_STEP);
    }
  }
  for (int byte = 0; byte < 256; byte++)
    for (uint16_t place = 0; place < 8; place++)
      if (byte >> place & 1) tables->byte_lists->places[byte][tables->byte_lists->counts[byte]++] = place;
  for (int column = 0; column < tables->columns; column++) {
    uint64_t *syndrome = tables->syndromes + column * tables->syndrome_words;
    syndrome[HASH_WORD] = tables->hashes[column];
    if (tables->knows_observables)
      EACH(observable, problem->observables_of, column) syndrome[OBSERVABLES_WORD] |= 1ull << *observable;
  }
}

ErasureTables *lay_out_erasure(const Problem *problem) {
  if (problem->columns > MOST_ERASURE_COLUMNS || problem->heaviest_row > HEAVIEST_ERASURE_ROW) return NULL;
  int32_t basis[MOST_CHECKS + 1];
  uint16_t degrees[MOST_ERASURE_COLUMNS] = {0};
  ErasureTables shape = {.columns = problem->columns, .checks = lightest_basis(problem, basis)};
  shape.syndrome_words = rounded_up(FIRST_CHECK + shape.checks, 64 * LANES) / 64;
  shape.set_words = rounded_up(shape.columns, 64 * LANES) / 64;
  shape.knows_observables = problem->observable_count <= 64;
  for (int i = 0; i < shape.checks; i++) {
    shape.row_weight = length_of(problem->rows, basis[i]);
    EACH(column, problem->rows, basis[i])
      if (++degrees[*column] > shape.column_weight) shape.column_weight = degrees[*column];
  }
  if (!shape.checks || shape.column_weight > HEAVIEST_ERASURE_COLUMN) return NULL;
  ErasureTables *tables = zeroed_lines(carve_erasure_tables(&shape, NULL));
  if (!tables) return NULL;
  *tables = shape;
  carve_erasure_tables(tables, (char *)tables);
  fill_erasure_tables(tables, problem, basis);
  return tables;
}

static size_t carve_erasure(Erasure *e, char *base) {
  size_t columns = 64 * (size_t)e->tables.set_words + SPILL, vectors = (size_t)e->tables.checks + 1, used = 0;
  size_t words = (size_t)e->tables.syndrome_words;
  carve(base, &used, sizeof *e);
  e->outside = carve(base, &used, columns / 8);
  e->covered = carve(base, &used, sizeof(int32_t) * columns);
  e->vectors = carve(base, &used, sizeof(uint64_t) * words * vectors);
  e->by_word = carve(base, &used, sizeof(uint64_t) * words * (size_t)e->word_stride);
  e->pivots = carve(base, &used, sizeof(uint16_t) * vectors);
  e->vector_of = carve(base, &used, sizeof(uint16_t) * (FIRST_CHECK + vectors));
  e->hashes = carve(base, &used, sizeof(uint64_t) * columns);
  e->filter = carve(base, &used, 2 * (e->key_mask + 1));
  for (int i = 0; i < 3; i++) e->lists[i] = carve(base, &used, sizeof(uint16_t) * columns);
  return used;
}

Erasure *make_erasure(const ErasureTables *tables) {
  Erasure shape = {.tables = *tables, .key_mask = tables->columns > 1024 ? 0xffff : 0x7fff};
  shape.word_stride = rounded_up(tables->checks + 1, 64) + SPILL; /* No power of two, for the cache's sake. */
  Erasure *e = zeroed_lines(carve_erasure(&shape, NULL));
  if (!e) return NULL;
  *e = shape;
  carve_erasure(e, (char *)e);
  return e;
}
