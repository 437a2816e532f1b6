/* A light canonical basis of a short CSS code with few logical qubits.
 *
 * A logical's class is its products with the other side's basis, a bit for each. There are so few classes that a table
 * holds the lightest word met in each, and a basis is then a list of classes, which simulated annealing improves.
 * The result depends on the arguments alone. */

#include "tableau.h"

enum {
    WORDS = 2, /* In a support. */
    MOST_LOGICALS = 12,
    UNMET = 255,
    /* Temperatures, in units of 1/64 of a qubit for each halving of the chance of a move. */
    HOTTEST = 56,
    COLDEST = 16,
};

typedef struct {
    uint8_t weights[1 << MOST_LOGICALS];
    uint64_t supports[1 << MOST_LOGICALS][WORDS];
} Classes;

typedef struct {
    int weight;
    uint16_t x[MOST_LOGICALS], z[MOST_LOGICALS];
} Basis;

static void keep(Classes *classes, const Tableau *t, int first, int second, uint64_t class, int weight) {
    uint64_t *support = memset(classes->supports[class], 0, sizeof classes->supports[class]);
    classes->weights[class] = (uint8_t)weight;
    flip(support, t->column[first]);
    if (second != NONE) flip(support, t->column[second]);
    for (int w = 0; w < t->words; w++)
        for (uint64_t ones = stored(t, first)[w] ^ (second == NONE ? 0 : stored(t, second)[w]); ones; ones &= ones - 1)
            flip(support, t->pivot_column[64 * w + __builtin_ctzll(ones)]);
}

/* Every sum of one or two stored columns, each of which has `words` numbers. */
INLINE void try_pairs(Classes *classes, const Tableau *t, int words) {
    const uint64_t *bits = t->bits, *tags = t->tags;
    for (int first = 0; first < t->count; first++) {
        uint64_t low = bits[first * words], high = words > 1 ? bits[first * words + 1] : 0, tag = tags[first];
        int weight = 1 + __builtin_popcountll(low) + __builtin_popcountll(high);
        if (weight < classes->weights[tag]) keep(classes, t, first, NONE, tag, weight);
        for (int second = 0; second < first; second++) {
            weight = 2 + __builtin_popcountll(low ^ bits[second * words]);
            if (words > 1) weight += __builtin_popcountll(high ^ bits[second * words + 1]);
            uint64_t class = tag ^ tags[second];
            if (weight < classes->weights[class]) keep(classes, t, first, second, class, weight);
        }
    }
}

INLINE void sample(Classes *classes, Tableau *t, int rounds) {
    const int never = 0;
    eliminate(t, &never);
    for (int round = 0; round < rounds; round++) {
        if (t->words == 1) try_pairs(classes, t, 1);
        else try_pairs(classes, t, WORDS);
        walk(t);
    }
}

/* The pair operation x_i += x_j, z_j += z_i keeps a basis canonical, and such moves reach every basis. */
static Basis anneal(const uint8_t *x_weights, const uint8_t *z_weights, int k, int steps, Tableau *chance) {
    Basis now = {0};
    for (int i = 0; i < k; i++) {
        now.x[i] = now.z[i] = (uint16_t)(1 << i);
        now.weight += x_weights[1 << i] + z_weights[1 << i];
    }
    Basis best = now;
    for (int temperature = HOTTEST; k > 1 && temperature > COLDEST; temperature--)
        for (int step = 0; step < steps / (HOTTEST - COLDEST); step++) {
            uint64_t bits = random_bits(chance);
            int i = (int)((bits >> 48) * k >> 16), j = (int)((bits >> 32 & 0xffff) * (k - 1) >> 16);
            j += j >= i;
            uint16_t x = now.x[i] ^ now.x[j], z = now.z[i] ^ now.z[j];
            int loss = x_weights[x] - x_weights[now.x[i]] + z_weights[z] - z_weights[now.z[j]];
            /* The trailing zeros of random bits, with a random fraction, are distributed almost exponentially. */
            int luck = 16 * __builtin_ctzll(bits | 1 << 24) + (int)(bits >> 28 & 15);
            if (64 * 16 * loss > temperature * luck || x_weights[x] == UNMET || z_weights[z] == UNMET) continue;
            now.x[i] = x;
            now.z[j] = z;
            if ((now.weight += loss) < best.weight) best = now;
        }
    return best;
}

/* Takes the k rows of the given basis as the first words of their classes. */
static void start_from(Classes *classes, const uint64_t (*rows)[WORDS], int k, int ceiling) {
    memset(classes->weights, ceiling + 1, (size_t)1 << k);
    classes->weights[0] = 0;
    for (int i = 0; i < k; i++) {
        memcpy(classes->supports[1 << i], rows[i], sizeof rows[i]);
        classes->weights[1 << i] = (uint8_t)(__builtin_popcountll(rows[i][0]) + __builtin_popcountll(rows[i][1]));
    }
}

static void write_rows(const Classes *classes, const uint16_t *chosen, int k, uint64_t (*rows)[WORDS]) {
    int lightest = 1;
    for (int class = 2; class < 1 << k; class++)
        if (classes->weights[class] < classes->weights[lightest]) lightest = class;
    for (int i = 0; i <= k; i++) memcpy(rows[i], classes->supports[i < k ? chosen[i] : lightest], sizeof rows[i]);
}

/* For the X side and then the Z side, `sides` has the checks, with classes as tags, and `rows` has k + 1 supports. The
 * first k are a canonical basis with no row above `ceiling`, and are replaced by one that is no heavier. The last
 * becomes the lightest logical met. There may be 127 qubits and as many rows. Returns 0 when out of memory. */
EXPORT int lighten_dual_bases(const Problem *sides, uint64_t (*rows)[WORDS], int k, int ceiling, int rounds, int steps) {
    Classes *classes = malloc(2 * sizeof *classes);
    Tableau t;
    int ready = classes != NULL;
    for (int side = 0; side < 2 && ready; side++) {
        start_from(&classes[side], rows + side * (k + 1), k, ceiling);
        if ((ready = load_tableau(&t, &sides[side], side))) sample(&classes[side], &t, rounds);
        free_tableau(&t);
        for (int class = 1; class < 1 << k; class++)
            if (classes[side].weights[class] > ceiling) classes[side].weights[class] = UNMET;
    }
    if (ready) {
        Basis best = anneal(classes[0].weights, classes[1].weights, k, steps, &t);
        write_rows(&classes[0], best.x, k, rows);
        write_rows(&classes[1], best.z, k, rows + k + 1);
    }
    free(classes);
    return ready;
}
