/* Closes one task of a search log: a node, and the records of its piece. This is `Node` and `Reader` of
 * rules/search.py again, rule for rule and choice for choice, with two shortcuts more. Build it with
 *
 *     cc -O3 -shared -fPIC -o replay.so replay.c
 *
 * The tables and the node come from verify.py, which has checked them. The records are not trusted. Where Python copies
 * a node, this file changes one node in place and undoes the changes afterwards. Nothing outlives a call. */

#include <setjmp.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum Status { CLOSED, REJECTED, GAVE_UP };
enum Record { STABILIZER, REPLAY, PIECE, RESERVED, FIRST_ROW_RECORD };
enum Event { ON_STABILIZER, ON_REPLAY, ON_CLOSING_PACK, ON_CLOSING_BRANCH, ON_PACK, ON_BRANCH, ON_REPLAYED, EVENTS };
enum RowState { EVEN, LOOSE, PACKED }; /* a loose row is odd and not packed */
enum { HEAD = 12, MAX_WEIGHT = 255, SMALL_CAP = 4, FEW_CAPS = 4 /* for each column */ };

/* List i of a table t runs from t[t[i]] to just before t[t[i + 1]]. */
typedef const int32_t *Table;
typedef struct {
    const int32_t *begin, *end;
} List;

static inline List list(Table table, int index) { return (List){table + table[index], table + table[index + 1]}; }

#define EACH(item, items) for (const int32_t *item = (items).begin; item != (items).end; item++)

typedef struct {
    /* The search. A row is a head of fixed length, so that loops over it unroll, and a tail that is usually empty.
     * Short heads are filled up with the column n, which is never free. */
    const int32_t *heads, *prices, *budgets;
    Table tails, rows_of, caps, caps_of, observables_of;
    int width, row_count, caps_in_force, limit, highest_price;
    bool has_tails, has_many_caps, allow_replay;
    List listed; /* the logicals of a count, W columns each, end after end and in increasing order */

    /* The node. */
    int32_t *free, *covered; /* for each column, 0 or 1 */
    int16_t *state;          /* for each row */
    int32_t *left;           /* for each cap in force, its budget less the price of its columns in T */
    int32_t taken[MAX_WEIGHT];
    int taken_count, packed_count;

    /* The tops of three stacks. */
    int32_t *trail; /* changes to undo: -1 is a Pack, and 2q a ban of q, plus one if q was covered */
    int32_t *packs; /* the rows of those Packs, some of which a taken column has unpacked since */
    int32_t *lists; /* for each node on the path, its loose rows and the columns of its Branch */

    List *rivals;          /* for each column, once it is asked for: those that a cap forbids to take with it */
    int32_t *rival_end;    /* where the next such list goes */
    struct Eraser *eraser; /* the memory of both shortcuts, once one is tried */
    int credit[MAX_WEIGHT + 1]; /* for each slack, how well erasure has done lately */
    bool has_replayed;
    bool is_empty; /* erasure has closed this node of the log, or one above it */

    const int32_t *first_pack;
    int16_t *observable_odd; /* all 0 between uses */
    const uint8_t *next, *end;
    uint64_t *tally;
    const atomic_int *stop;
    const char *reason;
    enum Status status;
    jmp_buf escape;
} Checker;

static _Noreturn void fail(Checker *c, enum Status status, const char *reason) {
    c->status = status;
    c->reason = reason;
    longjmp(c->escape, 1);
}

static inline void require(Checker *c, bool condition, const char *reason) {
    if (!condition) fail(c, REJECTED, reason);
}

static inline void pulse(Checker *c) {
    if (atomic_load_explicit(c->stop, memory_order_relaxed)) fail(c, GAVE_UP, "stopped");
}

static inline void count_event(Checker *c, enum Event event, int depth) { c->tally[depth * EVENTS + event]++; }

/* Changing the node, and changing it back. `*top = x; top += keep` pushes x if `keep` is 1, without a branch. */

/* Runs the statement for each `column` of a row, in increasing order. */
#define FOR_ROW(row, statement)                                           \
    do {                                                                  \
        const int32_t *head = c->heads + (size_t)(row) * HEAD;            \
        List tail = c->has_tails ? list(c->tails, row) : (List){0, 0};    \
        for (int i = 0; i < HEAD; i++) { int column = head[i]; statement; } \
        EACH(item, tail) { int column = *item; statement; }                \
    } while (0)

static inline int count_covered(const Checker *c, int row) {
    int count = 0;
    FOR_ROW(row, count += c->covered[column]);
    return count;
}

/* The columns of a row that are free, or those that are covered. They lie above the top of `lists`. */
static inline List columns_of(Checker *c, int row, const int32_t *is_wanted) {
    int32_t *end = c->lists;
    FOR_ROW(row, *end = column; end += is_wanted[column]);
    return (List){c->lists, end};
}

/* Returns whether the row has a free column. */
static inline bool pack(Checker *c, int row) {
    int any_free = 0;
    FOR_ROW(row, c->covered[column] = c->free[column]; any_free |= c->covered[column]);
    c->state[row] = PACKED;
    c->packed_count++;
    return any_free;
}

/* No other packed row holds a free column of this one, so all of its columns become uncovered. */
static inline void unpack(Checker *c, int row, enum RowState state) {
    FOR_ROW(row, c->covered[column] = 0);
    c->state[row] = state;
    c->packed_count--;
}

static inline void ban(Checker *c, int column) {
    *c->trail = 2 * column + c->covered[column];
    c->trail += c->free[column];
    c->free[column] = c->covered[column] = 0;
}

