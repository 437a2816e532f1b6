/* Closes one task of a search log: a node, and the records of its piece. It is the class Node and the class Reader of
 * verify.py again, rule for rule and choice for choice, so the two count the same nodes. Build it with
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

/* List i of a table t runs from t[t[i]] to just before t[t[i + 1]]. */
typedef const int32_t *Table;
typedef struct {
    const int32_t *begin, *end;
} List;

static inline List list(Table table, int index) { return (List){table + table[index], table + table[index + 1]}; }

#define EACH(item, items) for (const int32_t *item = (items).begin; item != (items).end; item++)

typedef struct {
    /* The search. Each row is padded to a multiple of four with the qubit n, which is never free. */
    Table rows, rows_of, caps, caps_of, detectors_of;
    const int32_t *cap_numbers;
    int row_count, caps_in_force, limit;
    bool allow_replay;

    /* The node. */
    bool *free, *covered; /* for each qubit */
    bool *odd, *packed;   /* for each row */
    uint16_t *cap_taken;  /* for each cap in force, how many of its qubits are in T */
    int32_t taken[256];
    int taken_count, packed_count;

    /* The top of the stack of changes to undo: -1 - r packed row r, and 2q banned q, plus one if q was covered. */
    int32_t *trail;

    bool *detector_odd; /* all false between uses */
    const uint8_t *next, *end;
    uint64_t *tally;
    const atomic_int *stop;
    const char *reason;
    enum Status status;
    jmp_buf escape;
} Checker;

/* The odd rows of a node, newest first. A child writes its own list just after this one. */
typedef struct {
    int32_t *begin, *end;
} OddRows;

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

static inline void count_event(Checker *c, enum Event event) { c->tally[c->taken_count * EVENTS + event]++; }

/* Changing the node, and changing it back */

static inline int count_covered(const Checker *c, int row) {
    const bool *covered = c->covered;
    List qubits = list(c->rows, row);
    int count = 0;
    for (const int32_t *q = qubits.begin; q != qubits.end; q += 4)
        count += covered[q[0]] + covered[q[1]] + covered[q[2]] + covered[q[3]];
    return count;
}

/* Returns whether the row has a free qubit. */
static inline bool pack(Checker *c, int row) {
    List qubits = list(c->rows, row);
    bool any_free = false;
    for (const int32_t *q = qubits.begin; q != qubits.end; q += 4)
        for (int i = 0; i < 4; i++) any_free |= c->covered[q[i]] = c->free[q[i]];
    c->packed[row] = true;
    c->packed_count++;
    return any_free;
}

/* No other packed row holds a free qubit of this one, so all of its qubits become uncovered. */
static inline void unpack(Checker *c, int row) {
    List qubits = list(c->rows, row);
    for (const int32_t *q = qubits.begin; q != qubits.end; q += 4)
        for (int i = 0; i < 4; i++) c->covered[q[i]] = false;
    c->packed[row] = false;
    c->packed_count--;
}

static inline void ban(Checker *c, int qubit) {
    *c->trail = 2 * qubit + c->covered[qubit];
    c->trail += c->free[qubit];
    c->free[qubit] = c->covered[qubit] = false;
}

static inline void undo(Checker *c, const int32_t *mark) {
    while (c->trail != mark) {
        int entry = *--c->trail;
        if (entry < 0) {
            unpack(c, -1 - entry);
        } else {
            c->free[entry >> 1] = true;
            c->covered[entry >> 1] = entry & 1;
        }
    }
}

/* Takes a qubit that has just been banned. Returns the row that this unpacks, or -1. */
static inline int take(Checker *c, int qubit) {
    List rows = list(c->rows_of, qubit);
    int unpacked = -1;
    EACH(row, rows) {
        c->odd[*row] = !c->odd[*row];
        unpacked = c->packed[*row] ? *row : unpacked;
    }
    if (unpacked >= 0) unpack(c, unpacked);
    c->taken[c->taken_count++] = qubit;
    return unpacked;
}

static inline void give_back(Checker *c, int qubit, int unpacked) {
    List rows = list(c->rows_of, qubit);
    EACH(row, rows) c->odd[*row] = !c->odd[*row];
    if (unpacked >= 0) pack(c, unpacked);
    c->taken_count--;
}

