/* Closes a subtree with AVX-512, a block of nodes at a time. It visits the nodes of engine_walk.h in another order.
 *
 * Depth first, each step waits for the one before and ends in a branch that cannot be predicted. Here a node is a
 * record of its own, and each step is a loop over independent nodes, which the CPU overlaps. Nodes without slack are
 * most of the tree and need no free set, so they wait on their own stack for a leaner copy of the loops. */

#ifndef BLOCK_TYPES
#define BLOCK_TYPES
enum { BLOCK = 16, MOST_CHILDREN = BLOCK * 16, POOL_NODES = 2048 };
/* A subtree with a logical is walked again depth first, so that all kernels find the same one. This bounds the loss. */
enum { MOST_BLOCK_SLACK = 7 };

typedef struct {
  uint16_t parent, qubit, holder; /* The parent's place in the block; as in Child. */
  uint16_t even, to_pack;         /* A bit for each row of the qubit. */
} Survivor;

typedef struct {
  void **spare, **waiting[2]; /* The tops of the stacks: unused nodes; nodes with slack; nodes without. */
} Tops;

/* The bits from `place` on, among the 512 from `first`. With `pattern` 1, only the bit at `place`. */
INLINE __m512i shifted_to(int64_t pattern, int place, int first) {
  __m512i shifts = _mm512_set1_epi64(place - first) - _mm512_setr_epi64(0, 64, 128, 192, 256, 320, 384, 448);
  if (pattern != 1) shifts = _mm512_max_epi64(shifts, _mm512_setzero_si512());
  return _mm512_sllv_epi64(_mm512_set1_epi64(pattern), shifts);
}

INLINE __m512i rows_in(const Column *column) {
  return _mm512_cvtepu16_epi32(_mm256_load_si256((const __m256i *)column->rows));
}

INLINE void set_bit(void *set, unsigned place) { ((uint8_t *)set)[place / 8] |= (uint8_t)(1u << place % 8); }
INLINE void clear_bit(void *set, unsigned place) { ((uint8_t *)set)[place / 8] &= (uint8_t)~(1u << place % 8); }
INLINE bool has_bit(const void *set, unsigned place) { return ((const uint8_t *)set)[place / 8] >> place % 8 & 1; }
#endif

typedef struct {
  __m512i covered[VECTORS], free[VECTORS];
  __m512i taken[VECTORS]; /* Only the qubits taken below the subtree's root. */
  __m512i is_odd[VECTORS], is_packed[VECTORS];
  int32_t odd_count, slack, row; /* The row is the one to branch on. */
  _Alignas(64) int32_t odd[];    /* Oldest first, and then at least three zeros. */
} NAME(Node);

/* A bit for each of these 16 numbers that is in the set. */
INLINE __mmask16 NAME(members)(const __m512i *set, __m512i numbers) {
  return NAME(pick)(set, _mm512_srli_epi32(numbers, 5), _mm512_rolv_epi32(_mm512_set1_epi32(1), numbers));
}

/* Whether the taken qubits of a node with no odd row are a logical. */
static bool NAME(holds_logical)(Worker *w, const NAME(Node) *node) {
  int weight = w->depth;
  for (int word = 0; word < WORDS; word++)
    for (uint64_t bits = ((const AliasedWord *)node->taken)[word]; bits; bits &= bits - 1)
      w->taken[weight++] = 64 * word + __builtin_ctzll(bits);
  return is_detected(w, weight);
}

/* Picks each node's row, and lists the row's covered qubits with the node's place in the low half. Returns their
 * number, or -1 on meeting a logical. */
