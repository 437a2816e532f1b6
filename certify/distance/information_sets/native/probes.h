/* The hot loop: looks up a run of heads in the table of tails, and hands on each pair whose sketch is light.
 * Every instruction set hands on the same pairs in the same order. */

enum { PROBES_AT_ONCE = 256 };

typedef struct {
    uint32_t begin, end, head;
} Probe;

/* Finds the buckets first, with no branch, so that their cache misses overlap. Returns how many are not empty. */
static inline int find_buckets(const Scan *scan, Digest base, int64_t from, int64_t count, Probe *probes) {
    const uint32_t *buckets = scan->heads[scan->listed_length].buckets;
    const int64_t to = from + PROBES_AT_ONCE < count ? from + PROBES_AT_ONCE : count;
    int found = 0;
    for (int64_t head = from; head < to; head++) {
        const Bucket bucket = scan->buckets[buckets[head] ^ base.bucket];
        probes[head - from] = (Probe){bucket.begin, bucket.end, (uint32_t)head};
    }
    for (int64_t i = 0; i < to - from; i++) {
        const Probe probe = probes[i];
        probes[found] = probe;
        found += probe.begin != probe.end;
    }
    for (int i = 0; i < found; i++) __builtin_prefetch(scan->table + probes[i].begin);
    return found;
}

/* Reads a vector of slots at a time, past the end of a bucket if need be, so that most buckets take one turn. */
static void probe_heads(Scan *scan, Digest base, int64_t count) {
    const uint64_t *sketches = scan->heads[scan->listed_length].sketches, *table = scan->table;
    const uint64_t mask = scan->sketch_mask;
    const int fold = scan->window.fold;
    Probe probes[PROBES_AT_ONCE];
    for (int64_t from = 0; from < count; from += PROBES_AT_ONCE) {
        const int found = find_buckets(scan, base, from, count, probes);
        const int64_t room = room_left(scan);
        for (const Probe *probe = probes; probe < probes + found; probe++) {
            const uint64_t head = sketches[probe->head] ^ base.sketch;
            for (uint32_t slot = probe->begin; slot < probe->end; slot += LANES) {
                const Lanes sum = load_unaligned(table + slot) ^ head;
                const Lanes is_light = (Lanes)(ones_by_lane((sum | sum >> fold) & mask) < room);
                if (!RARELY(has_any_bit(is_light))) continue;
                const unsigned light = nonzero_lanes(is_light);
                for (uint32_t lane = 0; lane < LANES && slot + lane < probe->end; lane++)
                    if (light >> lane & 1) weigh_pair(scan, probe->head, slot + lane);
            }
        }
    }
}