static inline void undo(Checker *c, const int32_t *mark) {
    while (c->trail != mark) {
        int change = *--c->trail;
        if (change < 0) {
            unpack(c, *--c->packs, LOOSE);
        } else {
            c->free[change >> 1] = 1;
            c->covered[change >> 1] = change & 1;
        }
    }
}

/* Takes a column that has just been banned. Returns the row that this unpacks, or -1. */
static inline int take(Checker *c, int column) {
    List rows = list(c->rows_of, column);
    int unpacked = -1;
    EACH(row, rows) {
        unpacked = c->state[*row] == PACKED ? *row : unpacked;
        c->state[*row] = c->state[*row] == EVEN ? LOOSE : EVEN;
    }
    if (unpacked >= 0) unpack(c, unpacked, EVEN);
    c->taken[c->taken_count++] = column;
    return unpacked;
}

static inline void give_back(Checker *c, int column, int unpacked) {
    List rows = list(c->rows_of, column);
    EACH(row, rows) c->state[*row] = c->state[*row] == EVEN ? LOOSE : EVEN;
    pack(c, unpacked);
    c->taken_count--;
}

/* The loose rows once `column` has been taken, newest first. A row stays on this list when the node packs it. */
static inline List list_loose_rows(Checker *c, List parent, int column) {
    List flipped = list(c->rows_of, column);
    int32_t *begin = c->lists, *end = begin;
    EACH(row, flipped) *end = *row, end += c->state[*row] == LOOSE;
    EACH(row, parent) *end = *row, end += c->state[*row] == LOOSE;
    c->lists = end;
    return (List){begin, end};
}

/* The rules. Pack and Branch return whether the node is closed. */

/* Whether one more packed row would be more than W - |T|. */
static inline bool is_full(const Checker *c) { return c->packed_count >= c->limit - c->taken_count; }

static inline void rule_caps(Checker *c, int column) {
    List caps = list(c->caps_of, column);
    const int price = c->prices[column], in_force = c->caps_in_force, highest_price = c->highest_price;
    for (const int32_t *cap = caps.begin; cap != caps.end && *cap < in_force; cap++) {
        int left = c->left[*cap] -= price;
        if (left >= highest_price) continue;
        List columns = list(c->caps, *cap);
        EACH(q, columns) if (c->free[*q] & (c->prices[*q] > left)) ban(c, *q);
    }
}

static inline void release_caps(Checker *c, int column) {
    List caps = list(c->caps_of, column);
    const int price = c->prices[column], in_force = c->caps_in_force;
    for (const int32_t *cap = caps.begin; cap != caps.end && *cap < in_force; cap++) c->left[*cap] += price;
}

/* The part of `rule_caps` that needs no counters. Where caps abound, a replay would gain next to nothing by the rest. */
static inline void ban_rivals(Checker *c, int column) {
    List *rivals = c->rivals + column;
    if (!rivals->begin) {
        rivals->begin = c->rival_end;
        List caps = list(c->caps_of, column);
        for (const int32_t *cap = caps.begin; cap != caps.end && *cap < c->caps_in_force; cap++) {
            List columns = list(c->caps, *cap);
            if (columns.end - columns.begin > SMALL_CAP) continue;
            EACH(q, columns) if (*q != column && c->prices[*q] > c->budgets[*cap] - c->prices[column]) *c->rival_end++ = *q;
        }
        rivals->end = c->rival_end;
    }
    EACH(q, *rivals) ban(c, *q);
}

static int by_number(const void *a, const void *b) { return *(const int32_t *)a - *(const int32_t *)b; }

/* Whether T is one of the listed logicals. */
static bool is_listed(const Checker *c) {
    const int weight = c->taken_count;
    if (weight != c->limit) return false;
    int32_t word[MAX_WEIGHT];
    qsort(memcpy(word, c->taken, weight * sizeof *word), weight, sizeof *word, by_number);
    for (int low = 0, high = (int)(c->listed.end - c->listed.begin) / weight; low < high;) {
        const int middle = (low + high) / 2;
        const int32_t *other = c->listed.begin + middle * weight;
        int same = 0;
        while (same < weight && other[same] == word[same]) same++;
        if (same == weight) return true;
        if (other[same] < word[same]) low = middle + 1;
        else high = middle;
    }
    return false;
}

static void rule_stabilizer(Checker *c, List loose) {
    require(c, loose.begin == loose.end && c->packed_count == 0, "Stabilizer: a row is odd");
    if (is_listed(c)) return;
    int odd_observables = 0;
    for (int i = 0; i < c->taken_count; i++) {
        List observables = list(c->observables_of, c->taken[i]);
        EACH(observable, observables) odd_observables += (c->observable_odd[*observable] ^= 1) ? 1 : -1;
    }
    require(c, odd_observables == 0, "Stabilizer: T is a logical lighter than `lower`, and in no list");
}

static inline bool rule_pack(Checker *c, int row) {
    require(c, c->state[row] == LOOSE, "Pack: the row is even, or packed already");
    require(c, count_covered(c, row) == 0, "Pack: the row overlaps a packed row");
    if (is_full(c)) return true;
    *c->trail++ = -1;
    *c->packs++ = row;
    return !pack(c, row);
}

/* Many children close here, before their caps and their list are paid for. */
static inline bool pack_new_rows(Checker *c, int column) {
    List rows = list(c->rows_of, column);
    EACH(row, rows) if (c->state[*row] == LOOSE && count_covered(c, *row) == 0 && rule_pack(c, *row)) return true;
    return false;
}

static void close_from_log(Checker *c, List loose);
static void rule_replay(Checker *c, List loose);
static inline bool rule_last_two(Checker *c, int column);