/* The odd rows once `qubit` has been taken. */
static inline OddRows list_odd_rows(const Checker *c, OddRows parent, int qubit) {
    OddRows child = {parent.end, parent.end};
    List flipped = list(c->rows_of, qubit);
    EACH(row, flipped) {
        *child.end = *row;
        child.end += c->odd[*row];
    }
    EACH(row, parent) {
        *child.end = *row;
        child.end += c->odd[*row];
    }
    return child;
}

/* The rules. Pack and Branch return whether the node is closed. */

static inline void rule_caps(Checker *c, int qubit) {
    List caps = list(c->caps_of, qubit);
    for (const int32_t *cap = caps.begin; cap != caps.end && *cap < c->caps_in_force; cap++) {
        if (++c->cap_taken[*cap] < c->cap_numbers[*cap]) continue;
        List qubits = list(c->caps, *cap);
        EACH(q, qubits) ban(c, *q);
    }
}

static inline void release_caps(Checker *c, int qubit) {
    List caps = list(c->caps_of, qubit);
    for (const int32_t *cap = caps.begin; cap != caps.end && *cap < c->caps_in_force; cap++) c->cap_taken[*cap]--;
}

static void rule_stabilizer(Checker *c, OddRows odd) {
    require(c, odd.begin == odd.end, "Stabilizer: a row is odd");
    int odd_detectors = 0;
    for (int i = 0; i < c->taken_count; i++) {
        List detectors = list(c->detectors_of, c->taken[i]);
        EACH(detector, detectors) {
            c->detector_odd[*detector] = !c->detector_odd[*detector];
            odd_detectors += c->detector_odd[*detector] ? 1 : -1;
        }
    }
    require(c, odd_detectors == 0, "Stabilizer: T is a logical lighter than `lower`");
}

static inline bool rule_pack(Checker *c, int row) {
    require(c, c->odd[row], "Pack: the row is not odd");
    require(c, !c->packed[row], "Pack: the row is packed already");
    require(c, count_covered(c, row) == 0, "Pack: the row overlaps a packed row");
    if (c->packed_count + 1 > c->limit - c->taken_count) return true;
    *c->trail++ = -1 - row;
    return !pack(c, row);
}

static void close_from_log(Checker *c, OddRows odd);
static void rule_replay(Checker *c, OddRows odd);

/* Most children close here, before their caps and their list of odd rows are paid for. */
static inline bool pack_new_rows(Checker *c, int qubit) {
    List rows = list(c->rows_of, qubit);
    EACH(row, rows) {
        if (c->odd[*row] && count_covered(c, *row) == 0 && rule_pack(c, *row)) return true;
    }
    return false;
}

static inline void close_child(Checker *c, OddRows parent, int qubit, bool replaying) {
    const int32_t *mark = c->trail;
    int unpacked = take(c, qubit);
    if (replaying) count_event(c, ON_REPLAYED);
    if (!replaying || !pack_new_rows(c, qubit)) {
        rule_caps(c, qubit);
        (replaying ? rule_replay : close_from_log)(c, list_odd_rows(c, parent, qubit));
        release_caps(c, qubit);
    }
    undo(c, mark);
    give_back(c, qubit, unpacked);
}

static inline bool rule_branch(Checker *c, OddRows odd, int row, bool replaying) {
    require(c, c->odd[row], "Branch: the row is not odd");
    List qubits = list(c->rows, row);
    EACH(q, qubits) {
        if (!c->covered[*q]) continue;
        ban(c, *q); /* the child has it in T and this node bans it next: it is free in neither */
        close_child(c, odd, *q, replaying);
    }
    return c->packed[row];
}

/* The row for a replay's next step. No choice can make a replay unsound. */
static inline int choose(const Checker *c, OddRows odd, bool *to_pack) {
    int best = *odd.begin, least = INT32_MAX;
    *to_pack = false;
    EACH(row, odd) {
        int count = count_covered(c, *row), cost = 2 * count + !c->packed[*row];
        if (count == 0) {
            *to_pack = !c->packed[*row];
            return *row;
        }
        best = cost < least ? *row : best;
        least = cost < least ? cost : least;
    }
    return best;
}

