/* The filters that need only the exponent and coefficient arrays, and a key that equivalent candidates share.
 *
 * A candidate is 2J rows of L exponents: E, then D. Half 0 is E with epsilon, half 1 is D with delta.
 */
#include "native/f4_walk.h"

enum { MAX_ROWS = 5, MAX_BLOCKS = 20, MAX_SIZE = 256, MAX_TERMS = 120 };
enum { DRAWN, GIRTH, UNIT, COFACTORS };

typedef struct {
  int32_t rows, blocks, size, distance, monomial, max_basis_weight;
  int32_t order_count, set_count, word_count, split_count;
  const uint8_t *symbols;
  const int32_t *orders; /* the permutations of J things */
  const int32_t *sets;   /* the sets of J block columns */
  const int32_t *words;  /* for each set of J + 1 block columns, its subsets of J */
  const int32_t *joined; /* for each set and block column: the index of their union, or -1 if the set holds it */
} Problem;
MIRRORED_IN_PYTHON(Problem);

typedef struct {
  int terms, counts[4], unit; /* `unit` is -1 until it is needed */
  uint32_t columns;
  uint64_t support; /* a bit for each exponent, if P is at most 64 */
  uint8_t at_one, products[MAX_TERMS], exponents[MAX_TERMS], dense[MAX_SIZE];
} Minor;

static int has_girth_six(const Problem *p, const int16_t *first, const int16_t *second, int16_t *shifts) {
  int blocks = p->blocks, size = p->size;
  for (int row = 0; row < 2 * p->rows; row++) {
    int16_t *own = shifts + row * blocks;
    for (int block = 0; block < blocks; block++) {
      int sum = first[row * blocks + block] + second[row * blocks + block];
      own[block] = (int16_t)(sum >= size ? sum - size : sum);
    }
    for (int other = row < p->rows ? 0 : p->rows; other < row; other++) {
      uint64_t seen[MAX_SIZE / 64] = {0}, repeated = 0;
      for (int block = 0; block < blocks; block++) {
        int difference = own[block] - shifts[other * blocks + block];
        unsigned residue = (unsigned)(difference < 0 ? difference + size : difference);
        repeated |= seen[residue / 64] >> residue % 64 & 1;
        seen[residue / 64] |= (uint64_t)1 << residue % 64;
      }
      if (repeated) return 0;
    }
  }
  return 1;
}

/* What does not depend on the exponents: each term's coefficient, and their sum. */
static void prepare_minor(const Problem *p, const uint8_t *symbols, const int32_t *set, Minor *minor) {
  for (int i = 0; i < p->rows; i++) minor->columns |= 1u << set[i];
  for (int term = 0; term < p->order_count; term++) {
    uint8_t product = 1;
    for (int i = 0; i < p->rows; i++) product = TIMES[product][symbols[i * p->blocks + set[p->orders[term * p->rows + i]]]];
    minor->at_one ^= minor->products[term] = product;
  }
}

INLINE void compute_minor(const Problem *p, int rows, int order_count, const int16_t *shifts, const int32_t *set,
                          const uint8_t *residues, Minor *restrict minor) {
  int terms = 0, entries[MAX_ROWS][MAX_ROWS];
  uint8_t exponents[MAX_TERMS], symbols[MAX_TERMS];
  uint64_t support = 0;
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < rows; j++) entries[i][j] = shifts[i * p->blocks + set[j]];
  for (int term = 0; term < order_count; term++) minor->dense[minor->exponents[term]] = 0;
  for (int term = 0; term < order_count; term++) {
    int sum = 0;
    for (int i = 0; i < rows; i++) sum += entries[i][p->orders[term * rows + i]];
    minor->dense[exponents[term] = residues[sum]] ^= minor->products[term];
  }
  /* Each symbol is taken out as it is listed, so that a repeated exponent reads zero. No branch depends on a symbol. */
  memset(minor->counts, 0, sizeof minor->counts);
  for (int term = 0; term < order_count; term++) {
    int exponent = exponents[term], symbol = minor->dense[exponent];
    minor->dense[exponent] = 0;
    minor->exponents[terms] = (uint8_t)exponent, symbols[term] = (uint8_t)symbol;
    minor->counts[symbol]++;
    support |= (uint64_t)(symbol != 0) << exponent % 64;
    terms += symbol != 0;
  }
  for (int term = 0; term < order_count; term++) minor->dense[exponents[term]] |= symbols[term];
  minor->terms = terms, minor->support = support, minor->unit = -1;
}

static void compute_minors(const Problem *p, const int16_t *shifts, const uint8_t *residues, Minor *minors) {
  for (int side = 0; side < 2; side++, shifts += p->rows * p->blocks)
    for (int i = 0; i < p->set_count; i++, minors++) {
      const int32_t *set = p->sets + i * p->rows;
      /* With a constant J, the compiler unrolls the loops over terms. */
      if (p->rows == 3) compute_minor(p, 3, 6, shifts, set, residues, minors);
      else compute_minor(p, p->rows, p->order_count, shifts, set, residues, minors);
    }
}