static inline void close_child(Checker *c, List parent, int column, bool replaying) {
    int32_t *mark = c->trail, *lists = c->lists;
    int unpacked = take(c, column);
    if (!replaying || !pack_new_rows(c, column)) {
        const bool counted = !(replaying && c->has_many_caps);
        (counted ? rule_caps : ban_rivals)(c, column);
        (replaying ? rule_replay : close_from_log)(c, list_loose_rows(c, parent, column));
        if (counted) release_caps(c, column);
    }
    undo(c, mark);
    give_back(c, column, unpacked);
    c->lists = lists;
}

static inline bool rule_branch(Checker *c, List loose, int row, bool replaying) {
    require(c, c->state[row] != EVEN, "Branch: the row is even");
    List columns = columns_of(c, row, c->covered);
    c->lists += columns.end - columns.begin;
    EACH(q, columns) {
        pulse(c);
        ban(c, *q); /* the child has it in T and this node bans it next: it is free in neither */
        if (replaying) count_event(c, ON_REPLAYED, c->taken_count + 1);
        if (!replaying || !rule_last_two(c, *q)) close_child(c, loose, *q, replaying);
    }
    c->lists -= columns.end - columns.begin;
    return c->state[row] == PACKED;
}

/* The two shortcuts show that no word with even rows completes T within the limit. They give each column a signature.
 * Each of its bits, read along the columns, is a sum of rows, so the signatures of such a word add up to 0. */

enum { MAX_SIGNED = 20000, HASH_BITS = 15, LIGHT_SUMS = 15, IS_FREE = LIGHT_SUMS };

typedef struct {
    uint64_t of[MAX_SIGNED + 1];                          /* random sums */
    uint16_t first[1 << HASH_BITS], next[MAX_SIGNED + 1]; /* chains of the columns with one hash, numbered from 1 */
} Signatures;

typedef struct {
    int count;
    int32_t items[MAX_SIGNED + 1];
} Numbers;

typedef struct Eraser {
    Signatures plain, cleared; /* the second are 0 on the erased columns */
    Numbers odd_rows, erased, peeled, pivots, stuck;
    uint16_t held[MAX_SIGNED]; /* for each row, its erased columns, and 2 more if it is odd */
    uint16_t load[MAX_SIGNED]; /* the same without the peeled ones */
    union {
        uint16_t light[MAX_SIGNED + 4]; /* for a free column, the light sums that hold it and the bit IS_FREE; else 0 */
        uint64_t light_fours[MAX_SIGNED / 4 + 1];
    };
    uint16_t weight[LIGHT_SUMS + 1];  /* about how many columns have each bit of `light` */
    Numbers with_bit[LIGHT_SUMS + 1]; /* those columns; the count is -1 until they are needed */
} Eraser;

static inline List items_of(const Numbers *all, int from) { return (List){all->items + from, all->items + all->count}; }

static inline uint16_t *chain_of(Signatures *s, uint64_t signature) { return &s->first[signature >> (64 - HASH_BITS)]; }

static void chain_signatures(Signatures *s, int width) {
    memset(s->first, 0, sizeof s->first);
    for (int q = 0; q < width; q++) {
        s->next[q + 1] = *chain_of(s, s->of[q]);
        *chain_of(s, s->of[q]) = (uint16_t)(q + 1);
    }
}

static Eraser *eraser_of(Checker *c) {
    if (c->eraser) return c->eraser;
    Eraser *e = c->eraser = malloc(sizeof *e);
    if (!e) fail(c, GAVE_UP, "out of memory");
    memset(e->plain.of, 0, (c->width + 1) * sizeof *e->plain.of);
    uint64_t state = 0;
    for (int row = 0; row < c->row_count; row++) {
        state = (state ^ state >> 31) * 0x9e3779b97f4a7c15u + 1;
        FOR_ROW(row, e->plain.of[column] ^= state);
    }
    chain_signatures(&e->plain, c->width);
    return e;
}

static inline uint64_t sum_over_taken(const Checker *c, const Signatures *s) {
    uint64_t sum = 0;
    for (int i = 0; i < c->taken_count; i++) sum ^= s->of[c->taken[i]];
    return sum;
}

/* Whether the target is the signature of one of these columns, alone or with that of any free column. */
static inline bool is_sum_of_two(const Checker *c, Signatures *s, uint64_t target, List columns) {
    EACH(column, columns) {
        const uint64_t rest = target ^ s->of[*column];
        if (rest == 0) return true;
        for (int link = *chain_of(s, rest); link; link = s->next[link])
            if (s->of[link - 1] == rest && c->free[link - 1]) return true;
    }
    return false;
}

/* Looks at the rows that a child would make odd, and spares building it. A covered column adds one to |T| and unpacks one
 * row, so the child of a full node is full, and Pack closes it if such a row has nothing covered.
 *
 * The first shortcut is for a child with room for at most two more columns. One of them must lie in such a row. */
static inline bool rule_last_two(Checker *c, int column) {
    List rows = list(c->rows_of, column);
    EACH(row, rows) {
        if (c->state[*row] != EVEN) continue;
        if (c->limit - c->taken_count <= 3 && c->width <= MAX_SIGNED) {
            Signatures *s = &eraser_of(c)->plain;
            List seconds = columns_of(c, *row, is_full(c) ? c->covered : c->free);
            return !is_sum_of_two(c, s, sum_over_taken(c, s) ^ s->of[column], seconds);
        }
        if (!is_full(c) || count_covered(c, *row) == 0) return is_full(c);
    }
    return false;
}

/* The second is erasure. Each packed row needs a covered column, so a completion has at most `slack` columns besides T
 * and the covered ones. Those are called erased, and only sums of rows that hold no erased column are used. Some of
 * them are light, which is to say that they hold few columns. */