static void rule_replay(Checker *c, OddRows odd) {
    pulse(c);
    if (odd.begin == odd.end) {
        rule_stabilizer(c, odd);
        return;
    }
    for (bool closed = false, to_pack; !closed;) {
        int row = choose(c, odd, &to_pack);
        closed = to_pack ? rule_pack(c, row) : rule_branch(c, odd, row, true);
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

static void close_from_log(Checker *c, OddRows odd) {
    for (bool closed = false; !closed;) {
        pulse(c);
        int record = read_number(c), row = (record - FIRST_ROW_RECORD) / 2;
        require(c, record < RESERVED || (record > RESERVED && row < c->row_count), "a record names no rule or no row");
        require(c, record != PIECE, "Piece: inside another piece");
        closed = true;
        if (record == STABILIZER) {
            rule_stabilizer(c, odd);
            count_event(c, ON_STABILIZER);
        } else if (record == REPLAY) {
            require(c, c->allow_replay, "Replay: not allowed with --no-replay");
            rule_replay(c, odd);
            count_event(c, ON_REPLAY);
        } else if (record % 2) {
            closed = rule_branch(c, odd, row, false);
            count_event(c, closed ? ON_CLOSING_BRANCH : ON_BRANCH);
        } else {
            closed = rule_pack(c, row);
            count_event(c, closed ? ON_CLOSING_PACK : ON_PACK);
        }
    }
}

/* The entry points */

/* Rebuilds the task's node from its taken, banned and packed lists, and closes it. */
static void run(Checker *c, Table task, int32_t *odd_stack) {
    if (setjmp(c->escape)) return;
    List taken = list(task, 1), banned = list(task, 2), packed = list(task, 3);
    OddRows odd = {odd_stack, odd_stack};
    EACH(q, banned) ban(c, *q);
    EACH(q, taken) {
        take(c, *q);
        rule_caps(c, *q);
        odd = list_odd_rows(c, odd, *q);
    }
    EACH(row, packed) pack(c, *row);
    close_from_log(c, odd);
    require(c, c->next == c->end, "Piece: records follow the one that closes the node");
    c->status = CLOSED;
}

int replay_version(void) { return 1; }

/* `c_tables` and `close_in_c` in verify.py lay out the arguments. */
int close_task(Table vectors, Table rows, Table rows_of, Table caps, Table caps_of, Table detectors_of, Table task,
               const uint8_t *records, const atomic_int *stop, uint64_t *tally, int32_t *offset, const char **reason) {
    const int32_t *sizes = list(vectors, 0).begin, *last_root = list(vectors, 1).begin;
    const int root = list(task, 0).begin[0], length = list(task, 0).begin[1];
    const size_t n = sizes[0], row_count = sizes[1], cap_count = sizes[2], detector_count = sizes[3];
    const size_t levels = sizes[4] + 1, most_odd_rows = sizes[6];

    /* A qubit is on the trail at most once, each level packs at most W rows, and both `ban` and `list_odd_rows`
     * write one entry past what they keep. */
    bool *flags = calloc(2 * (n + 1) + 2 * row_count + detector_count, sizeof(bool));
    uint16_t *cap_taken = calloc(cap_count + 1, sizeof(uint16_t));
    int32_t *trail = malloc((n + levels * levels + 1) * sizeof(int32_t));
    int32_t *odd_stack = malloc((levels * most_odd_rows + 1) * sizeof(int32_t));
    Checker c = {
        .rows = rows, .rows_of = rows_of, .caps = caps, .caps_of = caps_of, .detectors_of = detectors_of,
        .cap_numbers = list(vectors, 3).begin, .caps_in_force = list(vectors, 2).begin[root],
        .row_count = sizes[1], .limit = sizes[4], .allow_replay = sizes[5],
        .cap_taken = cap_taken, .trail = trail,
        .next = records, .end = records + length, .tally = tally, .stop = stop,
        .status = GAVE_UP, .reason = "out of memory",
    };
    if (flags && cap_taken && trail && odd_stack) {
        c.free = flags;
        c.covered = c.free + n + 1;
        c.odd = c.covered + n + 1;
        c.packed = c.odd + row_count;
        c.detector_odd = c.packed + row_count;
        for (size_t q = 0; q < n; q++) flags[q] = last_root[q] >= root;
        run(&c, task, odd_stack);
    }
    free(flags), free(cap_taken), free(trail), free(odd_stack);
    *offset = (int32_t)(c.next - records);
    *reason = c.reason;
    return c.status;
}
