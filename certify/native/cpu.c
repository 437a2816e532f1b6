/* Which builds of a library this processor can run. Each test names the features that setup.py compiles with. */
#include "common.h"

EXPORT int runs_portable(void) { return 1; }

EXPORT int runs_neon(void) {
#ifdef __aarch64__
  return 1;
#else
  return 0;
#endif
}

EXPORT int runs_avx2(void) {
#ifdef __x86_64__
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
         __builtin_cpu_supports("popcnt");
#else
  return 0;
#endif
}

EXPORT int runs_avx512(void) {
#ifdef __x86_64__
  return runs_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
         __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
#else
  return 0;
#endif
}
