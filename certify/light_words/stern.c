/* Light words in the kernel of a binary matrix, by random information sets with a step of Stern's algorithm.
 *
 * The result depends on the arguments alone. Nothing here is trusted: callers check the words. */

#include "stern_step.h"

enum { WAYS = 8 }; /* Slots in a bucket of the pool. */

/* The lightest words met, at most one for each nonzero tag. With targets, slot i holds the lightest through target i. */
typedef struct {
    int32_t slots; /* Without targets, a power of two. */
    int32_t words; /* In a slot's support. */
    int32_t *weights; /* On entry, the weight to get below. */
    uint64_t *tags, *supports;
} Pool;
MIRRORED_IN_PYTHON(Pool);

static void write_slot(Stern *s, int slot, const int32_t *terms, int count, int weight) {
    Pool *pool = s->receiver;
    write_support(s, terms, count, pool->supports + (size_t)slot * pool->words, pool->words);
    pool->weights[slot] = weight;
}

static int end_of_bucket(const Pool *pool, int bucket) {
    return pool->slots < WAYS ? pool->slots : (bucket + 1) * WAYS;
}

static int heaviest_slot(const Pool *pool, int bucket) {
    int heaviest = bucket * WAYS;
    for (int slot = heaviest + 1; slot < end_of_bucket(pool, bucket); slot++)
        if (pool->weights[slot] > pool->weights[heaviest]) heaviest = slot;
    return heaviest;
}

/* The word replaces a heavier one with its tag, or else the heaviest of its bucket. */
static void offer(Stern *s, const int32_t *terms, int count, uint64_t tag, int weight) {
    Pool *pool = s->receiver;
    int bucket = bucket_of(s, tag), slot = heaviest_slot(pool, bucket);
    for (int other = bucket * WAYS; other < end_of_bucket(pool, bucket); other++)
        if (pool->tags[other] == tag) slot = other;
    if (weight >= pool->weights[slot]) return;
    write_slot(s, slot, terms, count, weight);
    pool->tags[slot] = tag;
    s->bar[bucket] = pool->weights[heaviest_slot(pool, bucket)];
}

/* Each target alone, and with each one of up to MAX_HALF other columns. */
INLINE void try_targets(Stern *s) {
    Tableau *t = &s->t;
    const Pool *pool = s->receiver;
    int others = t->count - t->targets;
    shuffle(t, s->order + t->targets, others);
    for (int32_t target = 0; target < t->targets; target++)
        for (int i = NONE; i < others && i < MAX_HALF; i++) {
            int32_t other = i == NONE ? NONE : s->order[t->targets + i];
            int bar = pool->weights[target];
            int weight = weigh(stored(t, target), i == NONE ? s->zero : stored(t, other), s->zero, s->zero, t->words,
                               i != NONE, bar);
            if (weight < bar) write_slot(s, target, (int32_t[]){target, other}, 2, weight);
        }
}

INLINE void run_rounds(Stern *s, int64_t rounds, const volatile int *stop) {
    if (!eliminate(&s->t, stop)) return;
    for (int64_t round = 0; round < rounds && !*stop; round++) {
        if (round) walk(&s->t);
        if (s->t.targets) {
            try_targets(s);
        } else {
            try_single_columns(s);
            stern_step(s);
        }
    }
}

/* Fills the pool. Returns 0 when out of memory. */
EXPORT int find_light_words(const Problem *problem, Pool *pool, uint64_t seed, int64_t rounds, const volatile int *stop) {
    Stern s;
    int ready = load_stern(&s, problem, seed, pool, problem->targets ? 1 : (pool->slots + WAYS - 1) / WAYS);
    if (ready) {
        for (int bucket = 0; bucket < s.buckets; bucket++) s.bar[bucket] = pool->weights[heaviest_slot(pool, bucket)];
        run_rounds(&s, rounds, stop);
    }
    free_stern(&s);
    return ready;
}
