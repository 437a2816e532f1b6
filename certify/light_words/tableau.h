/* A binary matrix in systematic form, and a random walk over its information sets.
 *
 * Each row has a pivot column, which is a unit vector and is not stored. A stored column lists the pivots that sum to
 * it, so together they are a kernel word. Any sum of stored columns is one too, and is light when few pivots remain. */

#include "native/common.h"

enum { NONE = -1 };

/* Sparse rows of some width. Column c of the tableau is the sum of the given columns that `column_of` sends to c. */
typedef struct {
    int32_t width, rows, columns;
    int32_t targets; /* This many of the last columns never become pivots. */
    const int32_t *row_start, *entries, *column_of;
    const uint64_t *given_tags; /* A word's tag is the sum of its given columns' tags. */
    const uint8_t *favoured;    /* Null, or the columns to use as pivots where possible: where a word's ones should be. */
} Problem;
MIRRORED_IN_PYTHON(Problem);

typedef struct {
    int rows, words;   /* Bits and 64-bit words in a stored column. */
    int count, targets; /* Stored columns. The targets come first. */
    int next_row;
    uint64_t random;
    uint64_t *bits, *tags;
    int32_t *column, *pivot_column; /* What each stored column and each row's pivot stand for. */
    int32_t *hits;
    const uint8_t *favoured;
    uint64_t *panel; /* Word `panel_word` of every stored column, side by side, so that a row is read from cache. */
    int panel_word;
} Tableau;

INLINE uint64_t random_bits(Tableau *t) { return mix(t->random += SPLITMIX_STEP); }

INLINE int random_below(Tableau *t, int limit) { return (int)((random_bits(t) >> 32) * (uint64_t)limit >> 32); }

INLINE void shuffle(Tableau *t, int32_t *items, int count) {
    for (int i = count - 1; i > 0; i--) {
        int j = random_below(t, i + 1);
        int32_t item = items[i];
        items[i] = items[j];
        items[j] = item;
    }
}

INLINE uint64_t *stored(const Tableau *t, int index) { return t->bits + (size_t)index * t->words; }
INLINE int bit(const uint64_t *bits, int index) { return bits[index / 64] >> index % 64 & 1; }
INLINE void flip(uint64_t *bits, int index) { bits[index / 64] ^= (uint64_t)1 << index % 64; }

INLINE void add_into(uint64_t *restrict sum, const uint64_t *restrict term, int words) {
    for (int w = 0; w < words; w++) sum[w] ^= term[w];
}

/* Lists in `hits` the stored columns with a one in this row. */
INLINE int scan_row(Tableau *t, int row) {
    if (t->panel_word != row / 64) {
        t->panel_word = row / 64;
        for (int i = 0; i < t->count; i++) t->panel[i] = stored(t, i)[row / 64];
    }
    int found = 0, count = t->count;
    int32_t *hits = t->hits;
    for (int i = 0; i < count; i++) {
        hits[found] = i;
        found += t->panel[i] >> row % 64 & 1;
    }
    return found;
}

/* A random one of these columns, and a favoured one if there is any. NONE keeps a favoured pivot from being lost. */
INLINE int choose_pivot(Tableau *t, int row, const int32_t *columns, int count) {
    if (!count) return NONE;
    if (t->favoured) {
        int favoured = 0;
        for (int i = 0; i < count; i++) favoured += t->favoured[t->column[columns[i]]];
        for (int i = 0, place = random_below(t, favoured); favoured; i++)
            if ((place -= t->favoured[t->column[columns[i]]]) < 0) return columns[i];
        if (t->pivot_column[row] != NONE && t->favoured[t->pivot_column[row]]) return NONE;
    }
    return columns[random_below(t, count)];
}

/* Makes a random column of this row its pivot. The old pivot is stored in its place, which is returned. */
INLINE int swap_pivot(Tableau *t, int row) {
    int found = scan_row(t, row), targets = 0;
    while (targets < found && t->hits[targets] < t->targets) targets++;
    int chosen = choose_pivot(t, row, t->hits + targets, found - targets);
    if (chosen == NONE) return NONE;
    uint64_t *entering = stored(t, chosen);
    flip(entering, row);
    for (int h = 0; h < found; h++) {
        int i = t->hits[h];
        if (i == chosen) continue;
        add_into(stored(t, i), entering, t->words);
        t->panel[i] ^= entering[row / 64];
        t->tags[i] ^= t->tags[chosen];
    }
    flip(entering, row);
    int32_t leaving = t->pivot_column[row];
    t->pivot_column[row] = t->column[chosen];
    t->column[chosen] = leaving;
    return chosen;
}

