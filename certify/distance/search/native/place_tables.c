/* Builds the tables that place_tables.h describes. */
#include "place_tables.h"

static int words_per_row(const Problem *problem) {
  return problem->heaviest_row ? (problem->heaviest_row + PLACES_PER_WORD - 1) / PLACES_PER_WORD : 1;
}

static int64_t count_overlaps(const Problem *problem) {
  int64_t count = 0;
  for (int column = 0; column < problem->columns; column++)
    count += (int64_t)length_of(problem->rows_of, column) * length_of(problem->rows_of, column);
  return count;
}

/* At least as many as the pair bans of all columns hold. */
static int64_t count_cap_places(const Problem *problem) {
  int64_t count = 0;
  for (int cap = 0; cap < problem->caps.count; cap++)
    if (length_of(problem->caps, cap) <= LARGEST_LISTED_CAP)
      EACH(column, problem->caps, cap) count += LARGEST_LISTED_CAP * length_of(problem->rows_of, *column);
  return count;
}

bool fits_place_tables(const Problem *problem) {
  int64_t words = words_per_row(problem);
  int64_t all_words = problem->rows.count * words;
  /* Every row is as long as the longest, so a few long ones would slow down the rest. */
  if (words > 1 && all_words > problem->rows.starts[problem->rows.count] / LEAST_PLACES_USED) return false;
  return all_words > 0 && all_words <= 1 << NUMBER_BITS && problem->heaviest_column <= LOOKAHEAD_ROWS &&
         count_overlaps(problem) <= MOST_OVERLAPS && count_cap_places(problem) <= MOST_CAP_PLACES;
}

bool has_many_small_caps(const Problem *problem) {
  int64_t members = 0;
  for (int cap = 0; cap < problem->caps.count; cap++)
    if (length_of(problem->caps, cap) <= LARGEST_LISTED_CAP) members += length_of(problem->caps, cap);
  return members > (int64_t)FEW_SMALL_CAPS * problem->columns && fits_place_tables(problem);
}

/* Collects the places of some columns, row by row. */
typedef struct {
  const Problem *problem;
  PlaceTables *tables;
  Places *words;
  int32_t *rows, row_count;
  bool *has_row;
  int32_t *listed_at; /* For each row, where it starts in the list stored last. */
  int32_t *banned_by; /* For each column, the last one found to ban it, plus 1. */
} Gatherer;

static void gather(Gatherer *gatherer, int column) {
  const Lists rows_of = gatherer->problem->rows_of;
  for (int i = rows_of.starts[column]; i < rows_of.starts[column + 1]; i++) {
    int row = rows_of.items[i];
    if (!gatherer->has_row[row]) gatherer->rows[gatherer->row_count++] = row;
    gatherer->has_row[row] = true;
    gatherer->words[word_of(gatherer->tables->of_column[i])] |= gatherer->tables->of_column[i];
  }
}

/* Moves what was gathered to list `index`, which must be the next. Returns false without memory. */
static bool store_gathered(Gatherer *gatherer, PlaceLists *lists, size_t *capacity, int index) {
  size_t row_words = (size_t)gatherer->tables->row_words, end = (size_t)lists->starts[index];
  size_t needed = end + (size_t)gatherer->row_count * row_words + PLACES_STEP;
  if (needed > *capacity) {
    Places *larger = realloc(lists->items, sizeof(Places) * (*capacity = 2 * needed));
    if (!larger) return false;
    lists->items = larger;
  }
  for (int i = 0; i < gatherer->row_count; i++) {
    size_t first = (size_t)gatherer->rows[i] * row_words;
    gatherer->listed_at[gatherer->rows[i]] = (int32_t)end;
    for (size_t word = first; word < first + row_words; word++) {
      if (gatherer->words[word]) lists->items[end++] = gatherer->words[word];
      gatherer->words[word] = 0;
    }
    gatherer->has_row[gatherer->rows[i]] = false;
  }
  if (row_words > 1) lists->items[end++] = 0;
  while (end % PLACES_STEP) lists->items[end++] = 0;
  gatherer->row_count = 0;
  lists->starts[index + 1] = (int32_t)end;
  if ((int)end - lists->starts[index] > lists->longest) lists->longest = (int)end - lists->starts[index];
  return true;
}

/* Where `row` stands among the rows of a column that has it. */
static int position_of_row(const Problem *problem, int column, int row) {
  int position = 0;
  while (problem->rows_of.items[problem->rows_of.starts[column] + position] != row) position++;
  return position;
}

static void place_columns(const Problem *problem, PlaceTables *tables) {
  for (int row = 0; row < problem->rows.count; row++) {
    int place = 0;
    EACH(column, problem->rows, row) {
      Places word = (Places)(row * tables->row_words + place / PLACES_PER_WORD);
      Places bit = 1ull << (NUMBER_BITS + place++ % PLACES_PER_WORD);
      tables->of_column[problem->rows_of.starts[*column] + position_of_row(problem, *column, row)] = word | bit;
    }
  }
}

