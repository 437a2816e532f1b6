/* The exhaustive search for light logicals. This file picks a kernel for the problem, and runs it.
 * Calls with separate Requests may share one Problem across threads. */
#include "erasure.h"
#include "overlaps.h"

MIRRORED_IN_PYTHON(Problem);
MIRRORED_IN_PYTHON(Request);

/* Fastest first, and the last takes anything. */
static const Kernel *const KERNELS[] = {&bits_kernel, &places_kernel, &long_places_kernel, &counters_kernel};

/* NULL without memory, like the next. */
static uint32_t *clash_masks(const Problem *problem) {
  const Lists rows_of = problem->rows_of;
  uint32_t *clashes = zeroed_lines(sizeof(uint32_t) * (size_t)rows_of.starts[problem->columns]);
  uint32_t *holders = calloc((size_t)problem->columns, sizeof(uint32_t));
  for (int column = 0; clashes && holders && column < problem->columns; column++) {
    int start = rows_of.starts[column], count = length_of(rows_of, column);
    const int32_t *rows = rows_of.items + start;
    if (count > LOOKAHEAD_ROWS) count = LOOKAHEAD_ROWS;
    for (int i = 0; i < count; i++) EACH(other, problem->rows, rows[i]) holders[*other] |= 1u << i;
    holders[column] = 0;
    for (int i = 0; i < count; i++) {
      clashes[start + i] = 1u << i;
      EACH(other, problem->rows, rows[i]) clashes[start + i] |= holders[*other];
    }
    for (int i = 0; i < count; i++) EACH(other, problem->rows, rows[i]) holders[*other] = 0;
  }
  if (!holders) {
    free(clashes);
    return NULL;
  }
  free(holders);
  return clashes;
}

/* Taken columns never cost anything near INT32_MAX, so a larger budget may be cut to that. */
static int32_t *cap_budgets(const Problem *problem) {
  int32_t *budgets = zeroed_lines(sizeof(int32_t) * (size_t)problem->caps.count);
  for (int cap = 0; budgets && cap < problem->caps.count; cap++) {
    int64_t price = 0;
    EACH(column, problem->caps, cap) price += problem->prices[*column];
    budgets[cap] = price / 2 < INT32_MAX ? (int32_t)(price / 2) : INT32_MAX;
  }
  return budgets;
}

static int longest(Lists lists) {
  int most = 0;
  for (int i = 0; i < lists.count; i++)
    if (length_of(lists, i) > most) most = length_of(lists, i);
  return most;
}

/* Builds the tables of the fastest kernel that suits the problem, and returns its name. NULL without memory. */
EXPORT const char *search_prepare(Problem *problem) {
  problem->heaviest_row = longest(problem->rows);
  problem->heaviest_column = longest(problem->rows_of);
  for (int column = 0; column < problem->columns; column++)
    if (problem->prices[column] > problem->highest_price) problem->highest_price = problem->prices[column];
  const Kernel *const *kernel = KERNELS;
  while (!(*kernel)->suits(problem)) kernel++;
  problem->kernel = problem->may_pick_kernel ? *kernel : &counters_kernel;
  problem->clashes = clash_masks(problem);
  problem->budgets = cap_budgets(problem);
  problem->table = problem->clashes && problem->budgets ? problem->kernel->lay_out(problem) : NULL;
  problem->signatures = problem->may_sign ? plain_signatures(problem) : NULL;
  /* Erasure ignores caps, so it cannot compete where they do most of the pruning. */
  problem->erasure = problem->may_erase && !has_many_small_caps(problem) ? lay_out_erasure(problem) : NULL;
  problem->overlaps = problem->may_count_overlaps && !problem->erasure ? lay_out_overlaps(problem) : NULL;
  return problem->table ? problem->kernel->name : NULL;
}

EXPORT void search_release(Problem *problem) {
  problem->kernel->release(problem->table);
  free(problem->erasure);
  free(problem->overlaps);
  free(problem->signatures);
  free(problem->budgets);
  free(problem->clashes);
}

EXPORT int search_run(const Problem *problem, Request *request) {
  size_t columns = (size_t)problem->columns, depths = (size_t)request->limit + 2;
  size_t most_odd = depths * (size_t)problem->heaviest_column;
  if (most_odd > (size_t)problem->rows.count) most_odd = (size_t)problem->rows.count;
  size_t most_children = depths * (size_t)problem->heaviest_row;
  Worker w = {.problem = *problem, .request = request, .random = 1};
  w.logging = request->mode == LOG || (request->mode == SPLIT && request->log);
  w.packed_top = w.packed_stack;
  w.most_sought = request->mode != SEARCH ? -1 : problem->overlaps ? MOST_SOUGHT_BY_OVERLAPS : problem->signatures ? 2 : -1;
  void *memory[] = {
      w.marks = zeroed_lines((size_t)problem->rows.count),
      w.observable_parity = zeroed_lines((size_t)problem->observable_count),
      w.room = zeroed_lines(sizeof(int32_t) * (size_t)problem->caps.count),
      w.odd_stack = zeroed_lines(sizeof(int32_t) * (depths * most_odd + 1)),
      w.column_stack = zeroed_lines(sizeof(int32_t) * (most_children + 1)),
      w.child_top = zeroed_lines(sizeof(Child) * most_children),
      w.ban_top = w.bans = zeroed_lines(sizeof(int32_t) * (columns + 1)),
      w.root_bans = zeroed_lines(columns / 8 + 1),
      w.partner_starts = zeroed_lines(sizeof(int32_t) * (columns + 2)),
      w.partners = zeroed_lines(sizeof(int32_t) * (size_t)request->pairs.starts[request->pairs.count]),
      w.strata = zeroed_lines(request->mode == SAMPLE ? sizeof(double) * depths * depths : 0),
      w.sets = zeroed_lines(problem->kernel->sets_size(problem, depths)),
  };
  for (size_t i = 0; i < sizeof memory / sizeof *memory; i++)
    if (!memory[i]) w.status = NO_MEMORY;
  if (!w.status) {
    memcpy(w.room, problem->budgets, sizeof(int32_t) * (size_t)problem->caps.count);
    problem->kernel->walk(&w);
  }
  for (size_t i = 0; i < sizeof memory / sizeof *memory; i++) free(memory[i]);
  release_erasure(w.erasure);
  request->nodes = w.nodes;
  return w.status;
}
