/* A light logical of a sparse problem, from Stern's algorithm with two uses of the sparsity.
 *
 * A light word meets few checks, since its ones come to each in pairs. So it misses an information set that is made of
 * whole checks far more often than a random one. And it has very many neighbours, a few null words away and a little
 * heavier. So the lightest words of each round go downhill by null words, and meeting a neighbour is enough.
 * The result depends on the arguments alone. Nothing here is trusted: callers check the word. */

#include "stern_step.h"

enum {
    STARTS = 128,        /* Words kept from a round, for as many descents as its steps pay for. */
    LEVEL_MOVES = 12,    /* Moves of one descent that leave the weight as it is. */
    MOST_MOVES = 1 << 14, /* Noted at a time. */
    ROUNDS_PER_COVER = 4,
    COVERS_PER_PLAIN_SET = 3, /* Some rounds stay unbiased, for words that meet their checks otherwise. */
    CHECKS_COMPARED = 4,
};

typedef struct {
    const int32_t *start, *entries;
} Lists;

/* Any null words, and for each column those that hold it. */
typedef struct {
    int32_t count;
    Lists columns_of, holding;
} NullWords;
MIRRORED_IN_PYTHON(NullWords);

typedef struct {
    int32_t weight, number, terms[4];
} Start;

typedef struct {
    Stern stern;
    const Problem *problem;
    const NullWords *null_words;
    int64_t steps_per_round, steps_left;
    Start starts[2 * STARTS];
    int start_count, offers;
    int32_t moves[MOST_MOVES + 1]; /* Null words that did not make `word` heavier when they were noted. */
    int move_count;
    int32_t *gain; /* For each null word, how much lighter it would make `word`. */
    uint8_t *uncovered;
    int words, weight, best_weight;
    uint64_t *word, *best;
} Descents;

static int lighter_first(const void *left, const void *right) {
    const Start *a = left, *b = right;
    return a->weight != b->weight ? a->weight - b->weight : a->number - b->number;
}

static void keep_lightest_starts(Descents *d) {
    qsort(d->starts, d->start_count, sizeof *d->starts, lighter_first);
    if (d->start_count <= STARTS) return;
    d->start_count = STARTS;
    d->stern.bar[0] = d->starts[STARTS].weight;
}

static void offer(Stern *s, const int32_t *terms, int count, uint64_t tag, int weight) {
    (void)tag;
    Descents *d = s->receiver;
    Start *start = &d->starts[d->start_count++];
    *start = (Start){weight, d->offers++, {NONE, NONE, NONE, NONE}};
    memcpy(start->terms, terms, count * sizeof *terms);
    if (d->start_count == 2 * STARTS) keep_lightest_starts(d);
}

/* A column has joined the word. Notes the null words that it leaves at least half inside. */
INLINE void raise_gains(Descents *d, int column) {
    const Lists *holding = &d->null_words->holding;
    int count = d->move_count, end = holding->start[column + 1];
    for (int e = holding->start[column]; e < end; e++) {
        int null_word = d->moves[count] = holding->entries[e];
        count += ((d->gain[null_word] += 2) >= 0) & (count < MOST_MOVES);
    }
    d->move_count = count;
    d->steps_left -= end - holding->start[column];
}

INLINE void lower_gains(Descents *d, int column) {
    const Lists *holding = &d->null_words->holding;
    int end = holding->start[column + 1];
    for (int e = holding->start[column]; e < end; e++) d->gain[holding->entries[e]] -= 2;
}

INLINE void add_null_word(Descents *d, int null_word) {
    const Lists *columns_of = &d->null_words->columns_of;
    d->weight -= d->gain[null_word];
    for (int e = columns_of->start[null_word]; e < columns_of->start[null_word + 1]; e++) {
        int column = columns_of->entries[e];
        flip(d->word, column);
        if (bit(d->word, column)) raise_gains(d, column);
        else lower_gains(d, column);
    }
}

