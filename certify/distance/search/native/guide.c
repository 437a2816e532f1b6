/* The search's rare duties: writing the log, following a path, cutting the tree, sampling it, judging a word. */
#include "search.h"

void write_record(Worker *w, uint32_t number) {
  Request *request = w->request;
  if (!w->logging || w->path_left) return;
  if (request->log_size + 5 > request->capacity) {
    w->status = TOO_LARGE;
    return;
  }
  for (; number >= 128; number >>= 7) request->log[request->log_size++] = (uint8_t)(number | 128);
  request->log[request->log_size++] = (uint8_t)number;
}

/* Whether some observable meets the first `weight` taken columns oddly. */
bool is_detected(Worker *w, int weight) {
  const Lists observables_of = w->problem.observables_of;
  uint8_t detected = 0;
  for (int i = 0; i < weight; i++) EACH(observable, observables_of, w->taken[i]) w->observable_parity[*observable] ^= 1;
  for (int i = 0; i < weight; i++)
    EACH(observable, observables_of, w->taken[i]) {
      detected |= w->observable_parity[*observable];
      w->observable_parity[*observable] = 0;
    }
  return detected;
}

static void list_logical(Worker *w) {
  Request *request = w->request;
  if (request->frontier_size + w->depth > request->capacity) {
    w->status = TOO_LARGE;
    return;
  }
  for (int i = 0; i < w->depth; i++) request->frontier[request->frontier_size++] = w->taken[i];
}

/* No row is odd, so the taken columns are a null word or a logical. */
void judge_word(Worker *w) {
  Request *request = w->request;
  if (!is_detected(w, w->depth) || (request->lists_logicals && w->logging)) {
    write_record(w, RECORD_STABILIZER);
  } else if (request->lists_logicals && request->mode == SEARCH) {
    list_logical(w);
  } else if (request->mode != SAMPLE) {
    w->status = FOUND;
    request->weight = w->depth;
    memcpy(request->word, w->taken, sizeof(int32_t) * (size_t)w->depth);
  }
}

/* Notes the child that takes `column` as a subtree for later. */
static void add_to_frontier(Worker *w, int column) {
  Request *request = w->request;
  int root_weight = length_of(request->roots, w->root), below = w->depth - root_weight;
  if (request->frontier_size + below + 4 > request->capacity) {
    w->status = TOO_LARGE;
    return;
  }
  int32_t *entry = request->frontier + request->frontier_size;
  entry[0] = (int32_t)request->log_size;
  entry[1] = below + 2;
  entry[2] = w->root;
  memcpy(entry + 3, w->taken + root_weight, sizeof(int32_t) * (size_t)below);
  entry[3 + below] = column;
  request->frontier_size += below + 4;
}

static double next_uniform(Worker *w) {
  w->random = w->random * 6364136223846793005u + 1442695040888963407u;
  return (double)(w->random >> 11) / 9007199254740992.0;
}

/* Russian roulette among nodes of one depth and slack. A survivor stands for those that were dropped, which keeps
 * the estimate unbiased, and survivors get similar weights, which keeps its variance low. */
static bool survives_sampling(Worker *w, int slack) {
  double *seen = &w->strata[w->depth * (w->request->limit + 1) + slack];
  double share = (*seen += w->weight) / w->request->breadth;
  if (w->weight >= share) return true;
  if (next_uniform(w) * share >= w->weight) return false;
  w->weight = share;
  return true;
}

static bool is_plain(const Request *request) { return request->mode == SEARCH || request->mode == COUNT; }

void start_path(Worker *w, const int32_t *path, int length) {
  w->path = path;
  w->path_left = length;
  w->guided = length || !is_plain(w->request);
  w->nodes += !length;
  w->request->estimate += w->weight = 1;
}

/* Whether to enter the child that takes `column`. `doomed` says that it closes without branching. */
bool should_enter(Worker *w, int column, int slack, bool doomed) {
  Request *request = w->request;
  if (w->path_left) {
    if (*w->path != column) return false;
    w->path++;
    w->path_left--;
    w->guided = w->path_left || !is_plain(request);
    return true;
  }
  w->nodes++;
  if (request->mode == SAMPLE) {
    request->estimate += w->weight;
    return !doomed && survives_sampling(w, slack);
  }
  if (doomed) return w->logging;
  if (slack > request->cut) return true;
  if (request->mode == SPLIT)
    add_to_frontier(w, column);
  else
    write_record(w, RECORD_REPLAY);
  return false;
}

/* Lists, by column, the refuted pairs that matter under the current root. A pair is listed with the roots of its
 * orbit, and the last of those bans one of its ends for good. */
void list_partners(Worker *w) {
  const Request *request = w->request;
  int first = w->root, columns = w->problem.columns;
  while (first > 0 && !length_of(request->bans, first - 1)) first--;
  const int32_t *ends = request->pairs.items + request->pairs.starts[first];
  int count = request->pairs.starts[w->root] - request->pairs.starts[first];
  w->has_partners = count > 0;
  if (!count) return;
  int32_t *starts = memset(w->partner_starts, 0, sizeof(int32_t) * (size_t)(columns + 2));
  for (int i = 0; i < count; i++) starts[ends[i] + 2]++;
  for (int column = 0; column < columns; column++) starts[column + 2] += starts[column + 1];
  for (int i = 0; i < count; i++) w->partners[starts[ends[i] + 1]++] = ends[i ^ 1];
}
