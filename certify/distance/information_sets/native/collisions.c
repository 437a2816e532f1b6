/* Meets heads with tails on windows of a cycle, as docs/information-sets.md describes, and keeps the lightest logical.
 *
 * The scan sweeps a window from its end. At each place the table holds just the tails that begin later, and the heads
 * that end there look it up. It works on digests, and builds a whole word only for the rare pair that looks light. */

#include "native/lanes.h"

#include "window.h"

#include "patterns.h"

enum { MOST_LISTED_HEADS = 1 << 15, DEPTH_OF_SHARES = 3, TAILS_PER_BUCKET = 2 };

typedef struct {
    int32_t limit, head, tail;
    int32_t first_start, last_start;
    int32_t share, shares; /* of the heads of each start */
    int32_t upper;         /* only lighter logicals are of interest */
} Batch;
MIRRORED_IN_PYTHON(Batch);

typedef struct {
    uint32_t begin, end;
} Bucket;

typedef struct {
    const Code *code;
    const Batch *batch;
    const atomic_int *stop;
    Window window;
    int earliest[MOST_RANKS + 2]; /* for each rank from 1, the first place that its symbol may take */
    uint64_t sketch_mask;

    Patterns heads[MOST_RANKS + 1], tails[MOST_RANKS + 1];
    int longest_listed, most_bucket_bits;
    Bucket *buckets;
    uint64_t *table;
    uint32_t *tail_in_slot;

    /* The heads being looked up are a seed, the symbols chosen for the last ranks, and a listed head for the first. */
    int length, listed_length, chosen[MOST_RANKS + 1];
    uint64_t *seed;
    int turn; /* counts up to `shares`, and decides whose a branch of the heads is */

    int best_weight;
    uint64_t *sum, *best_planes;

    void *blocks[6 * MOST_RANKS];
    int block_count;
    bool is_out_of_memory;
} Scan;

static inline int room_left(const Scan *scan) { return scan->best_weight - scan->length; }

__attribute__((noinline)) static void weigh_pair(Scan *scan, uint32_t head, uint32_t slot) {
    const Code *code = scan->code;
    const Window *window = &scan->window;
    const int words = vector_words(code);
    uint64_t *sum = memcpy(scan->sum, scan->seed, words * sizeof *sum);
    for (int rank = scan->listed_length + 1; rank <= scan->length; rank++)
        add_vector(sum, window->vectors + (size_t)scan->chosen[rank] * words, words);
    add_head(sum, window, scan->heads, scan->listed_length, head);
    add_tail(sum, window, scan->tails, scan->batch->tail, scan->tail_in_slot[slot]);

    const uint64_t *planes = sum + code->syndrome_words + code->observable_words;
    uint64_t key = 0, flipped = 0;
    int weight = 0;
    for (int i = 0; i < code->syndrome_words; i++) key |= sum[i];
    for (int i = 0; i < code->observable_words; i++) flipped |= sum[code->syndrome_words + i];
    for (int i = 0; i < code->plane_words; i++) weight += __builtin_popcountll(planes[i] | planes[code->plane_words + i]);
    if (key || !flipped || weight >= scan->best_weight) return;
    scan->best_weight = weight;
    memcpy(scan->best_planes, planes, 2 * code->plane_words * sizeof *planes);
}

#include "probes.h"

/* Puts the symbol of `rank` at a place, and goes on to the ranks below. */
static void choose_symbol(Scan *scan, Digest base, int rank, int place) {
    const Window *window = &scan->window;
    const bool is_last = rank - 1 == scan->listed_length;
    const int depth = scan->length - rank + 1;
    for (int symbol = window->first_symbol[place]; symbol < window->first_symbol[place + 1]; symbol++) {
        if (depth == DEPTH_OF_SHARES || (is_last && depth < DEPTH_OF_SHARES)) {
            if (++scan->turn == scan->batch->shares) scan->turn = 0;
            if (scan->turn != scan->batch->share) continue;
        }
        if (atomic_load_explicit(scan->stop, memory_order_relaxed)) return;
        scan->chosen[rank] = symbol;
        const Digest sum = add_digests(base, window->digests[symbol]);
        if (is_last)
            probe_heads(scan, sum, scan->heads[rank - 1].count_at[place]);
        else
            for (int before = scan->earliest[rank - 1]; before < place; before++)
                choose_symbol(scan, sum, rank - 1, before);
    }
}