INLINE int NAME(list_children)(Worker *w, const Tables *tables, NAME(Node) **nodes, int count, uint32_t *children) {
  _Alignas(64) __mmask16 found[BLOCK][32];
  for (int b = 0; b < count; b++) {
    const NAME(Node) *node = nodes[b];
    NAME(look_up_all)(NAME(view_of)(tables, node->covered), node->odd, node->odd_count, found[b]);
  }
  int total = 0;
  for (int b = 0; b < count; b++) {
    NAME(Node) *node = nodes[b];
    if (RARELY(!node->odd_count)) {
      if (NAME(holds_logical)(w, node)) return -1;
      node->row = 0;
      set_bit(node->is_packed, 0); /* It now ends like any node that has branched on a packed row. */
      continue;
    }
    unsigned place = least_popcount(found[b], node->odd_count < 32 ? node->odd_count : 32) & 0xff;
    int row = node->odd[place];
    __mmask16 covered = found[b][place];
    if (RARELY(node->odd_count > 32)) {
      NAME(View) view = NAME(view_of)(tables, node->covered);
      covered = NAME(look_up)(view, row = NAME(fewest_covered)(view, node->odd, node->odd_count));
    }
    node->row = row;
    __m512i pairs = _mm512_mask_set1_epi16(*(const __m512i *)tables->rows[row].places, 0x55555555, (short)b);
    _mm512_storeu_si512(children + total, _mm512_maskz_compress_epi32(covered, pairs));
    total += __builtin_popcount(covered);
  }
  return total;
}

/* NAME(look_ahead) for every child. Returns the end of the survivors. */
INLINE Survivor *NAME(sift)(const Tables *tables, NAME(Node) **nodes, const uint32_t *children, int count,
                            Survivor *end, const int width, const bool full) {
  for (int c = 0; c < count; c++) {
    unsigned parent = children[c] & 0xffff, qubit = children[c] >> 16;
    const NAME(Node) *node = nodes[parent];
    const Column *column = &tables->columns[qubit];
    __m512i rows = rows_in(column), rest[VECTORS];
    unsigned even = ~(unsigned)NAME(members)(node->is_odd, rows) & column->valid, met = 0;
    int holder = column->rows[__builtin_ctz(NAME(members)(node->is_packed, rows))];
    EACH_VECTOR(i) rest[i] = node->covered[i] & ~NAME(mask_of)(tables->row_masks, holder)[i];
    for (int i = width - 1; i >= 0; i--) met = 2 * met + NAME(row_meets)(tables, rest, column->rows[i]);
    unsigned open = even & ~met;
    for (int i = 0; !full && i < width - 1; i++) open &= ~(column->later_clashes[i] & -(open >> i & 1));
    *end = (Survivor){(uint16_t)parent, (uint16_t)qubit, (uint16_t)holder, (uint16_t)even, (uint16_t)open};
    end += full ? !open : __builtin_popcount(open) <= node->slack;
  }
  return end;
}

INLINE void NAME(list_odd)(const NAME(Node) *node, const __m512i *flipped, __m512i rows, __mmask16 even,
                           NAME(Node) *child) {
  int count = 0, first = 0;
  do {
    uint32_t valid = _bzhi_u32(UINT32_MAX, (unsigned)(node->odd_count - first < 32 ? node->odd_count - first : 32));
    _Pragma("GCC unroll 2") for (int half = 0; half < 32; half += 16) {
      __m512i some = _mm512_load_si512(node->odd + first + half);
      unsigned keep = ~(unsigned)NAME(members)(flipped, some) & (uint16_t)(valid >> half);
      _mm512_storeu_si512(child->odd + count, _mm512_maskz_compress_epi32((__mmask16)keep, some));
      count += __builtin_popcount(keep);
    }
  } while (RARELY((first += 32) < node->odd_count));
  _mm512_storeu_si512(child->odd + count, _mm512_maskz_compress_epi32(even, rows));
  child->odd_count = count + __builtin_popcount(even);
}

/* The child is not read again before the next block, so these narrow stores stall nothing. */
INLINE void NAME(ban_in)(NAME(Node) *child, unsigned qubit, const bool full) {
  clear_bit(child->covered, qubit);
  if (!full) clear_bit(child->free, qubit);
}

