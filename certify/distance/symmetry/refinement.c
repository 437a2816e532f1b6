/* Symmetries of a small Tanner graph with two kinds of rows, by individualisation and refinement.
 *
 * A column's colour is a hash of its surroundings. Marking one column after another, and spreading the news each time,
 * gives every column a colour of its own: that is the first path. Another path that meets the same colours gives a
 * symmetry. Hashes can collide, so the caller checks each one. The work is counted, and a hard graph is given up. */

#include "native/common.h"

enum { MOST_COLUMNS = 256, MOST_DEPTH = 24, TABLE_SLOTS = 4 * MOST_COLUMNS, GIVEN_UP = -1 };

typedef struct {
    int32_t columns, rows, first_rows; /* The rows of the first kind come first. */
    const int32_t *row_start, *entries;
} Graph;
MIRRORED_IN_PYTHON(Graph);

typedef struct {
    uint64_t of_column[MOST_COLUMNS];
    uint64_t sum;
    int distinct;
} Colours;

typedef struct {
    const Graph *graph;
    int exchanged; /* Whether the two kinds of rows have changed places. */
    int64_t steps_left;
    int depth;
    int marked[MOST_DEPTH]; /* The first path, */
    Colours path[MOST_DEPTH + 1]; /* and its colours before each mark. */
    Colours other[MOST_DEPTH + 1];
    int parent[MOST_COLUMNS]; /* A forest of the orbits so far. */
} Finder;

static uint64_t rehash(uint64_t z) {
    z = (z ^ z >> 31) * 0xbf58476d1ce4e5b9u;
    return z ^ z >> 29;
}

/* The place of a colour in an open hash table of columns, each stored with 1 added. */
static int16_t *slot_of(int16_t *table, const Colours *colours, uint64_t colour) {
    size_t slot = colour >> 32 & (TABLE_SLOTS - 1);
    while (table[slot] && colours->of_column[table[slot] - 1] != colour) slot = (slot + 1) % TABLE_SLOTS;
    return &table[slot];
}

static int count_distinct(const Colours *colours, int columns) {
    int16_t table[TABLE_SLOTS] = {0};
    int distinct = 0;
    for (int column = 0; column < columns; column++) {
        int16_t *slot = slot_of(table, colours, colours->of_column[column]);
        distinct += !*slot;
        *slot = (int16_t)(column + 1);
    }
    return distinct;
}

/* Columns take on the colours of their rows, until that tells no more of them apart. */
static void refine(Finder *f, Colours *colours) {
    const Graph *g = f->graph;
    int before;
    do {
        uint64_t heard[MOST_COLUMNS];
        memcpy(heard, colours->of_column, g->columns * sizeof *heard);
        for (int row = 0; row < g->rows; row++) {
            uint64_t colour = 1 + ((row < g->first_rows) ^ f->exchanged);
            for (int e = g->row_start[row]; e < g->row_start[row + 1]; e++) colour += colours->of_column[g->entries[e]];
            colour = rehash(colour);
            for (int e = g->row_start[row]; e < g->row_start[row + 1]; e++) heard[g->entries[e]] += colour;
        }
        colours->sum = 0;
        for (int column = 0; column < g->columns; column++)
            colours->sum += colours->of_column[column] = rehash(heard[column] + 0x9e3779b97f4a7c15u);
        f->steps_left -= g->row_start[g->rows] + g->columns;
        before = colours->distinct;
        colours->distinct = count_distinct(colours, g->columns);
    } while (before < colours->distinct && colours->distinct < g->columns);
}

static void mark(Finder *f, const Colours *from, int column, Colours *to) {
    *to = *from;
    to->of_column[column] = rehash(to->of_column[column] + 1);
    to->distinct++;
    refine(f, to);
}

/* The first column of the commonest colour, whose mark tends to tell the most. */
static int column_to_mark(const Colours *colours, int columns) {
    int16_t table[TABLE_SLOTS] = {0}, alike[MOST_COLUMNS] = {0};
    int best = 0;
    for (int column = 0; column < columns; column++) {
        int16_t *slot = slot_of(table, colours, colours->of_column[column]);
        if (!*slot) *slot = (int16_t)(column + 1);
        if (++alike[*slot - 1] > alike[best]) best = *slot - 1;
    }
    return best;
}