static bool list_row_places(const Problem *problem, PlaceTables *tables, Gatherer *gatherer) {
  for (int column = 0; column < problem->columns; column++) {
    int weight = length_of(problem->rows_of, column);
    tables->overlap_starts[column + 1] = tables->overlap_starts[column] + weight * weight;
  }
  size_t capacity = 0;
  for (int row = 0; row < problem->rows.count; row++) {
    EACH(column, problem->rows, row) gather(gatherer, *column);
    if (!store_gathered(gatherer, &tables->of_row, &capacity, row)) return false;
    EACH(column, problem->rows, row) {
      int32_t *overlap = tables->overlaps + tables->overlap_starts[*column] +
                         position_of_row(problem, *column, row) * length_of(problem->rows_of, *column);
      EACH(other, problem->rows_of, *column) *overlap++ = gatherer->listed_at[*other];
    }
  }
  return true;
}

/* Lists the triples of this cap and column that no pair ban rules out already. Returns the new end of the list. */
static TripleBan *list_triple_bans(const Gatherer *gatherer, int cap, int column, TripleBan *end) {
  const Problem *problem = gatherer->problem;
  const int32_t *prices = problem->prices, budget = problem->budgets[cap];
  EACH(taken, problem->caps, cap) {
    if (gatherer->banned_by[*taken] == column + 1) continue;
    EACH(banned, problem->caps, cap)
      if (banned != taken && gatherer->banned_by[*banned] != column + 1 && prices[*taken] + prices[*banned] <= budget)
        *end++ = (TripleBan){*taken, *banned};
  }
  return end;
}

static bool list_cap_bans(const Problem *problem, PlaceTables *tables, Gatherer *gatherer) {
  size_t capacity = 0;
  TripleBan *triples_end = tables->triple_bans;
  int32_t *large_end = tables->large_caps;
  for (int column = 0; column < problem->columns; column++) {
    gatherer->banned_by[column] = column + 1;
    EACH(cap, problem->caps_of, column) {
      if (length_of(problem->caps, *cap) > LARGEST_LISTED_CAP) {
        *large_end++ = *cap;
        continue;
      }
      int32_t room = problem->budgets[*cap] - problem->prices[column];
      EACH(member, problem->caps, *cap)
        if (problem->prices[*member] > room && gatherer->banned_by[*member] != column + 1) {
          gatherer->banned_by[*member] = column + 1;
          gather(gatherer, *member);
        }
    }
    EACH(cap, problem->caps_of, column)
      if (length_of(problem->caps, *cap) <= LARGEST_LISTED_CAP)
        triples_end = list_triple_bans(gatherer, *cap, column, triples_end);
    tables->triple_starts[column + 1] = (int32_t)(triples_end - tables->triple_bans);
    tables->large_cap_starts[column + 1] = (int32_t)(large_end - tables->large_caps);
    if (!store_gathered(gatherer, &tables->pair_bans, &capacity, column)) return false;
  }
  return true;
}

void release_place_tables(void *table) {
  PlaceTables *tables = table;
  if (!tables) return;
  void *parts[] = {tables->of_column,      tables->of_row.starts,    tables->of_row.items,     tables->overlap_starts,
                   tables->overlaps,      tables->pair_bans.starts, tables->pair_bans.items,  tables->triple_starts,
                   tables->triple_bans,   tables->large_cap_starts, tables->large_caps,       tables};
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) free(parts[i]);
}

void *lay_out_places(const Problem *problem) {
  PlaceTables *tables = calloc(1, sizeof *tables);
  if (!tables) return NULL;
  tables->row_words = words_per_row(problem);
  size_t columns = (size_t)problem->columns + 1, rows = (size_t)problem->rows.count + 1;
  size_t cap_items = (size_t)problem->caps.starts[problem->caps.count] + 1;
  size_t triples_per_item = (LARGEST_LISTED_CAP - 1) * (LARGEST_LISTED_CAP - 2);
  Gatherer gatherer = {.problem = problem, .tables = tables};
  void *memory[] = {
      gatherer.words = calloc(rows * (size_t)tables->row_words, sizeof(Places)),
      gatherer.rows = calloc(rows, sizeof(int32_t)),
      gatherer.has_row = calloc(rows, sizeof(bool)),
      gatherer.listed_at = calloc(rows, sizeof(int32_t)),
      gatherer.banned_by = calloc(columns, sizeof(int32_t)),
      tables->of_column = calloc((size_t)problem->rows_of.starts[problem->columns] + 1, sizeof(Places)),
      tables->of_row.starts = calloc(rows, sizeof(int32_t)),
      tables->overlap_starts = calloc(columns, sizeof(int32_t)),
      tables->overlaps = calloc((size_t)count_overlaps(problem) + 1, sizeof(int32_t)),
      tables->pair_bans.starts = calloc(columns, sizeof(int32_t)),
      tables->triple_starts = calloc(columns, sizeof(int32_t)),
      tables->triple_bans = malloc(cap_items * triples_per_item * sizeof(TripleBan)),
      tables->large_cap_starts = calloc(columns, sizeof(int32_t)),
      tables->large_caps = malloc(cap_items * sizeof(int32_t)),
  };
  bool done = true;
  for (size_t i = 0; i < sizeof memory / sizeof *memory; i++) done &= memory[i] != NULL;
  if (done) place_columns(problem, tables);
  done = done && list_row_places(problem, tables, &gatherer) && list_cap_bans(problem, tables, &gatherer);
  free(gatherer.words), free(gatherer.rows), free(gatherer.has_row), free(gatherer.listed_at), free(gatherer.banned_by);
  if (!done) release_place_tables(tables);
  return done ? tables : NULL;
}