INLINE void NAME(apply_caps_to)(const Worker *w, const Tables *tables, NAME(Node) *child, const __m512i *taken,
                                int qubit, const bool full) {
  if (w->problem.caps.count)
    EACH(index, w->problem.caps_of, qubit) {
      const Cap *cap = &tables->caps[*index];
      __m512i prices = _mm512_load_si512(cap->prices);
      __mmask16 spent = NAME(find)(taken, &cap->qubits);
      __m512i room = _mm512_set1_epi32(w->room[*index] - _mm512_mask_reduce_add_epi32(spent, prices));
      __mmask16 open = NAME(find)(full ? child->covered : child->free, &cap->qubits);
      unsigned dear = _mm512_mask_cmpgt_epi32_mask(open, prices, room);
      for (; dear; dear &= dear - 1) NAME(ban_in)(child, cap->qubits.places[__builtin_ctz(dear)] >> 16, full);
    }
  if (w->has_partners)
    for (int i = w->partner_starts[qubit]; i < w->partner_starts[qubit + 1]; i++)
      NAME(ban_in)(child, (unsigned)w->partners[i], full);
}

INLINE void NAME(make_child)(const Worker *w, const Tables *tables, const NAME(Node) *node, Survivor survivor,
                             NAME(Node) *child, const bool full) {
  const Column *column = &tables->columns[survivor.qubit];
  const __m512i *flipped = NAME(mask_of)(tables->column_masks, survivor.qubit);
  const __m512i *branched = NAME(mask_of)(tables->row_masks, node->row);
  const __m512i *holder = NAME(mask_of)(tables->row_masks, survivor.holder);
  NAME(list_odd)(node, flipped, rows_in(column), survivor.even, child);
  __m512i covered[VECTORS], free[VECTORS], taken[VECTORS];
  EACH_VECTOR(i) {
    /* The child's qubit, and those of its elder siblings. */
    __m512i banned = branched[i] & node->covered[i] & ~shifted_to(-1, survivor.qubit + 1, 512 * i);
    covered[i] = node->covered[i] & ~banned & ~holder[i];
    if (!full) child->free[i] = free[i] = node->free[i] & ~banned;
    child->taken[i] = taken[i] = node->taken[i] | shifted_to(1, survivor.qubit, 512 * i);
    child->is_odd[i] = node->is_odd[i] ^ flipped[i];
    child->is_packed[i] = node->is_packed[i] & ~flipped[i];
  }
  for (unsigned left = survivor.to_pack; !full && left; left &= left - 1) {
    int row = column->rows[__builtin_ctz(left)];
    EACH_VECTOR(i) covered[i] |= NAME(mask_of)(tables->row_masks, row)[i] & free[i];
    set_bit(child->is_packed, (unsigned)row);
  }
  EACH_VECTOR(i) child->covered[i] = covered[i];
  child->slack = full ? 0 : node->slack - __builtin_popcount(survivor.to_pack);
  NAME(apply_caps_to)(w, tables, child, taken, survivor.qubit, full);
}

/* Stores on every stack and keeps at most one, since a branch would be mispredicted. */
INLINE void NAME(push)(Tops *tops, NAME(Node) *node, bool open) {
  *tops->spare = *tops->waiting[0] = *tops->waiting[1] = node;
  tops->spare += !open;
  tops->waiting[0] += open & (node->slack > 0);
  tops->waiting[1] += open & (node->slack == 0);
}

/* After its children, a node with slack bans them and packs its row. */
INLINE void NAME(pack_and_push)(const Tables *tables, Tops *tops, NAME(Node) *node) {
  const __m512i *row = NAME(mask_of)(tables->row_masks, node->row);
  bool open = !has_bit(node->is_packed, (unsigned)node->row);
  set_bit(node->is_packed, (unsigned)node->row);
  EACH_VECTOR(i) {
    node->free[i] &= ~(row[i] & node->covered[i]);
    node->covered[i] = (node->covered[i] & ~row[i]) | (node->free[i] & row[i]);
  }
  node->slack--;
  NAME(push)(tops, node, open);
}