static inline void change_loads(const Checker *c, uint16_t *load, List columns, int change) {
    EACH(column, columns) {
        List rows = list(c->rows_of, *column);
        EACH(row, rows) load[*row] += change;
    }
}

static void erase_covered(const Checker *c, Eraser *e, List loose) {
    int32_t *odd = e->odd_rows.items, *erased = e->erased.items;
    memset(e->held, 0, c->row_count * sizeof *e->held);
    EACH(row, loose) if (c->state[*row] == LOOSE) e->held[*odd++ = *row] = 2;
    for (const int32_t *row = c->first_pack; row != c->packs; row++) {
        if (c->state[*row] != PACKED || e->held[*row]) continue; /* a row can be on this stack twice */
        e->held[*odd++ = *row] = 2;
        FOR_ROW(*row, *erased = column; erased += c->covered[column]);
    }
    e->odd_rows.count = (int)(odd - e->odd_rows.items);
    e->erased.count = (int)(erased - e->erased.items);
    change_loads(c, e->held, items_of(&e->erased, 0), 1);
}

/* Gives erased columns a pivot each: an even row whose other erased columns were all peeled before. When all are stuck,
 * one goes without, which is harmless if it is a sum of others. Gives up on a large knot. No choice here is unsound. */
static bool peel(Checker *c, Eraser *e) {
    memcpy(e->load, e->held, c->row_count * sizeof *e->load);
    e->peeled.count = 0;
    for (List waiting = items_of(&e->erased, 0); waiting.begin != waiting.end; waiting = items_of(&e->stuck, 0)) {
        pulse(c);
        const int before = e->peeled.count;
        int peeled = before, stuck = 0;
        EACH(column, waiting) {
            int pivot = -1;
            List rows = list(c->rows_of, *column);
            EACH(row, rows) pivot = e->load[*row] == 1 ? *row : pivot;
            e->peeled.items[peeled] = e->stuck.items[stuck] = *column;
            e->pivots.items[peeled] = pivot;
            peeled += pivot >= 0;
            stuck += pivot < 0;
        }
        const bool is_knot = peeled == before;
        if (is_knot && stuck > 20 + e->erased.count * 2 / 5) return false;
        e->peeled.count = peeled;
        e->stuck.count = stuck;
        if (stuck) change_loads(c, e->load, is_knot ? items_of(&e->stuck, stuck - 1) : items_of(&e->peeled, before), -1);
        e->stuck.count -= is_knot;
    }
    return true;
}

/* Starts each light sum as an odd row, and clears it of erased columns. Returns the sums that meet T oddly. */
static unsigned make_light_sums(Checker *c, Eraser *e) {
    const int width = c->width, fours = width / 4 + 1;
    uint16_t *light = memset(e->light, 0, fours * sizeof *e->light_fours), odd = 0, spoilt = 0;
    for (int bit = 0; bit < LIGHT_SUMS && bit < e->odd_rows.count; bit++) {
        int row = e->odd_rows.items[bit];
        for (int i = bit; i < e->odd_rows.count; i += LIGHT_SUMS)
            if (e->held[e->odd_rows.items[i]] < e->held[row]) row = e->odd_rows.items[i];
        FOR_ROW(row, light[column] ^= 1u << bit);
    }
    for (int step = e->peeled.count - 1; step >= 0; step--) {
        const uint16_t bits = light[e->peeled.items[step]];
        FOR_ROW(e->pivots.items[step], light[column] ^= bits);
    }
    for (int i = 0; i < e->erased.count; i++) spoilt |= light[e->erased.items[i]];
    for (int i = 0; i < c->taken_count; i++) odd ^= light[c->taken[i]];
    for (int q = 0; q <= width; q++) light[q] = ((light[q] & ~spoilt) | 1 << IS_FREE) & -c->free[q];

    for (int bit = 0; bit < 8; bit++) {
        uint64_t counts = 0; /* a byte each, so that one addition counts two bits of four columns */
        for (int i = 0; i < fours; i++) counts += e->light_fours[i] >> bit & 0x0101010101010101;
        for (int high = 0; high <= 8; high += 8)
            e->weight[bit + high] = (counts >> high & 0x00ff00ff00ff00ff) * 0x0001000100010001 >> 48;
    }
    for (int bit = 0; bit <= LIGHT_SUMS; bit++) e->with_bit[bit].count = -1;
    return odd & ~spoilt;
}

/* Of these light sums the one with the fewest columns, or IS_FREE if there is none. */
static inline int lightest_of(const Eraser *e, unsigned bits) {
    int best = IS_FREE, least = INT32_MAX;
    for (int bit = 0; bit < LIGHT_SUMS; bit++) {
        int weight = bits >> bit & 1 ? e->weight[bit] : INT32_MAX;
        best = weight < least ? bit : best;
        least = weight < least ? weight : least;
    }
    return best;
}

/* The columns with one bit of `light`. Most fours have none, and are passed over first. */
static List columns_with(const Checker *c, Eraser *e, int bit) {
    Numbers *columns = &e->with_bit[bit];
    if (columns->count >= 0) return items_of(columns, 0);
    int32_t *end = columns->items, *fours = e->stuck.items, *fours_end = fours;
    for (int i = 0, last = c->width / 4; i <= last; i++)
        *fours_end = 4 * i, fours_end += (e->light_fours[i] & 0x0001000100010001u << bit) != 0;
    for (; fours != fours_end; fours++)
        for (int i = 0, first = *fours; i < 4; i++) *end = first + i, end += e->light[first + i] >> bit & 1;
    columns->count = (int)(end - columns->items);
    return items_of(columns, 0);
}