/* Moves to another information set, by giving the next quarter of the rows new pivots. */
INLINE void walk(Tableau *t) {
    for (int step = 0; step < (t->rows + 3) / 4; step++) {
        swap_pivot(t, t->next_row);
        t->next_row = (t->next_row + 1) % t->rows;
    }
}

INLINE void remove_column(Tableau *t, int index) {
    int last = --t->count;
    memmove(stored(t, index), stored(t, last), t->words * sizeof *t->bits);
    t->tags[index] = t->tags[last];
    t->column[index] = t->column[last];
    t->panel[index] = t->panel[last];
}

/* Dependent rows found no pivot and are now zero. Squeezing them out shortens every later operation. */
static void remove_dependent_rows(Tableau *t) {
    int rank = 0;
    int32_t *new_row = t->hits;
    for (int row = 0; row < t->rows; row++) {
        new_row[row] = rank;
        if (t->pivot_column[row] != NONE) t->pivot_column[rank++] = t->pivot_column[row];
    }
    if (rank == t->rows) return;
    int words = rank / 64 + 1;
    for (int i = 0; i < t->count; i++) {
        memset(t->panel, 0, words * sizeof *t->panel);
        for (int w = 0; w < t->words; w++)
            for (uint64_t ones = stored(t, i)[w]; ones; ones &= ones - 1)
                flip(t->panel, new_row[64 * w + __builtin_ctzll(ones)]);
        memcpy(t->bits + (size_t)i * words, t->panel, words * sizeof *t->panel);
    }
    t->rows = rank;
    t->words = words;
    t->panel_word = NONE;
}

/* Gaussian elimination with random pivots. Returns 0 when stopped. */
INLINE int eliminate(Tableau *t, const volatile int *stop) {
    for (int row = 0; row < t->rows; row++) {
        if (*stop) return 0;
        int vacated = swap_pivot(t, row);
        if (vacated != NONE) remove_column(t, vacated);
    }
    remove_dependent_rows(t);
    return 1;
}

static void free_tableau(Tableau *t) {
    free(t->bits);
    free(t->tags);
    free(t->column);
    free(t->pivot_column);
    free(t->hits);
    free(t->panel);
}

/* Stores every column, with the rows in a random order and no pivots yet. Returns 0 when out of memory. */
static int load_tableau(Tableau *t, const Problem *p, uint64_t seed) {
    *t = (Tableau){.rows = p->rows, .words = p->rows / 64 + 1, .count = p->columns, .targets = p->targets,
                   .random = seed, .favoured = p->favoured, .panel_word = NONE};
    t->random = random_bits(t);
    size_t longest = (size_t)p->rows + p->columns + 1;
    t->bits = calloc((size_t)p->columns * t->words + 1, sizeof *t->bits);
    t->tags = calloc(longest, sizeof *t->tags);
    t->column = calloc(longest, sizeof *t->column);
    t->pivot_column = calloc(longest, sizeof *t->pivot_column);
    t->hits = calloc(longest, sizeof *t->hits);
    t->panel = calloc(longest, sizeof *t->panel);
    if (!t->bits || !t->tags || !t->column || !t->pivot_column || !t->hits || !t->panel) return 0;

    for (int c = 0; c < p->columns; c++) t->column[(c + p->targets) % p->columns] = c;
    for (int given = 0; given < p->width; given++)
        t->tags[(p->column_of[given] + p->targets) % p->columns] ^= p->given_tags[given];
    int32_t *order = t->hits;
    for (int row = 0; row < p->rows; row++) order[row] = row;
    shuffle(t, order, p->rows);
    for (int row = 0; row < p->rows; row++) {
        t->pivot_column[row] = NONE;
        for (int e = p->row_start[order[row]]; e < p->row_start[order[row] + 1]; e++)
            flip(stored(t, (p->column_of[p->entries[e]] + p->targets) % p->columns), row);
    }
    return 1;
}
