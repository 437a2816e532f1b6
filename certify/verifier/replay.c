/* Closes one task of a search log: a node, and the records of its piece. This is `Node` and `Reader` of verify.py
 * again, rule for rule and choice for choice, so the two count the same nodes. Build it with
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

enum Status { CLOSED, REJECTED, GAVE_UP };
enum Record { STABILIZER, REPLAY, PIECE, RESERVED, FIRST_ROW_RECORD };
enum Event { ON_STABILIZER, ON_REPLAY, ON_CLOSING_PACK, ON_CLOSING_BRANCH, ON_PACK, ON_BRANCH, ON_REPLAYED, EVENTS };
enum RowState { EVEN, LOOSE, PACKED }; /* a loose row is odd and not packed */
enum { HEAD = 12, MAX_WEIGHT = 255 };

/* List i of a table t runs from t[t[i]] to just before t[t[i + 1]]. */
typedef const int32_t *Table;
typedef struct {
    const int32_t *begin, *end;
} List;

static inline List list(Table table, int index) { return (List){table + table[index], table + table[index + 1]}; }

#define EACH(item, items) for (const int32_t *item = (items).begin; item != (items).end; item++)

typedef struct {
    /* The search. A row is a head of fixed length, so that loops over it unroll, and a tail that is usually empty.
     * Short heads are filled up with the qubit n, which is never free. */
    const int32_t *heads, *prices;
    Table tails, rows_of, caps, caps_of, detectors_of;
    int row_count, caps_in_force, limit, highest_price;
    bool has_tails, allow_replay;

    /* The node. */
    int32_t *free, *covered; /* for each qubit, 0 or 1 */
    int16_t *state;          /* for each row */
    int32_t *left;           /* for each cap in force, its budget less the price of its qubits in T */
    int32_t taken[MAX_WEIGHT];
    int taken_count, packed_count;

    /* The tops of three stacks. */
    int32_t *trail; /* changes to undo: -1 is a Pack, and 2q a ban of q, plus one if q was covered */
    int32_t *packs; /* the rows of those Packs, some of which a taken qubit has unpacked since */
    int32_t *lists; /* for each node on the path, its loose rows and the qubits of its Branch */

    const int32_t *first_pack;
    int16_t *detector_odd; /* all 0 between uses */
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

/* Runs the statement for each `qubit` of a row, in increasing order. */
#define FOR_ROW(row, statement)                                           \
    do {                                                                  \
        const int32_t *head = c->heads + (size_t)(row) * HEAD;            \
        List tail = c->has_tails ? list(c->tails, row) : (List){0, 0};    \
        for (int i = 0; i < HEAD; i++) { int qubit = head[i]; statement; } \
        EACH(item, tail) { int qubit = *item; statement; }                \
    } while (0)

static inline int count_covered(const Checker *c, int row) {
    int count = 0;
    FOR_ROW(row, count += c->covered[qubit]);
    return count;
}

/* Returns whether the row has a free qubit. */
static inline bool pack(Checker *c, int row) {
    int any_free = 0;
    FOR_ROW(row, c->covered[qubit] = c->free[qubit]; any_free |= c->covered[qubit]);
    c->state[row] = PACKED;
    c->packed_count++;
    return any_free;
}

/* No other packed row holds a free qubit of this one, so all of its qubits become uncovered. */
static inline void unpack(Checker *c, int row, enum RowState state) {
    FOR_ROW(row, c->covered[qubit] = 0);
    c->state[row] = state;
    c->packed_count--;
}

static inline void ban_if(Checker *c, int qubit, bool condition) {
    int was_free = c->free[qubit], was_covered = c->covered[qubit];
    *c->trail = 2 * qubit + was_covered;
    c->trail += was_free & condition;
    c->free[qubit] = was_free & !condition;
    c->covered[qubit] = was_covered & !condition;
}

static inline void ban(Checker *c, int qubit) { ban_if(c, qubit, true); }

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

/* Takes a qubit that has just been banned. Returns the row that this unpacks, or -1. */
static inline int take(Checker *c, int qubit) {
    List rows = list(c->rows_of, qubit);
    int unpacked = -1;
    EACH(row, rows) {
        unpacked = c->state[*row] == PACKED ? *row : unpacked;
        c->state[*row] = c->state[*row] == EVEN ? LOOSE : EVEN;
    }
    if (unpacked >= 0) unpack(c, unpacked, EVEN);
    c->taken[c->taken_count++] = qubit;
    return unpacked;
}

static inline void give_back(Checker *c, int qubit, int unpacked) {
    List rows = list(c->rows_of, qubit);
    EACH(row, rows) c->state[*row] = c->state[*row] == EVEN ? LOOSE : EVEN;
    pack(c, unpacked);
    c->taken_count--;
}

/* The loose rows once `qubit` has been taken, newest first. A row stays on this list when the node packs it. */
static inline List list_loose_rows(Checker *c, List parent, int qubit) {
    List flipped = list(c->rows_of, qubit);
    int32_t *begin = c->lists, *end = begin;
    EACH(row, flipped) *end = *row, end += c->state[*row] == LOOSE;
    EACH(row, parent) *end = *row, end += c->state[*row] == LOOSE;
    c->lists = end;
    return (List){begin, end};
}

/* The rules. Pack and Branch return whether the node is closed. */

static inline void rule_caps(Checker *c, int qubit) {
    List caps = list(c->caps_of, qubit);
    int price = c->prices[qubit];
    for (const int32_t *cap = caps.begin; cap != caps.end && *cap < c->caps_in_force; cap++) {
        int left = c->left[*cap] -= price;
        if (left >= c->highest_price) continue;
        List qubits = list(c->caps, *cap);
        EACH(q, qubits) ban_if(c, *q, c->prices[*q] > left);
    }
}

static inline void release_caps(Checker *c, int qubit) {
    List caps = list(c->caps_of, qubit);
    int price = c->prices[qubit];
    for (const int32_t *cap = caps.begin; cap != caps.end && *cap < c->caps_in_force; cap++) c->left[*cap] += price;
}

static void rule_stabilizer(Checker *c, List loose) {
    require(c, loose.begin == loose.end && c->packed_count == 0, "Stabilizer: a row is odd");
    int odd_detectors = 0;
    for (int i = 0; i < c->taken_count; i++) {
        List detectors = list(c->detectors_of, c->taken[i]);
        EACH(detector, detectors) odd_detectors += (c->detector_odd[*detector] ^= 1) ? 1 : -1;
    }
    require(c, odd_detectors == 0, "Stabilizer: T is a logical lighter than `lower`");
}

/* Whether one more packed row would be more than W - |T|. */
static inline bool is_full(const Checker *c) { return c->packed_count >= c->limit - c->taken_count; }

static inline bool rule_pack(Checker *c, int row) {
    require(c, c->state[row] == LOOSE, "Pack: the row is even, or packed already");
    require(c, count_covered(c, row) == 0, "Pack: the row overlaps a packed row");
    if (is_full(c)) return true;
    *c->trail++ = -1;
    *c->packs++ = row;
    return !pack(c, row);
}

/* A covered qubit adds one to |T| and unpacks one row, so the child of a full node is full. If the qubit makes a row
 * odd that has nothing covered, Pack closes that child. Half of all nodes end so, and need not be built. */
static inline bool child_closes_at_once(const Checker *c, int qubit) {
    List rows = list(c->rows_of, qubit);
    EACH(row, rows) if (c->state[*row] == EVEN && count_covered(c, *row) == 0) return true;
    return false;
}

/* Many children of other nodes close here, before their caps and their list are paid for. */
static inline bool pack_new_rows(Checker *c, int qubit) {
    List rows = list(c->rows_of, qubit);
    EACH(row, rows) if (c->state[*row] == LOOSE && count_covered(c, *row) == 0 && rule_pack(c, *row)) return true;
    return false;
}

static void close_from_log(Checker *c, List loose);
static void rule_replay(Checker *c, List loose);

static inline void close_child(Checker *c, List parent, int qubit, bool replaying) {
    int32_t *mark = c->trail, *lists = c->lists;
    int unpacked = take(c, qubit);
    if (!replaying || is_full(c) || !pack_new_rows(c, qubit)) {
        rule_caps(c, qubit);
        (replaying ? rule_replay : close_from_log)(c, list_loose_rows(c, parent, qubit));
        release_caps(c, qubit);
    }
    undo(c, mark);
    give_back(c, qubit, unpacked);
    c->lists = lists;
}

static inline bool rule_branch(Checker *c, List loose, int row, bool replaying) {
    require(c, c->state[row] != EVEN, "Branch: the row is even");
    int32_t *begin = c->lists, *end = begin;
    FOR_ROW(row, *end = qubit; end += c->covered[qubit]);
    c->lists = end;
    for (const int32_t *q = begin; q != end; q++) {
        ban(c, *q); /* the child has it in T and this node bans it next: it is free in neither */
        if (replaying) count_event(c, ON_REPLAYED, c->taken_count + 1);
        if (!replaying || !is_full(c) || !child_closes_at_once(c, *q)) close_child(c, loose, *q, replaying);
    }
    c->lists = begin;
    return c->state[row] == PACKED;
}

/* An odd row with few covered qubits, and their number. No choice can make a replay unsound. */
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
    pulse(c);
    bool closed = loose.begin == loose.end && c->packed_count == 0;
    if (closed) rule_stabilizer(c, loose);
    while (!closed) {
        int count, row = choose(c, loose, &count);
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

static void close_from_log(Checker *c, List loose) {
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
            rule_replay(c, loose);
            count_event(c, ON_REPLAY, c->taken_count);
        } else if (record % 2) {
            closed = rule_branch(c, loose, row, false);
            count_event(c, closed ? ON_CLOSING_BRANCH : ON_BRANCH, c->taken_count);
        } else {
            closed = rule_pack(c, row);
            count_event(c, closed ? ON_CLOSING_PACK : ON_PACK, c->taken_count);
        }
    }
}