/* Makes signatures that are 0 on the erased columns. Gaussian elimination clears those that had no pivot. */
static Signatures *clear_signatures(Checker *c, Eraser *e) {
    uint64_t *signature = memcpy(e->cleared.of, e->plain.of, (c->width + 1) * sizeof *signature);
    for (int step = e->peeled.count - 1; step >= 0; step--) {
        const uint64_t bits = signature[e->peeled.items[step]];
        FOR_ROW(e->pivots.items[step], signature[column] ^= bits);
    }
    for (int i = 0; i < e->erased.count; i++) {
        const uint64_t doomed = signature[e->erased.items[i]];
        if (doomed == 0) continue;
        int bit = 0;
        while (!(doomed >> bit & 1)) bit++;
        for (int q = 0, width = c->width; q < width; q++) signature[q] ^= doomed & -(signature[q] >> bit & 1);
    }
    chain_signatures(&e->cleared, c->width);
    return &e->cleared;
}

/* Whether at most three columns may make all sums even. One lies in the odd sum `firsts`, and another in any sum that the
 * first leaves odd. The best is a row of the first that is even and holds no erased column. */
static bool three_may_complete(Checker *c, Eraser *e, List firsts, unsigned odd) {
    Signatures *s = clear_signatures(c, e);
    const uint64_t target = sum_over_taken(c, s);
    EACH(first, firsts) {
        int clear_row = -1;
        List rows = list(c->rows_of, *first);
        EACH(row, rows) clear_row = e->held[*row] == 0 ? *row : clear_row;
        List seconds = clear_row >= 0 ? columns_of(c, clear_row, c->free)
                                      : columns_with(c, e, lightest_of(e, odd ^ e->light[*first]));
        if (target == s->of[*first] || is_sum_of_two(c, s, target ^ s->of[*first], seconds)) return true;
    }
    return false;
}

/* Returns whether the node is closed, and changes nothing in it. */
static bool rule_erasure(Checker *c, List loose, int slack) {
    Eraser *e = eraser_of(c);
    for (erase_covered(c, e, loose); peel(c, e); slack--) {
        const unsigned odd = make_light_sums(c, e);
        const int bit = lightest_of(e, odd);
        /* Later sums are heavier, so a heavy one with far to go is hopeless. */
        if (!odd || 9 * e->weight[bit] * (slack - 3) > 2 * c->width) return false;
        List sum = columns_with(c, e, bit);
        if (slack == 3) return !three_may_complete(c, e, sum, odd);
        /* A completion needs one of the columns of an odd sum, so erasing them all spends one slack. */
        EACH(column, sum) e->erased.items[e->erased.count++] = *column;
        change_loads(c, e->held, sum, 1);
    }
    return false;
}

/* Erasure costs a few passes over the columns, and a subtree triples with each unit of slack. It knows nothing of caps.
 * Where it fails more often than not, it is tried on only one node in 16. */
static inline bool closes_by_erasure(Checker *c, List loose) {
    const int slack = c->limit - c->taken_count - c->packed_count;
    if (c->has_many_caps || slack < (c->width < 3000 ? 3 : c->width < 9000 ? 4 : 5)) return false;
    if (c->width > MAX_SIGNED || c->row_count > MAX_SIGNED || c->credit[slack]++ < 0) return false;
    const bool closed = rule_erasure(c, loose, slack);
    c->credit[slack] = !closed ? c->credit[slack] - 16 : c->credit[slack] < 64 ? c->credit[slack] + 16 : 64;
    return closed;
}

/* An odd row with few covered columns, and their number. No choice can make a replay unsound. */
static inline int choose(const Checker *c, List loose, int *least) {
    int best = -1;
    *least = INT32_MAX;
    for (const int32_t *row = loose.begin; row != loose.end && *least > 1; row++) {
        int count = c->state[*row] == LOOSE ? count_covered(c, *row) : INT32_MAX;
        best = count <= *least ? *row : best;
        *least = count <= *least ? count : *least;
    }
    if (*least <= (is_full(c) ? 4 : 2)) return best; /* a packed row seldom has fewer */
    for (const int32_t *row = c->first_pack; row != c->packs; row++) {
        if (c->state[*row] != PACKED) continue;
        int count = count_covered(c, *row);
        best = count <= *least ? *row : best;
        *least = count <= *least ? count : *least;
    }
    return best;
}

static void rule_replay(Checker *c, List loose) {
    bool closed = loose.begin == loose.end && c->packed_count == 0;
    if (closed) rule_stabilizer(c, loose);
    while (!closed) {
        pulse(c);
        int count, row = choose(c, loose, &count);
        if (count > 0 && closes_by_erasure(c, loose)) return;
        closed = ((count > 0 || c->state[row] == PACKED) && rule_branch(c, loose, row, true)) || rule_pack(c, row);
    }
}

/* Reading records */

static int read_number(Checker *c) {
    for (uint32_t value = 0, shift = 0;; shift += 7) {
        require(c, shift < 28, "a number has more than four bytes");
        require(c, c->next < c->end, "the records end before the node is closed");
        uint32_t byte = *c->next++;
        value |= (byte & 127) << shift;
        if (byte < 128) return (int)value;
    }
}