/* The heads whose last symbol is at this place, with every seed. Place -1 stands for the empty head. */
static void look_up_heads(Scan *scan, int place) {
    const Outside *outside = &scan->window.outside;
    memset(scan->seed, 0, outside->words * sizeof *scan->seed);
    Digest base = {0, 0};
    for (uint64_t step = 1;; step++) {
        scan->length = scan->listed_length = 0;
        if (place < 0) probe_heads(scan, base, 1);
        for (int length = 1; length <= scan->batch->head && scan->earliest[length] <= place; length++) {
            scan->length = length;
            scan->listed_length = length - 1 < scan->longest_listed ? length - 1 : scan->longest_listed;
            choose_symbol(scan, base, length, place);
        }
        const int next = __builtin_ctzll(step); /* a Gray code */
        if (next == outside->seed_count || atomic_load_explicit(scan->stop, memory_order_relaxed)) return;
        add_vector(scan->seed, outside->seeds + (size_t)next * outside->words, outside->words);
        base = digest_of(&scan->window, scan->code, scan->seed);
    }
}

static void make_lists(Scan *scan) {
    const Window *window = &scan->window;
    const int head = scan->batch->head, tail = scan->batch->tail;
    for (int length = 1; length <= scan->longest_listed; length++)
        list_heads(scan->heads + length, scan->heads + length - 1, window, scan->earliest[length]);
    for (int length = 1; length <= tail; length++) {
        const uint64_t mark = length <= window->reserved ? (uint64_t)1 << (length - 1) : 0;
        list_tails(scan->tails + length, scan->tails + length - 1, window, scan->earliest[head + tail + 1 - length], mark);
    }
}

static void scan_window(Scan *scan, int start) {
    const Window *window = &scan->window;
    open_window(&scan->window, scan->code, start, scan->most_bucket_bits);
    make_lists(scan);

    const Patterns *tails = scan->tails + scan->batch->tail;
    Bucket *buckets = memset(scan->buckets, 0, sizeof *buckets << window->bucket_bits);
    for (int64_t i = 0; i < tails->count_at[0]; i++) buckets[tails->buckets[i]].end++;
    for (uint32_t bucket = 0, slot = 0; bucket < 1u << window->bucket_bits; bucket++) {
        const uint32_t size = buckets[bucket].end;
        buckets[bucket] = (Bucket){slot, slot};
        slot += size;
    }
    int64_t stored = 0;
    for (int place = window->size - 1; place >= -1; place--) {
        for (; stored < tails->count_at[place + 1]; stored++) {
            const uint32_t slot = buckets[tails->buckets[stored]].end++;
            scan->table[slot] = tails->sketches[stored];
            scan->tail_in_slot[slot] = (uint32_t)stored;
        }
        look_up_heads(scan, place);
    }
}

static void *allocate(Scan *scan, size_t count, size_t size) {
    void *block = scan->blocks[scan->block_count++] = calloc(count + 1, size);
    scan->is_out_of_memory |= !block;
    return block;
}

static void release(Scan *scan) {
    while (scan->block_count) free(scan->blocks[--scan->block_count]);
}

static void allocate_outside(Scan *scan, const Code *code, int words) {
    Outside *outside = &scan->window.outside;
    *outside = (Outside){.words = words, .syndrome_words = code->syndrome_words};
    outside->places = allocate(scan, code->checks, sizeof *outside->places);
    outside->pivots = allocate(scan, (size_t)(code->checks + 1) * words, sizeof *outside->pivots);
    outside->seeds = allocate(scan, (size_t)2 * code->sites * words, sizeof *outside->seeds);
}

static void allocate_list(Scan *scan, Patterns *list, int64_t count) {
    list->sketches = allocate(scan, count, sizeof *list->sketches);
    list->buckets = allocate(scan, count, sizeof *list->buckets);
    list->count_at = allocate(scan, scan->window.size + 1, sizeof *list->count_at);
}