/* The entry points */

/* Rebuilds the task's node from its taken, banned and packed lists, and closes it. */
static void run(Checker *c, Table task) {
    if (setjmp(c->escape)) return;
    List taken = list(task, 1), banned = list(task, 2), packed = list(task, 3), loose = {c->lists, c->lists};
    EACH(q, banned) ban(c, *q);
    EACH(q, taken) {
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

/* `c_tables` and `c_node` in verify.py lay out the arguments. */
int close_task(Table vectors, Table tails, Table rows_of, Table caps, Table caps_of, Table detectors_of, Table task,
               const uint8_t *records, const atomic_int *stop, uint64_t *tally, int32_t *offset, const char **reason) {
    const int32_t *sizes = list(vectors, 0).begin, *last_root = list(vectors, 1).begin;
    const int32_t *budgets = list(vectors, 3).begin;
    const int root = list(task, 0).begin[0], length = list(task, 0).begin[1];
    const size_t n = sizes[0], row_count = sizes[1], cap_count = sizes[2], detector_count = sizes[3];
    const size_t levels = sizes[4] + 1, longest_row = sizes[5], most_odd_rows = sizes[6];

    /* A qubit is on the trail at most once, a node packs at most W rows, and a push writes one entry past the top. */
    int32_t *trail = malloc((n + levels * levels + 1) * sizeof *trail);
    int32_t *packs = malloc(levels * levels * sizeof *packs);
    int32_t *lists = malloc((levels * (most_odd_rows + longest_row) + 1) * sizeof *lists);
    int32_t *qubits = calloc(2 * (n + 1), sizeof *qubits);
    int32_t *left = malloc((cap_count + 1) * sizeof *left);
    int16_t *counters = calloc(row_count + detector_count + 1, sizeof *counters);
    Checker c = {
        .heads = list(vectors, 4).begin, .prices = list(vectors, 5).begin, .highest_price = sizes[8],
        .tails = tails, .rows_of = rows_of, .caps = caps, .caps_of = caps_of, .detectors_of = detectors_of,
        .row_count = sizes[1], .caps_in_force = list(vectors, 2).begin[root], .limit = sizes[4],
        .has_tails = longest_row > HEAD, .allow_replay = sizes[7],
        .left = left, .trail = trail, .packs = packs, .lists = lists, .first_pack = packs,
        .next = records, .end = records + length, .tally = tally, .stop = stop,
        .status = GAVE_UP, .reason = "out of memory",
    };
    if (trail && packs && lists && qubits && left && counters) {
        c.free = qubits, c.covered = qubits + n + 1;
        c.state = counters, c.detector_odd = counters + row_count;
        for (size_t q = 0; q < n; q++) qubits[q] = last_root[q] >= root;
        for (int cap = 0; cap < c.caps_in_force; cap++) left[cap] = budgets[cap];
        run(&c, task);
    }
    free(trail), free(packs), free(lists), free(qubits), free(left), free(counters);
    *offset = (int32_t)(c.next - records);
    *reason = c.reason;
    return c.status;
}