/* Below a node that erasure has closed, the records are still checked, but no Replay can fail, so none is run. */
static void close_from_log(Checker *c, List loose) {
    const bool parent_is_empty = c->is_empty;
    for (bool closed = false; !closed;) {
        pulse(c);
        int record = read_number(c), row = (record - FIRST_ROW_RECORD) / 2;
        require(c, record < RESERVED || (record > RESERVED && row < c->row_count), "a record names no rule or no row");
        require(c, record != PIECE, "Piece: inside another piece");
        closed = true;
        if (record == STABILIZER) {
            rule_stabilizer(c, loose);
            count_event(c, ON_STABILIZER, c->taken_count);
        } else if (record == REPLAY) {
            require(c, c->allow_replay, "Replay: not allowed with --no-replay");
            if (!c->is_empty) rule_replay(c, loose);
            c->has_replayed = true;
            count_event(c, ON_REPLAY, c->taken_count);
        } else if (record % 2) {
            if (c->has_replayed && !c->is_empty) c->is_empty = closes_by_erasure(c, loose);
            closed = rule_branch(c, loose, row, false);
            count_event(c, closed ? ON_CLOSING_BRANCH : ON_BRANCH, c->taken_count);
        } else {
            closed = rule_pack(c, row);
            count_event(c, closed ? ON_CLOSING_PACK : ON_PACK, c->taken_count);
        }
    }
    c->is_empty = parent_is_empty;
}

/* The entry points */

/* Rebuilds the task's node from its taken, banned and packed lists, and closes it. */
static void run(Checker *c, Table task) {
    if (setjmp(c->escape)) return;
    List taken = list(task, 1), banned = list(task, 2), packed = list(task, 3), loose = {c->lists, c->lists};
    EACH(q, banned) ban(c, *q);
    EACH(q, taken) {
        pulse(c);
        take(c, *q);
        rule_caps(c, *q);
        loose = list_loose_rows(c, loose, *q);
    }
    EACH(row, packed) pack(c, *c->packs++ = *row);
    close_from_log(c, loose);
    require(c, c->next == c->end, "Piece: records follow the one that closes the node");
    c->status = CLOSED;
}

int replay_version(void) { return 2; }

/* Only a newer verify.py passes a seventh vector, the listed logicals. It looks for this function before it does. */
int replay_reads_lists(void) { return 1; }

/* `c_tables` and `c_node` in verify.py lay out the arguments. */
int close_task(Table vectors, Table tails, Table rows_of, Table caps, Table caps_of, Table observables_of, Table task,
               const uint8_t *records, const atomic_int *stop, uint64_t *tally, int32_t *offset, const char **reason) {
    const int32_t *sizes = list(vectors, 0).begin, *last_root = list(vectors, 1).begin;
    const int32_t *caps_in_force = list(vectors, 2).begin, *budgets = list(vectors, 3).begin;
    const int root = list(task, 0).begin[0], length = list(task, 0).begin[1];
    const size_t n = sizes[0], row_count = sizes[1], cap_count = sizes[2], observable_count = sizes[3];
    const size_t levels = sizes[4] + 1, longest_row = sizes[5], most_odd_rows = sizes[6];

    /* A column is on the trail at most once, a node packs at most W rows, and a push writes one entry past the top. */
    int32_t *trail = malloc((n + levels * levels + 1) * sizeof *trail);
    int32_t *packs = malloc(levels * levels * sizeof *packs);
    int32_t *lists = malloc((levels * (most_odd_rows + longest_row) + longest_row + 1) * sizeof *lists);
    int32_t *columns = calloc(2 * (n + 1), sizeof *columns);
    int32_t *left = malloc((cap_count + 1) * sizeof *left);
    int16_t *counters = calloc(row_count + observable_count + 1, sizeof *counters);
    List *rivals = calloc(n + 1, sizeof *rivals);
    int32_t *rival_lists = malloc((cap_count * SMALL_CAP * (SMALL_CAP - 1) + 1) * sizeof *rival_lists);
    Checker c = {
        .heads = list(vectors, 4).begin, .prices = list(vectors, 5).begin, .budgets = budgets, .highest_price = sizes[8],
        .tails = tails, .rows_of = rows_of, .caps = caps, .caps_of = caps_of, .observables_of = observables_of,
        .width = sizes[0], .row_count = sizes[1], .caps_in_force = caps_in_force[root], .limit = sizes[4],
        .has_tails = longest_row > HEAD, .has_many_caps = caps_in_force[0] > FEW_CAPS * sizes[0], .allow_replay = sizes[7],
        .listed = vectors[0] > 7 ? list(vectors, 6) : (List){vectors, vectors},
        .rivals = rivals, .rival_end = rival_lists,
        .left = left, .trail = trail, .packs = packs, .lists = lists, .first_pack = packs,
        .next = records, .end = records + length, .tally = tally, .stop = stop,
        .status = GAVE_UP, .reason = "out of memory",
    };
    if (trail && packs && lists && columns && left && counters && rivals && rival_lists) {
        c.free = columns, c.covered = columns + n + 1;
        c.state = counters, c.observable_odd = counters + row_count;
        for (size_t q = 0; q < n; q++) columns[q] = last_root[q] >= root;
        for (int cap = 0; cap < c.caps_in_force; cap++) left[cap] = budgets[cap];
        run(&c, task);
    }
    free(trail), free(packs), free(lists), free(columns), free(left), free(counters);
    free(rivals), free(rival_lists), free(c.eraser);
    *offset = (int32_t)(c.next - records);
    *reason = c.reason;
    return c.status;
}

/* The Information sets rule. This is `rule_window` of verify.py again, and uses nothing above but `enum Status`.
 * A word is `length` numbers: two planes, then the observables that it flips, then its key. The terms are the words of
 * the window's symbols, and after them its seeds. */

/* A head or a tail is a term added to a shorter pattern. It carries only an outline of its word, and outlines add up as
 * words do. `shown` has 32 bits of each plane, or 64 of the only one, all on sites outside the window. */
typedef struct {
    uint32_t shown[2], bucket; /* the bucket is 0 if the key is */
    int32_t shorter;           /* its index in the same list, or -1 */
    int16_t term, length;
    int16_t place; /* the last of a head, or the first of a tail */
} Pattern;

