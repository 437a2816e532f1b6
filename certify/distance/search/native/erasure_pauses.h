/* When to try erasure. The slack up to which it succeeds depends on the code, so each walk learns it: a slack at
 * which it keeps failing is paused, for longer and longer. That changes the time of a search, and never its result. */

enum { FAILURES_PER_SUCCESS = 4, FAILURES_TO_PAUSE = 4, MOST_FAILURES = FAILURES_TO_PAUSE + 8 };

INLINE bool may_erase(const Worker *w, int slack) {
  return slack >= ENDING_SLACK && w->problem.erasure && w->request->mode == SEARCH && !w->guided;
}

INLINE bool should_erase(Worker *w, int slack) {
  if (!may_erase(w, slack)) return false;
  if (!w->pauses[slack].nodes_to_skip) return true;
  w->pauses[slack].nodes_to_skip--;
  return false;
}

static void note_erasure(Worker *w, int slack, bool closed) {
  Pause *pause = &w->pauses[slack];
  if (closed) {
    pause->failures = pause->failures > FAILURES_PER_SUCCESS ? pause->failures - FAILURES_PER_SUCCESS : 0;
    return;
  }
  pause->failures += pause->failures < MOST_FAILURES;
  if (pause->failures > FAILURES_TO_PAUSE) pause->nodes_to_skip = 1 << (pause->failures - FAILURES_TO_PAUSE);
}