/* Euclid's algorithm against z^m - 1, where m is the odd part of P: z^P - 1 is a power of it. */
static int is_unit(const Problem *p, Minor *minor) {
  if (minor->unit >= 0) return minor->unit;
  int odd = p->size >> __builtin_ctz((unsigned)p->size), high = odd, low = odd - 1;
  uint8_t storage[2][MAX_SIZE + 1] = {{1}, {0}}, *a = storage[0], *b = storage[1];
  a[odd] = 1;
  for (int i = 0; i < minor->terms; i++) b[minor->exponents[i] % odd] ^= minor->dense[minor->exponents[i]];
  for (;;) {
    while (low >= 0 && !b[low]) low--;
    if (low <= 0) return minor->unit = low == 0;
    for (; high >= low; high--) {
      const uint8_t *times = TIMES[TIMES[a[high]][INVERSE[b[low]]]];
      for (int i = 0; i <= low; i++) a[high - low + i] ^= times[b[i]];
    }
    uint8_t *remainder = a;
    a = b, b = remainder, high = low--;
  }
}

/* Whether two exponents of z^* x each come from one product alone, so that neither cancels. P is at most 64. */
static int has_two_lone_terms(const Minor *x, const Minor *z, int size) {
  uint64_t met = 0, met_again = 0;
  for (int i = 0; i < z->terms; i++) {
    uint64_t shifted = x->support >> z->exponents[i] | x->support << 1 << (size - 1 - z->exponents[i]);
    met_again |= met & shifted;
    met |= shifted;
  }
  uint64_t lone = met & ~met_again & UINT64_MAX >> (64 - size);
  return (lone & (lone - 1)) != 0;
}

/* Whether g = z^* x has exactly one term. Most products show two within a few coefficients. */
static int pairs_to_monomial(const Minor *x, const Minor *z, const uint8_t *residues, int size) {
  if (size <= 64 && has_two_lone_terms(x, z, size)) return 0;
  int found = -1;
  for (int i = 0; i < x->terms; i++)
    for (int j = 0; j < z->terms; j++) {
      int exponent = residues[x->exponents[i] + size - z->exponents[j]], symbol = 0;
      for (int t = 0; t < z->terms; t++)
        symbol ^= TIMES[z->dense[z->exponents[t]]][x->dense[residues[exponent + z->exponents[t]]]];
      if (!symbol || exponent == found) continue;
      if (found >= 0) return 0;
      found = exponent;
    }
  return found >= 0;
}

/* The binary weight of a cofactor word's lightest scalar multiple (place 0) or second lightest (place 1). */
static int word_weight(const Problem *p, const Minor *minors, int word, int place) {
  int a = 0, b = 0, c = 0;
  for (int i = 0; i <= p->rows; i++) {
    const int *counts = minors[p->words[word * (p->rows + 1) + i]].counts;
    a += counts[1], b += counts[2], c += counts[3];
  }
  int least = a < b ? (a < c ? a : c) : (b < c ? b : c), most = a > b ? (a > c ? a : c) : (b > c ? b : c);
  return a + b + c + (place ? a + b + c - least - most : least);
}

/* A seed expands to two of its three scalar multiples, so the second lightest bounds its weight from below. */
static int has_light_seeds(const Problem *p, const Minor *x, const Minor *z, int a, int b) {
  for (int block = 0; block < p->blocks; block++) {
    int with_a = p->joined[a * p->blocks + block], with_b = p->joined[b * p->blocks + block];
    if (with_a < 0 || with_b < 0) continue;
    if (word_weight(p, x, with_a, 1) > p->max_basis_weight || word_weight(p, z, with_b, 1) > p->max_basis_weight)
      return 0;
  }
  return 1;
}

static int has_column_sets(const Problem *p, Minor *x, Minor *z, const int32_t *splits, const uint8_t *residues) {
  for (int i = 0; i < p->split_count; i++) {
    int a = splits[2 * i], b = splits[2 * i + 1];
    if (p->monomial ? pairs_to_monomial(x + a, z + b, residues, p->size) && has_light_seeds(p, x, z, a, b)
                    : is_unit(p, x + a) && is_unit(p, z + b))
      return 1;
  }
  return 0;
}

static int has_light_cofactor_word(const Problem *p, const Minor *minors) {
  for (int word = 0; word < p->word_count; word++) {
    int weight = word_weight(p, minors, word, 0);
    if (weight && weight < p->distance) return 1;
  }
  return 0;
}

static int gcd(int a, int b) { return b ? gcd(b, a % b) : a; }

/* A hash of the candidate with row `top` and column `left` shifted to zero and exponents multiplied through `times`.
 * Girth 6 makes the exponents of row `naming` distinct, so they name the columns; sums forget the order of rows. */