/* Some tails of one bucket, side by side so that a compiler can weigh them at once. A gap is a tail of great length. */
enum { BLOCK = 4, GAP = INT16_MAX };
typedef struct {
    _Alignas(64) uint32_t shown[2][BLOCK];
    int32_t length[BLOCK], place; /* the place of the first, which is the latest */
} Block;

typedef struct {
    int32_t length, plane_length, key_offset, limit, size;
    const int32_t *earliest, *first_symbol;
    const uint64_t *terms;
    const atomic_int *stop;
    enum Status status;

    Pattern *outlines;      /* of the terms */
    Pattern *heads, *tails; /* all tails, but only the heads that hang from the current path */
    int head_count, tail_count, bucket_bits;
    /* The tails of bucket b fill the blocks from begin[b] to just before begin[b + 1], the latest first. */
    uint32_t *begin, *filled, *tail_in_slot, *promising;
    Block *blocks;
} Window;

static inline int32_t count_bits(uint32_t bits) {
    bits -= bits >> 1 & 0x55555555;
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
    bits = (bits + (bits >> 4)) & 0x0f0f0f0f;
    bits += bits >> 8;
    return (bits + (bits >> 16)) & 63;
}

/* Number i of the word of a pattern. */
static inline uint64_t number_of(const Window *w, const Pattern *list, const Pattern *pattern, int i) {
    uint64_t number = w->terms[pattern->term * w->length + i];
    for (int next = pattern->shorter; next >= 0; next = list[next].shorter) number ^= w->terms[list[next].term * w->length + i];
    return number;
}

static inline uint64_t number_of_sum(const Window *w, const Pattern *head, const Pattern *tail, int i) {
    return number_of(w, w->heads, head, i) ^ number_of(w, w->tails, tail, i);
}

static bool is_light_logical(const Window *w, const Pattern *head, const Pattern *tail) {
    uint64_t flipped = 0, key = 0;
    int weight = 0;
    for (int i = 0; i < w->plane_length; i++) {
        const uint64_t touched = number_of_sum(w, head, tail, i) | number_of_sum(w, head, tail, w->plane_length + i);
        weight += count_bits((uint32_t)touched) + count_bits(touched >> 32);
    }
    if (weight > w->limit) return false;
    for (int i = 2 * w->plane_length; i < w->key_offset; i++) flipped |= number_of_sum(w, head, tail, i);
    for (int i = w->key_offset; i < w->length; i++) key |= number_of_sum(w, head, tail, i);
    return flipped && !key;
}

/* Meets a head with the later tails of its bucket. The last block may hold a few others too. */
static inline void match_head(Window *w, const Pattern *head) {
    const int32_t room = w->limit - head->length;
    for (size_t b = w->begin[head->bucket]; b < w->begin[head->bucket + 1] && w->blocks[b].place > head->place; b++) {
        const Block *block = w->blocks + b;
        union { int32_t of[BLOCK]; uint64_t pairs[BLOCK / 2]; } left; /* of the room, at most */
#pragma GCC unroll 1 /* or GCC would not vectorise it */
        for (int i = 0; i < BLOCK; i++) {
            const uint32_t shown = (head->shown[0] ^ block->shown[0][i]) | (head->shown[1] ^ block->shown[1][i]);
            left.of[i] = room - block->length[i] - count_bits(shown);
        }
        if (!(~(left.pairs[0] & left.pairs[1]) & 0x8000000080000000u)) continue; /* all are negative */
        for (int i = 0; i < BLOCK; i++)
            if (left.of[i] >= 0 && is_light_logical(w, head, w->tails + w->tail_in_slot[b * BLOCK + i])) w->status = REJECTED;
    }
}

/* The heads from this index on. The first loop has no branch, so that its misses of the cache overlap. */
static void match_heads(Window *w, int from) {
    uint32_t *end = w->promising;
    for (int i = from; i < w->head_count; i++)
        *end = i, end += w->blocks[w->begin[w->heads[i].bucket]].place > w->heads[i].place;
    for (const uint32_t *head = w->promising; head != end && !atomic_load(w->stop); head++)
        match_head(w, w->heads + *head);
    if (atomic_load(w->stop)) w->status = GAVE_UP;
}

/* Appends a pattern with each symbol of a place, and returns the new length of the list. */
static inline int append_place(const Window *w, Pattern *list, int count, int shorter, int place, int noted_place) {
    const Pattern base = list[shorter];
    for (int symbol = w->first_symbol[place]; symbol < w->first_symbol[place + 1]; symbol++) {
        const Pattern *term = w->outlines + symbol;
        list[count++] = (Pattern){
            .shown = {base.shown[0] ^ term->shown[0], base.shown[1] ^ term->shown[1]}, .bucket = base.bucket ^ term->bucket,
            .shorter = shorter, .term = (int16_t)symbol, .length = base.length + 1, .place = (int16_t)noted_place,
        };
    }
    return count;
}

/* Lists the tails that go on from this one with a symbol at `place`, and with more of the ranks below `end`. */
static void list_tails(Window *w, int shorter, int rank, int end, int first, int place) {
    const int from = w->tail_count, to = append_place(w, w->tails, from, shorter, place, first);
    w->tail_count = to;
    for (int tail = from; tail < to && rank + 1 < end; tail++)
        for (int next = w->size - 1; next > place && next >= w->earliest[rank + 1]; next--)
            list_tails(w, tail, rank + 1, end, first, next);
}