/* Branches once at each of the top `count` nodes of a stack. Returns the number of children, or -1 for a logical. */
INLINE int NAME(advance)(Worker *w, const Tables *tables, Tops *tops, int count, const bool full) {
  NAME(Node) *nodes[BLOCK];
  uint32_t children[MOST_CHILDREN + 16];
  Survivor survivors[MOST_CHILDREN + 1], *end;
  memcpy(nodes, tops->waiting[full] -= count, sizeof nodes);
  int total = NAME(list_children)(w, tables, nodes, count, children);
  if (total < 0) return total;
  switch (w->problem.heaviest_column) { /* The bicycle codes and the paper's get unrolled loops. */
    case 3: end = NAME(sift)(tables, nodes, children, total, survivors, 3, full); break;
    case 6: end = NAME(sift)(tables, nodes, children, total, survivors, 6, full); break;
    default: end = NAME(sift)(tables, nodes, children, total, survivors, w->problem.heaviest_column, full);
  }
  for (const Survivor *survivor = survivors; survivor < end; survivor++) {
    NAME(Node) *child = *--tops->spare;
    NAME(make_child)(w, tables, nodes[survivor->parent], *survivor, child, full);
    if (full)
      *tops->waiting[1]++ = child;
    else
      NAME(push)(tops, child, true);
  }
  if (full) {
    memcpy(tops->spare, nodes, sizeof nodes);
    tops->spare += count;
  }
  for (int b = 0; !full && b < count; b++) NAME(pack_and_push)(tables, tops, nodes[b]);
  return total;
}

/* Three stacks, and then the nodes. All are spare between subtrees. */
static void **NAME(make_pool)(const Worker *w) {
  size_t stride = sizeof(NAME(Node)) + sizeof(int32_t) * ((size_t)w->most_odd / 16 * 16 + 48);
  size_t stacks = 3 * (POOL_NODES + BLOCK) * sizeof(void *);
  void **pool = aligned_alloc(CACHE_LINE, stacks + POOL_NODES * stride);
  for (size_t i = 0; pool && i < POOL_NODES; i++) pool[i] = (char *)pool + stacks + (POOL_NODES - 1 - i) * stride;
  return pool;
}

/* Returns whether the node is closed. If not, nothing has changed, and the caller goes on depth first. */
static __attribute__((noinline)) bool NAME(close_in_blocks)(Worker *w, const NAME(Sets) *sets, const int32_t *odd,
                                                            int odd_count, int slack) {
  const Tables tables = *(const Tables *)w->problem.table;
  if (!w->pool && !(w->pool = NAME(make_pool)(w))) return false;
  void **const spare = w->pool, **const bottoms[2] = {spare + POOL_NODES + BLOCK, spare + 2 * (POOL_NODES + BLOCK)};
  Tops tops = {spare + POOL_NODES, {bottoms[0], bottoms[1]}};

  NAME(Node) *root = *--tops.spare;
  *root = (NAME(Node)){.odd_count = odd_count, .slack = slack};
  EACH_VECTOR(i) root->covered[i] = sets->covered[i], root->free[i] = sets->free[i];
  _mm512_storeu_si512(root->odd + odd_count, _mm512_setzero_si512());
  for (int i = 0; i < odd_count; i++) {
    set_bit(root->is_odd, (unsigned)(root->odd[i] = odd[i]));
    if (w->marks[odd[i]] == PACKED) set_bit(root->is_packed, (unsigned)odd[i]);
  }
  NAME(push)(&tops, root, true);

  uint64_t nodes = 0;
  for (int made = 0; made >= 0 && tops.spare - spare >= MOST_CHILDREN && !*w->request->stop;) {
    nodes += (uint64_t)made;
    int with_slack = (int)(tops.waiting[0] - bottoms[0]), full = (int)(tops.waiting[1] - bottoms[1]);
    if (full >= BLOCK || (full && !with_slack)) {
      made = NAME(advance)(w, &tables, &tops, full < BLOCK ? full : BLOCK, true);
    } else if (with_slack) {
      made = NAME(advance)(w, &tables, &tops, with_slack < BLOCK ? with_slack : BLOCK, false);
    } else {
      w->nodes += nodes;
      return true;
    }
  }
  free(w->pool); /* Its stacks are no longer in order. */
  w->pool = NULL;
  return false;
}