/* Makes room for the lists of any window, as if each site had as many symbols as any. `counts` is scratch. */
static void allocate_lists(Scan *scan, int symbols, int64_t *counts) {
    const int size = scan->window.size, head = scan->batch->head, tail = scan->batch->tail;
    allocate_list(scan, scan->heads, 1);
    for (int place = 0; place <= size; place++) counts[place] = 1;
    for (int length = 1; length < head; length++) {
        int64_t total = 0;
        for (int place = 0; place <= size; place++) {
            const int64_t added = place < scan->earliest[length] ? 0 : symbols * counts[place];
            counts[place] = total;
            total += added;
        }
        if (counts[size] > MOST_LISTED_HEADS) break;
        allocate_list(scan, scan->heads + length, counts[size]);
        scan->longest_listed = length;
    }

    allocate_list(scan, scan->tails, 1);
    for (int place = 0; place <= size; place++) counts[place] = 1;
    for (int length = 1; length <= tail; length++) {
        int64_t total = 1;
        for (int place = size; place >= 0; place--) {
            const int64_t added = place - 1 < scan->earliest[head + tail + 1 - length] ? 0 : symbols * counts[place];
            counts[place] = total;
            total += added;
        }
        allocate_list(scan, scan->tails + length, counts[0]);
    }
    while ((int64_t)TAILS_PER_BUCKET << scan->most_bucket_bits < counts[0]) scan->most_bucket_bits++;
    scan->buckets = allocate(scan, (size_t)1 << scan->most_bucket_bits, sizeof *scan->buckets);
    scan->table = allocate(scan, counts[0] + LANES, sizeof *scan->table);
    scan->tail_in_slot = allocate(scan, counts[0], sizeof *scan->tail_in_slot);
}

static bool prepare(Scan *scan) {
    const Code *code = scan->code;
    const Batch *batch = scan->batch;
    Window *window = &scan->window;
    const int words = vector_words(code), ranks = batch->head + batch->tail;
    for (int rank = 1; rank <= ranks + 1; rank++) scan->earliest[rank] = (rank * code->cycle - 1) / batch->limit;
    window->size = scan->earliest[ranks + 1] < code->cycle ? scan->earliest[ranks + 1] : code->cycle;

    int symbols = 1;
    for (int site = 0; site < code->sites; site++) {
        if (code->first_symbol[site + 1] - code->first_symbol[site] < 3) continue;
        window->fold = 32;
        if (site < code->cycle) symbols = 3;
    }
    scan->sketch_mask = ~(uint64_t)0 >> window->fold;
    window->reserved = batch->tail < 16 ? batch->tail : 16;

    allocate_outside(scan, code, words);
    window->first_symbol = allocate(scan, window->size + 1, sizeof *window->first_symbol);
    window->vectors = allocate(scan, (size_t)symbols * window->size * words, sizeof *window->vectors);
    window->digests = allocate(scan, symbols * window->size, sizeof *window->digests);
    window->key_digests = allocate(scan, code->checks, sizeof *window->key_digests);
    scan->seed = allocate(scan, words, sizeof *scan->seed);
    scan->sum = allocate(scan, words, sizeof *scan->sum);
    int64_t *counts = allocate(scan, window->size + 1, sizeof *counts);
    if (counts) allocate_lists(scan, symbols, counts);
    if (scan->is_out_of_memory) return false;
    for (int place = 0; place <= window->size; place++) scan->heads[0].count_at[place] = scan->tails[0].count_at[place] = 1;
    return true;
}

/* Returns the weight of the lightest logical met, whose two planes it writes; `upper` if it met none; -1 without memory. */
EXPORT int scan_batch(const Code *code, const Batch *batch, const atomic_int *stop, uint64_t *planes) {
    Scan scan = {.code = code, .batch = batch, .stop = stop};
    scan.best_weight = batch->upper;
    scan.best_planes = planes;
    const bool is_ready = prepare(&scan);
    for (int start = batch->first_start; is_ready && start <= batch->last_start && !atomic_load(stop); start++)
        scan_window(&scan, start);
    release(&scan);
    return is_ready ? scan.best_weight : -1;
}

/* For each of the first `starts` starts and each size of window from 0 to the whole cycle, the dimension of its seeds. */
EXPORT int count_seeds(const Code *code, int starts, int32_t *dimensions) {
    Scan scan = {0};
    Outside *outside = &scan.window.outside;
    allocate_outside(&scan, code, code->syndrome_words);
    for (int start = 0; start < starts && !scan.is_out_of_memory; start++) {
        begin_outside(outside, code);
        for (int size = code->cycle; size >= 0; size--) {
            dimensions[(size_t)start * (code->cycle + 1) + size] = outside->seed_count;
            if (size) add_outside_site(outside, code, (start + size - 1) % code->cycle);
        }
    }
    release(&scan);
    return scan.is_out_of_memory ? -1 : 0;
}
