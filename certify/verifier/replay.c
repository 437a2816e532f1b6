/* Closes one task of a search log: a node, and the records of its piece. This is `Node` and `Reader` of
 * rules/search.py again, rule for rule and choice for choice, with one shortcut more: erasure. Build it with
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
enum { HEAD = 12, MAX_WEIGHT = 255, UNCAPPED_LEVELS = 1 };

/* List i of a table t runs from t[t[i]] to just before t[t[i + 1]]. */
typedef const int32_t *Table;
typedef struct {
    const int32_t *begin, *end;
} List;

static inline List list(Table table, int index) { return (List){table + table[index], table + table[index + 1]}; }

#define EACH(item, items) for (const int32_t *item = (items).begin; item != (items).end; item++)

typedef struct Eraser Eraser;

typedef struct {
    /* The search. A row is a head of fixed length, so that loops over it unroll, and a tail that is usually empty.
     * Short heads are filled up with the column n, which is never free. */
    const int32_t *heads, *prices;
    Table tails, rows_of, caps, caps_of, observables_of;
    int width, row_count, caps_in_force, limit, highest_price;
    bool has_tails, allow_replay;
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

    Eraser *eraser;
    int least_slack_to_erase;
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

/* A full node and its descendants pack no more rows, and take only covered columns. They need no other ban. */
static inline void rule_caps(Checker *c, int column) {
    List caps = list(c->caps_of, column);
    const int price = c->prices[column], in_force = c->caps_in_force, highest_price = c->highest_price;
    const int32_t *matters = is_full(c) ? c->covered : c->free;
    for (const int32_t *cap = caps.begin; cap != caps.end && *cap < in_force; cap++) {
        int left = c->left[*cap] -= price;
        if (left >= highest_price) continue;
        List columns = list(c->caps, *cap);
        EACH(q, columns) if (matters[*q] & (c->prices[*q] > left)) ban(c, *q);
    }
}

static inline void release_caps(Checker *c, int column) {
    List caps = list(c->caps_of, column);
    const int price = c->prices[column], in_force = c->caps_in_force;
    for (const int32_t *cap = caps.begin; cap != caps.end && *cap < in_force; cap++) c->left[*cap] += price;
}

/* Whether T is one of the listed logicals. */
static bool is_listed(const Checker *c) {
    const int weight = c->taken_count;
    if (weight != c->limit) return false;
    int32_t word[MAX_WEIGHT];
    for (int i = 0; i < weight; i++) {
        int place = i;
        for (; place > 0 && word[place - 1] > c->taken[i]; place--) word[place] = word[place - 1];
        word[place] = c->taken[i];
    }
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

/* A covered column adds one to |T| and unpacks one row, so the child of a full node is full. If the column makes a row
 * odd that has nothing covered, Pack closes that child. Half of all nodes end so, and need not be built. */
static inline bool child_closes_at_once(const Checker *c, int column) {
    List rows = list(c->rows_of, column);
    EACH(row, rows) if (c->state[*row] == EVEN && count_covered(c, *row) == 0) return true;
    return false;
}

/* Many other children close here, before their caps and their list are paid for. */
static inline bool pack_new_rows(Checker *c, int column) {
    List rows = list(c->rows_of, column);
    EACH(row, rows) if (c->state[*row] == LOOSE && count_covered(c, *row) == 0 && rule_pack(c, *row)) return true;
    return false;
}

static void close_from_log(Checker *c, List loose);
static void rule_replay(Checker *c, List loose);

static inline void close_child(Checker *c, List parent, int column, bool replaying) {
    int32_t *mark = c->trail, *lists = c->lists;
    int unpacked = take(c, column);
    if (!replaying || !pack_new_rows(c, column)) {
        /* Just above the leaves, a replay would spend more on caps than they save. */
        bool capped = !replaying || c->limit - c->taken_count > UNCAPPED_LEVELS;
        if (capped) rule_caps(c, column);
        (replaying ? rule_replay : close_from_log)(c, list_loose_rows(c, parent, column));
        if (capped) release_caps(c, column);
    }
    undo(c, mark);
    give_back(c, column, unpacked);
    c->lists = lists;
}

static inline bool rule_branch(Checker *c, List loose, int row, bool replaying) {
    require(c, c->state[row] != EVEN, "Branch: the row is even");
    int32_t *begin = c->lists, *end = begin;
    FOR_ROW(row, *end = column; end += c->covered[column]);
    c->lists = end;
    for (const int32_t *q = begin; q != end; q++) {
        pulse(c);
        ban(c, *q); /* the child has it in T and this node bans it next: it is free in neither */
        if (replaying) count_event(c, ON_REPLAYED, c->taken_count + 1);
        if (!replaying || !is_full(c) || !child_closes_at_once(c, *q)) close_child(c, loose, *q, replaying);
    }
    c->lists = begin;
    return c->state[row] == PACKED;
}

/* Erasure closes a node without a search. Each packed row needs a covered column, so a word that completes T within the
 * limit has at most `slack` columns besides T and the covered ones. Those are called erased.
 *
 * Each column gets a signature. Each of its 64 bits, read along the columns, is a sum of rows, so the signatures of a
 * logical add up to 0. The sums are chosen to be 0 on the erased columns. If no `slack` free columns then add up to the
 * same as T, the node holds no logical. The low bits are light sums, which keep that question short. The other
 * bits are random sums. */

enum { MAX_ERASABLE = 20000, LIGHT_BITS = 16, HASH_BITS = 14, MOST_SOUGHT = 3, ELIMINATION_STEPS = 10000 };

typedef struct {
    int count;
    int32_t items[MAX_ERASABLE + 1];
} Numbers;

typedef struct {
    int count;
    uint64_t items[MAX_ERASABLE + 1];
} Signatures;

struct Eraser {
    uint64_t random[MAX_ERASABLE + 1], signature[MAX_ERASABLE + 1]; /* for each column */
    Numbers odd_rows, erased, peeled, pivots, stuck;
    uint16_t load[MAX_ERASABLE]; /* for each row, its erased columns that are not peeled */

    Signatures visible;              /* those of the free columns, but for 0 */
    Signatures with_bit[LIGHT_BITS]; /* the visible ones that have a light bit; the count is -1 until they are needed */
    uint16_t light_part[MAX_ERASABLE + 1], weight[LIGHT_BITS];
    uint16_t first[1 << HASH_BITS], next[MAX_ERASABLE + 1]; /* chains of 1 + a place in `visible`; empty between uses */
};

/* Adds the row to the sums of these bits. */
static inline void add_row(const Checker *c, uint64_t *signature, int row, uint64_t bits) {
    FOR_ROW(row, signature[column] ^= bits);
}

static Eraser *new_eraser(Checker *c) {
    Eraser *e = malloc(sizeof *e);
    if (!e) fail(c, GAVE_UP, "out of memory");
    memset(e->first, 0, sizeof e->first);
    memset(e->random, 0, (c->width + 1) * sizeof *e->random);
    uint64_t state = 0;
    for (int row = 0; row < c->row_count; row++) {
        state = (state ^ state >> 31) * 0x9e3779b97f4a7c15u + 1;
        add_row(c, e->random, row, state >> LIGHT_BITS << LIGHT_BITS);
    }
    return e;
}

static void erase_covered(const Checker *c, Eraser *e, List loose) {
    int32_t *odd = e->odd_rows.items, *erased = e->erased.items;
    EACH(row, loose) *odd = *row, odd += c->state[*row] == LOOSE;
    memset(e->load, 0, c->row_count * sizeof *e->load);
    for (const int32_t *row = c->first_pack; row != c->packs; row++) {
        if (c->state[*row] != PACKED || e->load[*row]++) continue; /* a row can be on this stack twice */
        *odd++ = *row;
        FOR_ROW(*row, *erased = column; erased += c->covered[column]);
    }
    e->odd_rows.count = (int)(odd - e->odd_rows.items);
    e->erased.count = (int)(erased - e->erased.items);
}

static inline void change_loads(const Checker *c, Eraser *e, const Numbers *columns, int from, int change) {
    for (int i = from; i < columns->count; i++) {
        List rows = list(c->rows_of, columns->items[i]);
        EACH(row, rows) e->load[*row] += change;
    }
}

/* Gives erased columns a pivot each: an even row whose other erased columns were all peeled before. The rest are stuck.
 * Also picks odd rows with few erased columns, to start the light sums. No choice here can make erasure unsound. */
static void peel(Checker *c, Eraser *e, int32_t light_rows[LIGHT_BITS]) {
    memset(e->load, 0, c->row_count * sizeof *e->load);
    change_loads(c, e, &e->erased, 0, 1);
    for (int i = 0; i < e->odd_rows.count; i++) {
        int32_t row = e->odd_rows.items[i], *light = &light_rows[i % LIGHT_BITS];
        e->load[row] += 2; /* so that it is no pivot */
        *light = i < LIGHT_BITS || e->load[row] < e->load[*light] ? row : *light;
    }
    e->peeled.count = 0;
    for (const Numbers *waiting = &e->erased;; waiting = &e->stuck) {
        pulse(c);
        const int before = e->peeled.count, count = waiting->count;
        int peeled = before, stuck = 0;
        for (int i = 0; i < count; i++) {
            int column = waiting->items[i], pivot = -1;
            List rows = list(c->rows_of, column);
            EACH(row, rows) pivot = e->load[*row] == 1 ? *row : pivot;
            e->peeled.items[peeled] = e->stuck.items[stuck] = column;
            e->pivots.items[peeled] = pivot;
            peeled += pivot >= 0;
            stuck += pivot < 0;
        }
        e->peeled.count = peeled;
        e->stuck.count = stuck;
        if (stuck == 0 || peeled == before) return;
        change_loads(c, e, &e->peeled, before, -1);
    }
}

/* One step of Gaussian elimination, which sends `doomed` to 0. It spends a random bit, if it can. */
static void eliminate(uint64_t *signature, int width, uint64_t doomed) {
    int bit = doomed >> LIGHT_BITS ? LIGHT_BITS : 0;
    while (!(doomed >> bit & 1)) bit++;
    for (int q = 0; q < width; q++) signature[q] ^= doomed & -(signature[q] >> bit & 1);
}

/* Makes signatures that are 0 on the erased columns, unless that would take too long. */
static bool make_signatures(Checker *c, Eraser *e) {
    int32_t light_rows[LIGHT_BITS];
    peel(c, e, light_rows);
    if (e->stuck.count * c->width > ELIMINATION_STEPS) return false;
    uint64_t *signature = memcpy(e->signature, e->random, (c->width + 1) * sizeof *signature);
    for (int i = 0; i < LIGHT_BITS && i < e->odd_rows.count; i++) add_row(c, signature, light_rows[i], 1u << i);
    for (int i = e->peeled.count - 1; i >= 0; i--) add_row(c, signature, e->pivots.items[i], signature[e->peeled.items[i]]);
    /* Only a stuck column can be left, but this loop does not rely on that. */
    for (int i = 0; i < e->erased.count; i++)
        if (signature[e->erased.items[i]]) eliminate(signature, c->width, signature[e->erased.items[i]]);
    return true;
}

static void list_visible(const Checker *c, Eraser *e) {
    int count = 0;
    for (int q = 0, width = c->width; q < width; q++) {
        e->light_part[count] = (uint16_t)(e->visible.items[count] = e->signature[q]);
        count += c->free[q] & (e->signature[q] != 0);
    }
    e->visible.count = count;
    for (int bit = 0; bit < LIGHT_BITS; bit++) {
        uint16_t weight = 0, mask = (uint16_t)(1 << bit);
        for (int i = 0; i < count; i++) weight += (uint16_t)(e->light_part[i] & mask) != 0;
        e->weight[bit] = weight;
        e->with_bit[bit].count = -1;
    }
}

/* The light bit of the target that the fewest visible columns have, or -1. */
static inline int lightest_bit(const Eraser *e, uint64_t target) {
    int best = -1, least = INT32_MAX;
    for (int bit = 0; bit < LIGHT_BITS; bit++) {
        int weight = target >> bit & 1 ? e->weight[bit] : INT32_MAX;
        best = weight < least ? bit : best;
        least = weight < least ? weight : least;
    }
    return best;
}

/* A sum that gives the target has one of these as a term. */
static inline const Signatures *possible_terms(Eraser *e, uint64_t target) {
    const int bit = lightest_bit(e, target);
    if (bit < 0) return &e->visible;
    Signatures *terms = &e->with_bit[bit];
    if (terms->count >= 0) return terms;
    int count = 0;
    for (int i = 0; i < e->visible.count; i++) {
        terms->items[count] = e->visible.items[i];
        count += e->visible.items[i] >> bit & 1;
    }
    terms->count = count;
    return terms;
}

static inline uint16_t *chain_of(Eraser *e, uint64_t signature) { return &e->first[signature >> (64 - HASH_BITS)]; }

static inline bool is_visible_or_zero(Eraser *e, uint64_t signature) {
    for (int link = *chain_of(e, signature); link; link = e->next[link])
        if (e->visible.items[link - 1] == signature) return true;
    return signature == 0;
}

/* Whether the target is a sum of at most `most` visible signatures, where `most` is 2 or more. */
static bool is_sum(Checker *c, Eraser *e, uint64_t target, int most) {
    pulse(c);
    const Signatures *terms = possible_terms(e, target);
    for (int i = 0, count = terms->count; i < count; i++) {
        uint64_t rest = target ^ terms->items[i];
        if (most == 2 ? is_visible_or_zero(e, rest) : is_sum(c, e, rest, most - 1)) return true;
    }
    return target == 0;
}

static bool is_short_sum(Checker *c, Eraser *e, uint64_t target, int most) {
    for (int link = 1; link <= e->visible.count; link++) {
        uint16_t *chain = chain_of(e, e->visible.items[link - 1]);
        e->next[link] = *chain;
        *chain = (uint16_t)link;
    }
    const bool found = is_sum(c, e, target, most);
    for (int i = 0; i < e->visible.count; i++) *chain_of(e, e->visible.items[i]) = 0;
    return found;
}

/* Returns whether the node is closed, and changes nothing in it. */
static bool rule_erasure(Checker *c, List loose, int slack) {
    Eraser *e = c->eraser = c->eraser ? c->eraser : new_eraser(c);
    erase_covered(c, e, loose);
    for (; make_signatures(c, e); slack--) {
        uint64_t target = 0;
        for (int i = 0; i < c->taken_count; i++) target ^= e->signature[c->taken[i]];
        list_visible(c, e);
        if (slack <= MOST_SOUGHT) return !is_short_sum(c, e, target, slack);
        /* A logical needs one of the columns that share a bit with the target, so erasing them all spends one slack. */
        const int bit = lightest_bit(e, target);
        if (bit < 0) return false;
        int count = e->erased.count;
        for (int q = 0, width = c->width; q < width; q++) {
            e->erased.items[count] = q;
            count += c->free[q] & e->signature[q] >> bit;
        }
        e->erased.count = count;
    }
    return false;
}

/* Where erasure fails more often than not, it is tried on only one node in 16. */
static inline bool closes_by_erasure(Checker *c, List loose) {
    const int slack = c->limit - c->taken_count - c->packed_count;
    if (slack < c->least_slack_to_erase || c->credit[slack]++ < 0) return false;
    const bool closed = rule_erasure(c, loose, slack);
    c->credit[slack] = !closed ? c->credit[slack] - 16 : c->credit[slack] < 64 ? c->credit[slack] + 16 : 64;
    return closed;
}

/* Erasure costs a few passes over the columns, and a subtree triples with each unit of slack. */
static int least_slack_to_erase(int width, int row_count) {
    if (width > MAX_ERASABLE || row_count > MAX_ERASABLE) return INT32_MAX;
    return width < 1000 ? 2 : width < 3000 ? 3 : width < 9000 ? 4 : 5;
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
    const int32_t *budgets = list(vectors, 3).begin;
    const int root = list(task, 0).begin[0], length = list(task, 0).begin[1];
    const size_t n = sizes[0], row_count = sizes[1], cap_count = sizes[2], observable_count = sizes[3];
    const size_t levels = sizes[4] + 1, longest_row = sizes[5], most_odd_rows = sizes[6];

    /* A column is on the trail at most once, a node packs at most W rows, and a push writes one entry past the top. */
    int32_t *trail = malloc((n + levels * levels + 1) * sizeof *trail);
    int32_t *packs = malloc(levels * levels * sizeof *packs);
    int32_t *lists = malloc((levels * (most_odd_rows + longest_row) + 1) * sizeof *lists);
    int32_t *columns = calloc(2 * (n + 1), sizeof *columns);
    int32_t *left = malloc((cap_count + 1) * sizeof *left);
    int16_t *counters = calloc(row_count + observable_count + 1, sizeof *counters);
    Checker c = {
        .heads = list(vectors, 4).begin, .prices = list(vectors, 5).begin, .highest_price = sizes[8],
        .tails = tails, .rows_of = rows_of, .caps = caps, .caps_of = caps_of, .observables_of = observables_of,
        .width = sizes[0], .row_count = sizes[1], .caps_in_force = list(vectors, 2).begin[root], .limit = sizes[4],
        .has_tails = longest_row > HEAD, .allow_replay = sizes[7],
        .listed = vectors[0] > 7 ? list(vectors, 6) : (List){vectors, vectors},
        .least_slack_to_erase = least_slack_to_erase(sizes[0], sizes[1]),
        .left = left, .trail = trail, .packs = packs, .lists = lists, .first_pack = packs,
        .next = records, .end = records + length, .tally = tally, .stop = stop,
        .status = GAVE_UP, .reason = "out of memory",
    };
    if (trail && packs && lists && columns && left && counters) {
        c.free = columns, c.covered = columns + n + 1;
        c.state = counters, c.observable_odd = counters + row_count;
        for (size_t q = 0; q < n; q++) columns[q] = last_root[q] >= root;
        for (int cap = 0; cap < c.caps_in_force; cap++) left[cap] = budgets[cap];
        run(&c, task);
    }
    free(trail), free(packs), free(lists), free(columns), free(left), free(counters), free(c.eraser);
    *offset = (int32_t)(c.next - records);
    *reason = c.reason;
    return c.status;
}

/* The Information sets rule. This is `rule_window` of verify.py again, and uses nothing above but `enum Status`.
 * A word is `length` numbers: two planes, then the observables that it flips, then its key. The terms are the words of
 * the window's symbols, and after them its seeds. */

/* A head or a tail is a term added to a shorter pattern. It carries only an outline of its word, in which each plane and
 * the key are folded into one number; if no site has a second symbol, the first is folded into two. Outlines add up as
 * words do, and folding adds no weight. */
typedef struct {
    uint64_t planes[2], key;
    int32_t shorter; /* its index in the same list, or -1 */
    int16_t term;
    int16_t place; /* the last of a head, or the first of a tail */
} Pattern;

typedef struct {
    int32_t length, plane_length, key_offset, limit, size;
    bool uses_second_plane;
    const int32_t *earliest, *first_symbol;
    const uint64_t *terms;
    const atomic_int *stop;
    enum Status status;

    Pattern *outlines;      /* of the terms */
    Pattern *heads, *tails; /* all tails, but only the heads that hang from the current path */
    int head_count, tail_count;
    /* The tails of bucket b run from sorted[begin[b]] to just before sorted[begin[b + 1]], the latest first. */
    int bucket_bits;
    uint32_t *begin;
    Pattern *sorted;
} Window;

static inline size_t bucket_of(const Window *w, uint64_t key) { return key * 0x9e3779b97f4a7c15u >> (64 - w->bucket_bits); }

static inline int count_bits(uint64_t bits) {
    bits -= bits >> 1 & 0x5555555555555555;
    bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
    bits = (bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f;
    return (int)(bits * 0x0101010101010101 >> 56);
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
    for (int i = 0; i < w->plane_length; i++)
        weight += count_bits(number_of_sum(w, head, tail, i) | number_of_sum(w, head, tail, w->plane_length + i));
    if (weight > w->limit) return false;
    for (int i = 2 * w->plane_length; i < w->key_offset; i++) flipped |= number_of_sum(w, head, tail, i);
    for (int i = w->key_offset; i < w->length; i++) key |= number_of_sum(w, head, tail, i);
    return flipped && !key;
}

/* Meets the heads from this index on with the later tails of their buckets. */
static void match_heads(Window *w, int from) {
    for (const Pattern *head = w->heads + from; head < w->heads + w->head_count; head++) {
        if (atomic_load_explicit(w->stop, memory_order_relaxed)) w->status = GAVE_UP;
        if (w->status != CLOSED) return;
        const uint32_t *begin = w->begin + bucket_of(w, head->key);
        const Pattern *end = w->sorted + begin[1];
        for (const Pattern *tail = w->sorted + begin[0]; tail < end && tail->place > head->place; tail++) {
            const uint64_t a = head->planes[0] ^ tail->planes[0], b = head->planes[1] ^ tail->planes[1];
            const int least_weight = w->uses_second_plane ? count_bits(a | b) : count_bits(a) + count_bits(b);
            if (least_weight <= w->limit && head->key == tail->key && is_light_logical(w, head, tail)) w->status = REJECTED;
        }
    }
}

/* Appends a pattern with each symbol of a place, and returns the new length of the list. */
static inline int append_place(const Window *w, Pattern *list, int count, int shorter, int place, int noted_place) {
    const Pattern base = list[shorter];
    for (int symbol = w->first_symbol[place]; symbol < w->first_symbol[place + 1]; symbol++) {
        const Pattern *term = w->outlines + symbol;
        list[count++] = (Pattern){
            .planes = {base.planes[0] ^ term->planes[0], base.planes[1] ^ term->planes[1]}, .key = base.key ^ term->key,
            .shorter = shorter, .term = (int16_t)symbol, .place = (int16_t)noted_place,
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

/* A counting sort. Bucket b is counted in begin[b + 2]. Adding up puts its start in begin[b + 1], and storing its tails
 * moves that on to its end. */
static void sort_tails(Window *w) {
    for (int i = 0; i < w->tail_count; i++) w->begin[bucket_of(w, w->tails[i].key) + 2]++;
    for (int bucket = 0; bucket < 1 << w->bucket_bits; bucket++) w->begin[bucket + 2] += w->begin[bucket + 1];
    for (int i = 0; i < w->tail_count; i++) w->sorted[w->begin[bucket_of(w, w->tails[i].key) + 1]++] = w->tails[i];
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

static Pattern outline_of(const Window *w, int term) {
    const uint64_t *word = w->terms + term * w->length;
    Pattern outline = {.shorter = -1, .term = (int16_t)term, .place = -1};
    for (int i = 0; i < 2 * w->plane_length; i++) outline.planes[w->uses_second_plane ? i / w->plane_length : i % 2] ^= word[i];
    for (int i = w->key_offset; i < w->length; i++) outline.key ^= word[i];
    return outline;
}

/* `close_in_c` of `WindowWorkload` in verify.py lays out the arguments. The first seed is zero. */
int close_window(const int32_t *sizes, const int32_t *earliest, const int32_t *first_symbol, const uint64_t *terms,
                 int share, int shares, const atomic_int *stop) {
    const int head = sizes[5], tail = sizes[6], seed_count = sizes[7], tail_count = sizes[8];
    Window w = {
        .length = sizes[0], .plane_length = sizes[1], .key_offset = sizes[2], .limit = sizes[3], .size = sizes[4],
        .uses_second_plane = sizes[9], .earliest = earliest, .first_symbol = first_symbol, .terms = terms, .stop = stop,
        .status = GAVE_UP, .bucket_bits = 1,
    };
    const int symbol_count = first_symbol[w.size];
    /* More buckets than keys would only be spread over more memory. */
    uint64_t key_bits = 0;
    for (int symbol = 0; symbol < symbol_count; symbol++) key_bits |= outline_of(&w, symbol).key;
    while (1 << w.bucket_bits < tail_count && w.bucket_bits <= count_bits(key_bits)) w.bucket_bits++;
    w.outlines = malloc((symbol_count + 1) * sizeof *w.outlines);
    w.heads = malloc((head * symbol_count + 1) * sizeof *w.heads);
    w.tails = malloc(tail_count * sizeof *w.tails);
    w.sorted = malloc(tail_count * sizeof *w.sorted);
    w.begin = calloc(((size_t)1 << w.bucket_bits) + 2, sizeof *w.begin);
    if (w.outlines && w.heads && w.tails && w.sorted && w.begin) {
        w.status = CLOSED;
        for (int symbol = 0; symbol < symbol_count; symbol++) w.outlines[symbol] = outline_of(&w, symbol);
        w.tails[w.tail_count++] = outline_of(&w, symbol_count);
        w.tails[0].place = (int16_t)w.size;
        for (int first = w.size - 1; tail > 0 && first >= earliest[head]; first--)
            list_tails(&w, 0, head, head + tail, first, first);
        sort_tails(&w);
        for (int seed = 0; seed < seed_count && w.status == CLOSED; seed++) {
            w.heads[0] = outline_of(&w, symbol_count + seed);
            w.head_count = 1;
            match_heads(&w, 0);
            if (head > 0) try_heads(&w, 0, 0, head, share, shares);
        }
    }
    free(w.outlines), free(w.heads), free(w.tails), free(w.sorted), free(w.begin);
    return w.status;
}
