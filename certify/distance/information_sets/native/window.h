/* One window of the cycle: completes each of its symbols with outside columns, and packs it for the scan. */

#include <stdatomic.h>

enum { MOST_RANKS = 64 };

/* A vector is its syndrome, the observables that it flips, and two planes with a bit for each site: the site's first
 * symbol sets one, its second the other, and its third both. kernel.py lays these out. */
typedef struct {
    int32_t sites, cycle; /* the sites of the cycle come first, in order */
    int32_t checks, syndrome_words, observable_words, plane_words;
    const int32_t *first_symbol; /* for each site, and one more */
    const uint64_t *vectors;     /* for each symbol */
} Code;
MIRRORED_IN_PYTHON(Code);

static inline int vector_words(const Code *code) {
    return code->syndrome_words + code->observable_words + 2 * code->plane_words;
}

static inline bool has_bit(const uint64_t *words, int place) { return words[place >> 6] >> (place & 63) & 1; }

static inline void add_vector(uint64_t *restrict sum, const uint64_t *restrict term, int words) {
    for (int i = 0; i < words; i++) sum[i] ^= term[i];
}

/* The outside columns in echelon form. Those that depend on others leave seeds: words with no syndrome. */
typedef struct {
    int words, syndrome_words, pivot_count, seed_count;
    int32_t *places;
    uint64_t *pivots, *seeds;
} Outside;

static void reduce(const Outside *outside, uint64_t *vector) {
    for (int i = 0; i < outside->pivot_count; i++) {
        const uint64_t *pivot = outside->pivots + (size_t)i * outside->words;
        const uint64_t wanted = -(uint64_t)has_bit(vector, outside->places[i]);
        for (int j = 0; j < outside->words; j++) vector[j] ^= pivot[j] & wanted;
    }
}

static void add_outside_site(Outside *outside, const Code *code, int site) {
    const int first = code->first_symbol[site], words = outside->words;
    /* The third symbol is the sum of the other two. */
    for (int symbol = first; symbol < code->first_symbol[site + 1] && symbol < first + 2; symbol++) {
        uint64_t *vector = outside->pivots + (size_t)outside->pivot_count * words;
        memcpy(vector, code->vectors + (size_t)symbol * vector_words(code), words * sizeof *vector);
        reduce(outside, vector);
        int word = 0;
        while (word < outside->syndrome_words && !vector[word]) word++;
        if (word < outside->syndrome_words)
            outside->places[outside->pivot_count++] = 64 * word + __builtin_ctzll(vector[word]);
        else
            memcpy(outside->seeds + (size_t)outside->seed_count++ * words, vector, words * sizeof *vector);
    }
}

static void begin_outside(Outside *outside, const Code *code) {
    outside->pivot_count = outside->seed_count = 0;
    for (int site = code->cycle; site < code->sites; site++) add_outside_site(outside, code, site);
}

/* Two linear digests of a vector. `bucket` is zero if the key is. If the key is zero, `sketch` shows the vector on some
 * outside sites, so its weight is a lower bound; otherwise it is noise, which weighs too much. */
typedef struct {
    uint64_t sketch;
    uint32_t bucket;
} Digest;

static inline Digest add_digests(Digest left, Digest right) {
    return (Digest){left.sketch ^ right.sketch, left.bucket ^ right.bucket};
}

typedef struct {
    int size;
    int32_t *first_symbol; /* for each site of the window, and one more */
    uint64_t *vectors;     /* for each of their symbols, completed */
    Digest *digests;

    Outside outside;
    int bucket_bits;
    Digest *key_digests; /* for each check */
    /* Where sites have two planes, a sketch holds 32 sites in each half, and `fold` is 32. Its first `reserved` places
     * are left for counting the symbols of a tail. */
    int fold, reserved, shown_count;
    int32_t shown[64];
} Window;

static uint64_t next_random(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    const uint64_t mixed = (*state ^ *state >> 32) * 0xd6e8feb86659fd93u;
    return mixed ^ mixed >> 32;
}

static Digest digest_of(const Window *window, const Code *code, const uint64_t *vector) {
    Digest digest = {0, 0};
    for (int word = 0; word < code->syndrome_words; word++)
        for (uint64_t bits = vector[word]; bits; bits &= bits - 1)
            digest = add_digests(digest, window->key_digests[64 * word + __builtin_ctzll(bits)]);
    const uint64_t *plane = vector + code->syndrome_words + code->observable_words;
    for (int i = 0; i < window->shown_count; i++) {
        const int site = window->shown[i];
        const uint64_t both = has_bit(plane, site) | (uint64_t)has_bit(plane + code->plane_words, site) << window->fold;
        digest.sketch ^= both << (window->reserved + i);
    }
    return digest;
}

/* A key lies on the checks that are no pivots. As many as fit get a bit of the bucket, and the rest are hashed in. */
static void choose_key_digests(Window *window, const Code *code, int most_bucket_bits) {
    const int key_bits = code->checks - window->outside.pivot_count;
    window->bucket_bits = key_bits < most_bucket_bits ? key_bits : most_bucket_bits;
    const uint64_t reserved = ((uint64_t)1 << window->reserved) - 1;
    uint64_t state = 0;
    for (int check = 0; check < code->checks; check++) window->key_digests[check].bucket = 1;
    for (int i = 0; i < window->outside.pivot_count; i++) window->key_digests[window->outside.places[i]].bucket = 0;
    for (int check = 0, bit = 0; check < code->checks; check++) {
        Digest *digest = window->key_digests + check;
        if (!digest->bucket) continue;
        digest->sketch = next_random(&state) & ~(reserved | reserved << window->fold);
        digest->bucket = bit < window->bucket_bits ? 1u << bit++ : next_random(&state) & ((1u << bit) - 1);
    }
}

static void open_window(Window *window, const Code *code, int start, int most_bucket_bits) {
    const int words = vector_words(code), room = (window->fold ? 32 : 64) - window->reserved;
    begin_outside(&window->outside, code);
    window->shown_count = 0;
    for (int place = window->size; place < code->sites; place++) {
        const int site = place < code->cycle ? (start + place) % code->cycle : place;
        if (place < code->cycle) add_outside_site(&window->outside, code, site);
        if (window->shown_count < room) window->shown[window->shown_count++] = site;
    }
    choose_key_digests(window, code, most_bucket_bits);

    int count = 0;
    for (int place = 0; place < window->size; place++) {
        const int site = (start + place) % code->cycle;
        window->first_symbol[place] = count;
        for (int symbol = code->first_symbol[site]; symbol < code->first_symbol[site + 1]; symbol++, count++) {
            uint64_t *vector = window->vectors + (size_t)count * words;
            memcpy(vector, code->vectors + (size_t)symbol * words, words * sizeof *vector);
            reduce(&window->outside, vector);
            window->digests[count] = digest_of(window, code, vector);
        }
    }
    window->first_symbol[window->size] = count;
}
