/* Multiplies a sparse binary matrix by many light vectors, at a cost that follows their weight. */

#include "native/common.h"

/* The rows that hold qubit q are rows[starts[q]] up to rows[starts[q + 1]]. Vectors and products have a byte a bit. */
EXPORT void multiply(int64_t height, int64_t width, const int32_t *starts, const int32_t *rows, int64_t count,
                     const uint8_t *vectors, uint8_t *products) {
    memset(products, 0, count * height);
    for (int64_t i = 0; i < count; i++) {
        const uint8_t *vector = vectors + i * width, *end = vector + width;
        uint8_t *product = products + i * height;
        for (const uint8_t *one = vector; (one = memchr(one, 1, end - one)); one++) {
            const int64_t qubit = one - vector;
            for (int32_t entry = starts[qubit], last = starts[qubit + 1]; entry < last; entry++)
                product[rows[entry]] ^= 1;
        }
    }
}