static int follow_first_path(Finder *f) {
    refine(f, &f->path[0]);
    for (; f->path[f->depth].distinct < f->graph->columns; f->depth++) {
        if (f->depth == MOST_DEPTH) return 0;
        f->marked[f->depth] = column_to_mark(&f->path[f->depth], f->graph->columns);
        mark(f, &f->path[f->depth], f->marked[f->depth], &f->path[f->depth + 1]);
    }
    return 1;
}

/* Whether marking `column` in place of the first path's can end in that path's colours. Those are left in `other`. */
static int leads_to_symmetry(Finder *f, int level, const Colours *from, int column) {
    if (f->steps_left < 0 || from->of_column[column] != f->path[level].of_column[f->marked[level]]) return 0;
    Colours *next = &f->other[level + 1];
    mark(f, from, column, next);
    if (next->sum != f->path[level + 1].sum) return 0;
    if (level + 1 == f->depth) return 1;
    for (int following = 0; following < f->graph->columns; following++)
        if (leads_to_symmetry(f, level + 1, next, following)) return 1;
    return 0;
}

/* Sends each column to the one that has its colour in `other`. Returns 0 if that is no permutation. */
static int write_permutation(const Finder *f, int32_t *permutation) {
    const Colours *from = &f->path[f->depth], *to = &f->other[f->depth];
    int16_t table[TABLE_SLOTS] = {0};
    for (int column = 0; column < f->graph->columns; column++)
        *slot_of(table, to, to->of_column[column]) = (int16_t)(column + 1);
    for (int column = 0; column < f->graph->columns; column++)
        if ((permutation[column] = *slot_of(table, to, from->of_column[column]) - 1) < 0) return 0;
    return 1;
}

/* The least column of an orbit. */
static int orbit_of(Finder *f, int column) {
    while (f->parent[column] != column) column = f->parent[column] = f->parent[f->parent[column]];
    return column;
}

static void join_orbits(Finder *f, const int32_t *permutation) {
    for (int column = 0; column < f->graph->columns; column++) {
        int a = orbit_of(f, column), b = orbit_of(f, permutation[column]);
        f->parent[a > b ? a : b] = a > b ? b : a;
    }
}

/* From the last mark back, so that the orbits are always those of symmetries that fix the earlier marks. Each
 * generator joins two orbits, so there are fewer of them than columns. */
static int find_generators(Finder *f, int32_t *generators) {
    int columns = f->graph->columns, count = 0;
    for (int column = 0; column < columns; column++) f->parent[column] = column;
    for (int level = f->depth - 1; level >= 0; level--)
        for (int column = 0; column < columns; column++) {
            if (orbit_of(f, column) != column || column == orbit_of(f, f->marked[level])) continue;
            if (!leads_to_symmetry(f, level, &f->path[level], column)) continue;
            if (count + 1 == columns || !write_permutation(f, generators + count * columns)) return GIVEN_UP;
            join_orbits(f, generators + count++ * columns);
        }
    return count;
}

static int find_exchange(Finder *f, int32_t *exchange) {
    f->exchanged = 1;
    refine(f, &f->other[0]);
    if (f->other[0].sum != f->path[0].sum) return 0;
    int found = f->depth == 0;
    for (int column = 0; column < f->graph->columns && !found; column++)
        found = orbit_of(f, column) == column && leads_to_symmetry(f, 0, &f->other[0], column);
    return found && write_permutation(f, exchange);
}

/* Writes generators of the permutations that keep both kinds of rows, end after end, and returns their number or
 * GIVEN_UP. `exchange` gets one that swaps the kinds, or else starts with -1. A step reads one entry of the matrix. */
EXPORT int find_small_symmetries(const Graph *graph, int64_t steps, int32_t *generators, int32_t *exchange) {
    Finder *f = graph->columns <= MOST_COLUMNS ? calloc(1, sizeof *f) : NULL;
    if (!f) return GIVEN_UP;
    f->graph = graph;
    f->steps_left = steps;
    int count = follow_first_path(f) ? find_generators(f, generators) : GIVEN_UP;
    if (count == GIVEN_UP || !find_exchange(f, exchange)) exchange[0] = -1;
    if (f->steps_left < 0) count = GIVEN_UP;
    free(f);
    return count;
}