INLINE void descend(Descents *d, const Start *start) {
    write_support(&d->stern, start->terms, 4, d->word, d->words);
    d->weight = start->weight;
    d->move_count = 0;
    for (int w = 0; w < d->words; w++)
        for (uint64_t ones = d->word[w]; ones; ones &= ones - 1) raise_gains(d, 64 * w + __builtin_ctzll(ones));
    for (int level_moves = LEVEL_MOVES; d->move_count;) {
        int place = random_below(&d->stern.t, d->move_count), null_word = d->moves[place];
        d->moves[place] = d->moves[--d->move_count];
        if (d->gain[null_word] > 0 || (d->gain[null_word] == 0 && level_moves-- > 0)) add_null_word(d, null_word);
    }
    if (d->weight < d->best_weight) {
        d->best_weight = d->weight;
        memcpy(d->best, d->word, d->words * sizeof *d->word);
    }
    for (int w = 0; w < d->words; w++)
        for (uint64_t ones = d->word[w]; ones; ones &= ones - 1) lower_gains(d, 64 * w + __builtin_ctzll(ones));
}

INLINE int uncovered_columns(const Descents *d, int check) {
    int count = 0;
    for (int e = d->problem->row_start[check]; e < d->problem->row_start[check + 1]; e++)
        count += d->uncovered[d->problem->entries[e]];
    return count;
}

/* Covers checks that overlap little, until their columns could fill an information set. */
INLINE void cover_checks(Descents *d) {
    const Problem *p = d->problem;
    Tableau *t = &d->stern.t;
    memset(d->uncovered, 1, p->columns);
    for (int covered = 0, attempt = 0; covered < t->count && attempt < 2 * p->rows; attempt++) {
        int best = 0, best_new = 0, best_weight = 1;
        for (int i = 0; i < CHECKS_COMPARED; i++) {
            int check = random_below(t, p->rows), weight = p->row_start[check + 1] - p->row_start[check];
            int new = uncovered_columns(d, check);
            if ((int64_t)new * best_weight > (int64_t)best_new * weight) {
                best = check;
                best_new = new;
                best_weight = weight;
            }
        }
        if (!best_new) continue;
        for (int e = p->row_start[best]; e < p->row_start[best + 1]; e++) d->uncovered[p->entries[e]] = 0;
        covered += best_new - 1; /* The others fix the last. */
    }
}

INLINE void next_information_set(Descents *d, int64_t round) {
    Tableau *t = &d->stern.t;
    if (round % ROUNDS_PER_COVER) {
        walk(t);
        return;
    }
    int is_plain = round / ROUNDS_PER_COVER % (COVERS_PER_PLAIN_SET + 1) == COVERS_PER_PLAIN_SET;
    if (!is_plain) cover_checks(d);
    t->favoured = is_plain ? NULL : d->uncovered;
    for (int row = 0; row < t->rows; row++) swap_pivot(t, row);
}

INLINE void run_rounds(Descents *d, int64_t rounds, const volatile int *stop) {
    Stern *s = &d->stern;
    if (!eliminate(&s->t, stop)) return;
    for (int64_t round = 0; round < rounds && !*stop; round++) {
        next_information_set(d, round);
        s->bar[0] = d->problem->columns + 1;
        d->start_count = d->offers = 0;
        try_single_columns(s);
        stern_step(s);
        keep_lightest_starts(d);
        d->steps_left = d->steps_per_round;
        for (int i = 0; i < d->start_count && d->steps_left > 0; i++) descend(d, &d->starts[i]);
    }
}

/* Writes the lightest word met with a nonzero tag to `best`, if there is any. No given columns may be merged.
 * A step updates the gain of one null word. Returns 0 when out of memory. */
EXPORT int find_by_descents(const Problem *problem, const NullWords *null_words, uint64_t *best, uint64_t seed,
                            int64_t rounds, int64_t steps_per_round, const volatile int *stop) {
    Descents *d = malloc(sizeof *d);
    if (!d) return 0;
    *d = (Descents){.problem = problem, .null_words = null_words, .steps_per_round = steps_per_round,
                    .words = problem->columns / 64 + 1, .best_weight = problem->columns + 1, .best = best};
    d->gain = malloc((null_words->count + 1) * sizeof *d->gain);
    d->uncovered = malloc(problem->columns + 1);
    d->word = malloc(d->words * sizeof *d->word);
    int ready = load_stern(&d->stern, problem, seed, d, 1) && d->gain && d->uncovered && d->word;
    if (ready) {
        const int32_t *start = null_words->columns_of.start;
        for (int i = 0; i < null_words->count; i++) d->gain[i] = start[i] - start[i + 1];
        run_rounds(d, rounds, stop);
    }
    free_stern(&d->stern);
    free(d->gain);
    free(d->uncovered);
    free(d->word);
    free(d);
    return ready;
}
