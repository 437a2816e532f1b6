/* Feeds arbitrary records to replay.c, to be built with sanitizers. The file that FUZZ_TASKS names holds tasks of real
 * certificates. An input's first byte picks one of them, and the rest replaces its records.
 *
 * With -DWITH_LIBFUZZER, libFuzzer supplies the inputs. Otherwise they are read from standard input, each after its
 * length, and the status of each is printed. */

#include <stdio.h>
#include <string.h>

#include "replay.c"

enum { TABLES = 7, MAX_TASKS = 256 };
static int32_t *tasks[MAX_TASKS][TABLES];
static int task_count;

/* Each block gets an allocation of its exact size, so that a read past its end is seen. */
static void *read_block(FILE *file, int32_t *size) {
    if (fread(size, sizeof *size, 1, file) != 1) return NULL;
    void *block = malloc(*size);
    if (fread(block, 1, *size, file) != (size_t)*size) abort();
    return block;
}

static void load_tasks(void) {
    FILE *file = fopen(getenv("FUZZ_TASKS"), "rb");
    int32_t size, count = 0;
    for (void *block; (block = read_block(file, &size)); count++) tasks[count / TABLES][count % TABLES] = block;
    task_count = count / TABLES;
    fclose(file);
}

static int close_input(const uint8_t *data, size_t size) {
    if (!task_count) load_tasks();
    int32_t **t = tasks[data[0] % task_count], offset;
    uint64_t *tally = calloc((list(t[0], 0).begin[4] + 1) * EVENTS, sizeof *tally);
    const atomic_int stop = 0;
    const char *reason;
    t[6][t[6][0] + 1] = (int32_t)size - 1;
    int status = close_task(t[0], t[1], t[2], t[3], t[4], t[5], t[6], data + 1, &stop, tally, &offset, &reason);
    if (status == GAVE_UP || offset < 0 || (size_t)offset >= size) abort();
    free(tally);
    return status;
}

#ifdef WITH_LIBFUZZER
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size > 0) close_input(data, size);
    return 0;
}
#else
int main(void) {
    int32_t size;
    for (uint8_t *data; (data = read_block(stdin, &size)); free(data)) printf("%d\n", close_input(data, size));
    return 0;
}
#endif