/* A counting sort, in which each bucket is rounded up to whole blocks. */
static void sort_tails(Window *w) {
    for (int i = 0; i < w->tail_count; i++) w->begin[w->tails[i].bucket + 1]++;
    for (int b = 0; b < 1 << w->bucket_bits; b++) w->begin[b + 1] = w->begin[b] + (w->begin[b + 1] + BLOCK - 1) / BLOCK;
    w->blocks[w->begin[1 << w->bucket_bits]].place = 0; /* what an empty last bucket reads */
    for (int i = 0; i < w->tail_count; i++) {
        const Pattern *tail = w->tails + i;
        const uint32_t slot = BLOCK * w->begin[tail->bucket] + w->filled[tail->bucket]++, lane = slot % BLOCK;
        Block *block = w->blocks + slot / BLOCK;
        if (lane == 0) *block = (Block){.length = {GAP, GAP, GAP, GAP}, .place = tail->place};
        block->shown[0][lane] = tail->shown[0], block->shown[1][lane] = tail->shown[1];
        block->length[lane] = tail->length, w->tail_in_slot[slot] = i;
    }
}

/* Matches the heads that go on from this one with symbols of the ranks from `rank` to below `end`. */
static void try_heads(Window *w, int shorter, int rank, int end, int share, int shares) {
    const int from = w->head_count;
    for (int place = w->size - 1; place > w->heads[shorter].place && place >= w->earliest[rank]; place--)
        if (shares == 1 || place % shares == share)
            w->head_count = append_place(w, w->heads, w->head_count, shorter, place, place);
    match_heads(w, from);
    for (int head = from; head < w->head_count && rank + 1 < end && w->status == CLOSED; head++)
        try_heads(w, head, rank + 1, end, 0, 1);
    w->head_count = from;
}

static inline uint32_t bit_of(const Window *w, int term, int bit) {
    return w->terms[term * w->length + bit / 64] >> bit % 64 & 1;
}

/* Shows sites that two places touch. Those are outside, since a site of the window is touched only by its own place. */
static void outline_terms(Window *w, int term_count, int tail_count, int planes) {
    const int sites = 64 * w->plane_length;
    for (int term = 0; term < term_count; term++) w->outlines[term] = (Pattern){.shorter = -1, .term = term, .place = -1};
    for (int site = 0, shown = 0; site < sites && shown < 64; site++) {
        int places = 0;
        for (const int32_t *first = w->first_symbol; first < w->first_symbol + w->size; first++)
            places += first[0] < first[1] && (bit_of(w, first[0], site) || bit_of(w, first[0], sites + site));
        for (int plane = 0; plane < planes && places >= 2; plane++, shown++)
            for (int term = 0; term < term_count; term++)
                w->outlines[term].shown[shown % 2] |= bit_of(w, term, plane * sites + site) << shown / 2;
    }
    /* Each bit that some key has doubles the buckets, until they hold about a block each. Later bits are mixed in. */
    for (int bit = 64 * w->key_offset; bit < 64 * w->length; bit++) {
        const uint32_t buckets = 1 << w->bucket_bits, has_room = BLOCK * (int)buckets < tail_count;
        const uint32_t image = has_room ? buckets : (bit * 0x9e3779b97f4a7c15u >> 32) % buckets;
        uint32_t is_used = 0;
        for (int term = 0; term < term_count; term++)
            if (bit_of(w, term, bit)) w->outlines[term].bucket ^= image, is_used = 1;
        w->bucket_bits += has_room & is_used;
    }
}

/* `close_in_c` of `WindowWorkload` in verify.py lays out the arguments. The first seed is zero. */
int close_window(const int32_t *sizes, const int32_t *earliest, const int32_t *first_symbol, const uint64_t *terms,
                 int share, int shares, const atomic_int *stop) {
    const int head = sizes[5], tail = sizes[6], seed_count = sizes[7], tail_count = sizes[8];
    Window w = {
        .length = sizes[0], .plane_length = sizes[1], .key_offset = sizes[2], .limit = sizes[3], .size = sizes[4],
        .earliest = earliest, .first_symbol = first_symbol, .terms = terms, .stop = stop, .status = GAVE_UP,
    };
    const int symbol_count = first_symbol[w.size];
    const size_t most_buckets = tail_count / 2 + 1, most_blocks = tail_count / BLOCK + most_buckets + 1;
    w.outlines = malloc((symbol_count + seed_count) * sizeof *w.outlines);
    w.heads = malloc((head * symbol_count + 1) * sizeof *w.heads);
    w.tails = malloc(tail_count * sizeof *w.tails);
    w.blocks = aligned_alloc(sizeof *w.blocks, most_blocks * sizeof *w.blocks);
    w.begin = calloc(2 * most_buckets + BLOCK * most_blocks + symbol_count + 2, sizeof *w.begin);
    if (w.outlines && w.heads && w.tails && w.blocks && w.begin) {
        w.status = CLOSED;
        w.filled = w.begin + most_buckets + 1, w.tail_in_slot = w.filled + most_buckets;
        w.promising = w.tail_in_slot + BLOCK * most_blocks;
        outline_terms(&w, symbol_count + seed_count, tail_count, 1 + sizes[9]);
        w.tails[w.tail_count++] = w.outlines[symbol_count];
        w.tails[0].place = (int16_t)w.size;
        for (int first = w.size - 1; tail > 0 && first >= earliest[head]; first--)
            list_tails(&w, 0, head, head + tail, first, first);
        sort_tails(&w);
        for (int seed = 0; seed < seed_count && w.status == CLOSED; seed++) {
            w.heads[0] = w.outlines[symbol_count + seed];
            w.head_count = 1;
            match_heads(&w, 0);
            if (head > 0) try_heads(&w, 0, 0, head, share, shares);
        }
    }
    free(w.outlines), free(w.heads), free(w.tails), free(w.blocks), free(w.begin);
    return w.status;
}
