/* What the vector kernels and their walks in blocks share, whatever the size of their sets. */

typedef uint64_t __attribute__((may_alias)) AliasedWord;

enum { LOOKUP_LANES = 16, MOST_BLOCK_COLUMN = 12 };
enum { BLOCK = 16, MOST_CHILDREN = BLOCK * LOOKUP_LANES, POOL_NODES = 2048, SCORED_ROWS = 32 };
/* A subtree with a logical is walked again depth first, so that all kernels find the same one. This bounds the loss. */
enum { MOST_BLOCK_SLACK = 7 };

typedef struct {
  _Alignas(64) uint16_t rows[LOOKUP_LANES]; /* Padded with the first. */
  uint16_t later_clashes[MOST_BLOCK_COLUMN], valid; /* A bit for each of the rows. */
} Column;

typedef struct {
  unsigned odd, packed; /* A bit for each row of a qubit. */
} ColumnMarks;

typedef struct {
  uint16_t parent, qubit, holder; /* The parent's place in the block; as in Child. */
  uint16_t even, to_pack;         /* A bit for each row of the qubit. */
} Survivor;

typedef struct {
  void **spare, **waiting[2]; /* The tops of the stacks: unused nodes; nodes with slack; nodes without. */
} Tops;

INLINE void set_bit(void *set, unsigned place) { ((uint8_t *)set)[place / 8] |= (uint8_t)(1u << place % 8); }
INLINE void clear_bit(void *set, unsigned place) { ((uint8_t *)set)[place / 8] &= (uint8_t)~(1u << place % 8); }
INLINE bool has_bit(const void *set, unsigned place) { return ((const uint8_t *)set)[place / 8] >> place % 8 & 1; }

static void fill_column(Column *column, const Problem *problem, int qubit) {
  int start = problem->rows_of.starts[qubit], count = length_of(problem->rows_of, qubit);
  for (int i = 0; i < count; i++) {
    column->rows[i] = (uint16_t)problem->rows_of.items[start + i];
    column->later_clashes[i] = (uint16_t)(problem->clashes[start + i] & ~1u << i);
  }
  for (int i = count; i < LOOKUP_LANES; i++) column->rows[i] = column->rows[0];
  column->valid = (uint16_t)((1 << count) - 1);
}

/* Where the rows of a qubit lie in a set of rows. */
typedef struct {
  uint8_t bytes[LOOKUP_LANES], bits[LOOKUP_LANES];
} Places;

static void fill_places(Places *places, Lists lists, int index) {
  int lane = 0;
  EACH(item, lists, index) {
    places->bytes[lane] = (uint8_t)(*item / 8);
    places->bits[lane++] = (uint8_t)(1u << *item % 8);
  }
}

/* A byte shuffle that moves the 16-bit numbers picked by `mask` to the front. */
typedef uint8_t Squeeze[16];

static void fill_squeeze(Squeeze squeeze, int mask) {
  memset(squeeze, 0x80, sizeof(Squeeze));
  for (int byte = 0, kept = 0; byte < 16; byte++)
    if (mask >> byte / 2 & 1) squeeze[kept++] = (uint8_t)byte;
}
