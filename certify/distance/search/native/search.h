/* What the search reads (Problem), what a caller asks (Request) and what one thread changes (Worker).
 * search.c runs a Request on a Kernel, each of which compiles walk.h for its own way to store sets of columns. */
#pragma once

#include "native/common.h"

#define EACH(item, lists, index) \
  for (const int32_t *item = (lists).items + (lists).starts[index], *item##_end = (lists).items + (lists).starts[(index) + 1]; \
       item < item##_end; item++)

enum { MAX_LIMIT = 255, LOOKAHEAD_ROWS = 32, NO_ROW = -1 };
enum { EVEN, ODD, PACKED = 2 | ODD }; /* A row's mark. */
enum { RECORD_STABILIZER, RECORD_REPLAY, RECORD_PACK = 4, RECORD_BRANCH };
enum { EXHAUSTED, FOUND, STOPPED, TOO_LARGE, NO_MEMORY, ARRIVED /* The subtree at the end of a path is done. */ };
enum { SEARCH, SPLIT, LOG, SAMPLE, COUNT /* A search that skips no node. */ };

typedef struct {
  int32_t count;
  const int32_t *starts, *items;
} Lists;

/* One problem. The weight limit and the roots change more often, so they come with each Request. */
typedef struct {
  int32_t columns, observable_count;
  int32_t may_erase, may_sign, may_count_overlaps, may_pick_kernel; /* None changes a result. */
  Lists rows, rows_of, caps, caps_of, observables_of;
  const int32_t *prices;
  /* Filled in by search_prepare. */
  const struct Kernel *kernel;
  int32_t heaviest_row, heaviest_column, highest_price;
  uint32_t *clashes; /* Beside each item of rows_of: which rows of that column share another column with this one. */
  int32_t *budgets;
  void *table;       /* The rows, laid out for the kernel. */
  struct Signatures *signatures; /* NULL without may_sign, or without memory. */
  struct ErasureTables *erasure; /* NULL unless erasure suits the problem. */
  struct OverlapTables *overlaps; /* Likewise. */
} Problem;

typedef struct {
  int32_t mode, limit;
  Lists roots;
  Lists bans;  /* For each root, the columns that later roots may not take. */
  Lists pairs; /* For each root, pairs of columns that later roots may not take together. */
  Lists paths; /* The subtrees to walk, each a root's number and then the columns taken below it. Sorted by root. */
  int32_t cut; /* SPLIT and LOG: a child with at most this slack is not entered. */
  int32_t breadth; /* SAMPLE: about how many nodes stand for each depth and slack. */
  int32_t lists_logicals; /* SEARCH adds each to the frontier and goes on. A log closes it as it does a null word. */
  int64_t capacity; /* Of the log in bytes, and of the frontier in numbers. */
  const volatile int *stop;
  /* Results. */
  uint64_t nodes;
  double estimate;
  int32_t word[MAX_LIMIT], weight;
  uint8_t *log;
  /* SPLIT: for each child not entered, its place in the log, its path's length and its path.
   * LOG: for each path, where its records end.
   * SEARCH, if it lists logicals: the columns of each. */
  int32_t *frontier;
  int64_t log_size, frontier_size;
} Request;

typedef struct {
  int32_t column, holder; /* The column to take, and the packed row that holds it. */
  uint32_t to_pack;      /* A bit for each row of the column that can be packed at once. */
  bool doomed;           /* Packing them closes the child. */
} Child;

typedef struct {
  int failures;     /* Recent ones, less some for each success. */
  int nodes_to_skip;
} Pause;

typedef struct {
  Problem problem;
  Request *request;
  int status;
  bool guided;  /* Whether anything but a plain search has to be decided at a child. */
  bool logging;
  uint64_t nodes;

  int root, depth;
  int32_t taken[MAX_LIMIT + 1];
  uint8_t *marks, *observable_parity;
  int32_t *room;                    /* For each cap, what is left of its budget. */
  int32_t *odd_stack;               /* The odd rows of each depth, oldest first. */
  int32_t *column_stack;             /* The columns that each depth is branching on. */
  Child *child_top;
  int32_t packed_stack[2 * MAX_LIMIT + 2], *packed_top; /* The rows packed so far, for undoing. */
  int32_t *partner_starts, *partners; /* Columns that this root may not take together. */
  bool has_partners;

  const int32_t *path; /* What is left of the path to the subtree asked for. */
  int path_left;
  double weight, *strata; /* SAMPLE: the nodes that this one stands for; the total so far by depth and slack. */
  uint64_t random;

  void *sets; /* The kernel's free and covered columns. */
  int32_t *bans, *bans_below_root, *ban_top; /* A stack, for the kernels that undo a ban. */
  uint64_t *root_bans;                       /* Those of the earlier roots, as a set. */
  int most_sought;                           /* A child with room for more columns is always made. */

  struct Erasure *erasure;
  Pause pauses[MAX_LIMIT + 1]; /* Of erasure, for each slack. */
} Worker;

typedef struct Kernel {
  const char *name;
  bool (*suits)(const Problem *);
  void *(*lay_out)(const Problem *); /* Gives Problem.table, or NULL without memory. */
  void (*release)(void *table);
  size_t (*sets_size)(const Problem *, size_t depths); /* Of Worker.sets, in bytes. */
  void (*walk)(Worker *);
} Kernel;

extern const Kernel bits_kernel, places_kernel, long_places_kernel, counters_kernel;

/* place_tables.c: whether most of the work at a node would go to small caps, which only the places kernels list. */
bool has_many_small_caps(const Problem *problem);

/* guide.c */
void write_record(Worker *w, uint32_t number);
bool is_detected(Worker *w, int weight);
void judge_word(Worker *w);
void start_path(Worker *w, const int32_t *path, int length);
bool should_enter(Worker *w, int column, int slack, bool doomed);
void list_partners(Worker *w);

INLINE int length_of(Lists lists, int index) { return lists.starts[index + 1] - lists.starts[index]; }

/* Tables with an entry for each column are padded to a multiple of this, and so fill whole registers. */
enum { PADDED_COLUMNS = 16 };

INLINE void add_to_set(uint64_t *set, int item) { set[item / 64] |= UINT64_C(1) << item % 64; }

INLINE int rounded_up(int number, int step) { return (number + step - 1) / step * step; }

/* Hands out the next part of one allocation. Without a `base`, only `used` counts. */
static inline void *carve(char *base, size_t *used, size_t bytes) {
  void *part = base ? base + *used : NULL;
  *used += (bytes / CACHE_LINE + 1) * CACHE_LINE;
  return part;
}