static uint64_t hash_view(const Problem *p, const int16_t *shifts, int top, int naming, int left, const uint8_t *times,
                          int conjugate) {
  int blocks = p->blocks;
  uint64_t total = 0;
  for (int row = 0; row < 2 * p->rows; row++) {
    uint64_t sum = row / p->rows == top / p->rows;
    for (int block = 0; block < blocks; block++) {
      int offset = 2 * p->size - shifts[top * blocks + block] + shifts[top * blocks + left];
      unsigned name = times[offset + shifts[naming * blocks + block] - shifts[naming * blocks + left]];
      unsigned value = times[offset + shifts[row * blocks + block] - shifts[row * blocks + left]];
      unsigned symbol = p->symbols[row * blocks + block];
      sum += mix(name << 10 | value << 2 | (conjugate ? INVERSE[symbol] : symbol));
    }
    total += mix(sum);
  }
  return total;
}

/* The least hash over all views. Only those whose naming row has the least hash on its own need a full one. */
static uint64_t class_key(const Problem *p, const int16_t *shifts, const uint8_t *tables, int units) {
  int blocks = p->blocks, size = p->size;
  uint64_t least_names = UINT64_MAX, key = UINT64_MAX, name_hash[MAX_SIZE];
  for (int name = 0; name < size; name++) name_hash[name] = mix((uint64_t)name + 1) >> 8;
  for (int top = 0; top < 2 * p->rows; top++)
    for (int naming = top - top % p->rows; naming < top - top % p->rows + p->rows; naming++) {
      if (naming == top) continue;
      int differences[MAX_BLOCKS];
      for (int block = 0; block < blocks; block++)
        differences[block] = shifts[naming * blocks + block] - shifts[top * blocks + block];
      for (const uint8_t *times = tables; times < tables + 4 * size * units; times += 4 * size)
        for (int left = 0; left < blocks; left++) {
          uint64_t names = 0;
          for (int block = 0; block < blocks; block++)
            names += name_hash[times[2 * size + differences[block] - differences[left]]];
          if (names > least_names) continue;
          if (names < least_names) least_names = names, key = UINT64_MAX;
          for (int conjugate = 0; conjugate < 2; conjugate++) {
            uint64_t hash = hash_view(p, shifts, top, naming, left, times, conjugate);
            if (hash < key) key = hash;
          }
        }
    }
  return key;
}

/* For each unit modulo P, its products with 0, ..., 4P - 1. Returns the number of units. */
static int fill_unit_tables(int size, uint8_t *tables) {
  int units = 0;
  for (int unit = 1; unit < size; unit++) {
    if (gcd(unit, size) != 1) continue;
    for (int i = 0; i < 4 * size; i++) tables[4 * size * units + i] = (uint8_t)(i * unit % size);
    units++;
  }
  return units;
}

/* The disjoint sets A and B whose minors do not vanish at z = 1: no others can give a unit. Counts if `splits` is null. */
static int list_splits(const Problem *p, const Minor *x, const Minor *z, int32_t *splits) {
  int count = 0;
  for (int a = 0; a < p->set_count; a++)
    for (int b = 0; b < p->set_count; b++) {
      if (!x[a].at_one || !z[b].at_one || x[a].columns & z[b].columns) continue;
      if (splits) splits[2 * count] = a, splits[2 * count + 1] = b;
      count++;
    }
  return count;
}

/* Screens the sums of a solution in `first` and one in `second`, `count` in each, until `room` have passed or `budget`
 * have had their minors computed. `tally` counts those that pass each filter. Returns 0 when out of memory. */
EXPORT int screen(Problem *p, const int16_t *first, const int16_t *second, int count, int room, int budget, int16_t *passed,
                  uint64_t *keys, int64_t *tally) {
  int half = p->rows * p->blocks, sets = p->set_count;
  uint8_t residues[MAX_ROWS * MAX_SIZE], *tables = malloc(4 * (size_t)p->size * p->size);
  Minor *minors = calloc(2 * (size_t)sets, sizeof(Minor));
  int32_t *splits = NULL;
  if (tables && minors) {
    for (int i = 0; i < 2 * sets; i++) prepare_minor(p, p->symbols + i / sets * half, p->sets + i % sets * p->rows, minors + i);
    p->split_count = list_splits(p, minors, minors + sets, NULL);
    splits = malloc(8 * ((size_t)p->split_count + 1));
  }
  int allocated = splits != NULL;
  if (allocated && list_splits(p, minors, minors + sets, splits)) {
    int units = fill_unit_tables(p->size, tables);
    for (int i = 0; i < MAX_ROWS * MAX_SIZE; i++) residues[i] = (uint8_t)(i % p->size);
    for (int draw = 0; draw < count * count && tally[COFACTORS] < room && tally[GIRTH] < budget; draw++) {
      int16_t *shifts = passed + 2 * half * tally[COFACTORS];
      int a = draw % count, b = (a + draw / count) % count;
      tally[DRAWN]++;
      if (!has_girth_six(p, first + 2 * half * a, second + 2 * half * b, shifts)) continue;
      tally[GIRTH]++;
      compute_minors(p, shifts, residues, minors);
      if (!has_column_sets(p, minors, minors + sets, splits, residues)) continue;
      tally[UNIT]++;
      if (has_light_cofactor_word(p, minors) || has_light_cofactor_word(p, minors + sets)) continue;
      keys[tally[COFACTORS]++] = class_key(p, shifts, tables, units);
    }
  }
  free(tables), free(minors), free(splits);
  return allocated;
}
