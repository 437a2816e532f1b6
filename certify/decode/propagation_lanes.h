/* Layered sum-product for one form of arithmetic (PRECISE).
 *
 * A check says that the sum of c·x over its symbols is its syndrome, so its message to one symbol is the convolution,
 * over the additive group of F4, of the syndrome with what the other symbols believe. Each check reads the newest
 * messages of the checks before it, which takes about half as many iterations as updating all at once.
 */

#if PRECISE
#define real double
#define integer int64_t
#else
#define real float
#define integer int32_t
#endif
#define SHOTS_AT_ONCE (int)(sizeof(Lanes) / sizeof(real))
#define Reals NAMED(Reals)
#define Mask NAMED(Mask)
#define Odds NAMED(Odds)
#define Term NAMED(Term)
#define Symbols NAMED(Symbols)
#define Shots NAMED(Shots)

typedef real Reals __attribute__((vector_size(sizeof(Lanes))));
typedef integer Mask __attribute__((vector_size(sizeof(Lanes))));
/* The probabilities of 1, ω and ω² over that of 0. */
typedef struct { Reals of[3]; } Odds;
/* A distribution on F4, in the form that convolution uses. */
typedef struct { Reals at[3 + PRECISE]; } Term;
/* An element of F4 in each lane, as masks of its two bits. */
typedef struct { Mask low, high; } Symbols;

typedef struct {
    Odds *messages; /* From check to symbol, for each edge. */
    Term *terms, *sums_before;
    Symbols *syndrome, *decision;
    real *priors;
} Shots;

INLINE Reals NAMED(splat)(real value) { return value - (Reals){0}; }

INLINE Reals NAMED(choose)(Mask mask, Reals yes, Reals no) { return (Reals)((mask & (Mask)yes) | (~mask & (Mask)no)); }

#if PRECISE
/* A term is the distribution itself. Nothing is subtracted, so the smallest probabilities keep all their digits. */

INLINE Term NAMED(certain)(Symbols s) {
    const Mask one = (Mask)NAMED(splat)(1);
    return (Term){{(Reals)(one & ~s.low & ~s.high), (Reals)(one & s.low & ~s.high), (Reals)(one & ~s.low & s.high),
                   (Reals)(one & s.low & s.high)}};
}

INLINE Term NAMED(to_term)(Odds odds, real least) {
    const Reals scale = 1 / ((1 + odds.of[0]) + (odds.of[1] + odds.of[2]));
    return (Term){{scale + least, odds.of[0] * scale + least, odds.of[1] * scale + least, odds.of[2] * scale + least}};
}

INLINE Term NAMED(convolve)(Term a, Term b) {
    Term sum;
    for (int y = 0; y < 4; y++)
        sum.at[y] = (a.at[0] * b.at[y] + a.at[1] * b.at[y ^ 1]) + (a.at[2] * b.at[y ^ 2] + a.at[3] * b.at[y ^ 3]);
    return sum;
}

INLINE Odds NAMED(to_odds)(Term term, real least) {
    const Reals scale = 1 / (term.at[0] + least);
    return (Odds){{(term.at[1] + least) * scale, (term.at[2] + least) * scale, (term.at[3] + least) * scale}};
}

#else
/* A term is the Walsh-Hadamard transform, whose first entry is always 1. Convolution is then three products, but the
 * inverse transform subtracts, so probabilities below the rounding error are lost. */

INLINE Term NAMED(certain)(Symbols s) {
    const Mask one = (Mask)NAMED(splat)(1);
    return (Term){{(Reals)(one | (s.low & INT32_MIN)), (Reals)(one | (s.high & INT32_MIN)),
                   (Reals)(one | ((s.low ^ s.high) & INT32_MIN))}};
}

INLINE Term NAMED(to_term)(Odds odds, real least) {
    (void)least;
    const Reals a = 1 + odds.of[0], b = 1 - odds.of[0], c = odds.of[1] + odds.of[2], d = odds.of[1] - odds.of[2];
    const Reals scale = 1 / (a + c);
    return (Term){{(b + d) * scale, (a - c) * scale, (b - d) * scale}};
}

INLINE Term NAMED(convolve)(Term a, Term b) { return (Term){{a.at[0] * b.at[0], a.at[1] * b.at[1], a.at[2] * b.at[2]}}; }

/* Rounding can leave a tiny probability negative. */
INLINE Reals NAMED(positive)(Reals value, real least) { return (Reals)((Mask)value & INT32_MAX) + least; }

INLINE Odds NAMED(to_odds)(Term term, real least) {
    const Reals a = 1 + term.at[0], b = 1 - term.at[0], c = term.at[1] + term.at[2], d = term.at[1] - term.at[2];
    const Reals scale = 1 / NAMED(positive)(a + c, least);
    return (Odds){{NAMED(positive)(b + d, least) * scale, NAMED(positive)(a - c, least) * scale,
                   NAMED(positive)(b - d, least) * scale}};
}
#endif

/* The odds of c·x for symbol x, from its prior and its messages on every edge but `except`. */
INLINE Odds NAMED(belief)(const Graph *graph, const Shots *lanes, int symbol, int except, int coefficient) {
    const uint8_t *over = TIMES[TIMES[coefficient][coefficient]];
    const int x1 = over[1] - 1, x2 = over[2] - 1, x3 = over[3] - 1;
    const real *prior = lanes->priors + 3 * symbol;
    Odds odds = {{NAMED(splat)(prior[x1]), NAMED(splat)(prior[x2]), NAMED(splat)(prior[x3])}};
    for (int edge = graph->symbol_start[symbol], end = graph->symbol_start[symbol + 1]; edge < end; edge++) {
        if (edge == except) continue;
        const Reals *message = lanes->messages[edge].of;
        odds = (Odds){{odds.of[0] * message[x1], odds.of[1] * message[x2], odds.of[2] * message[x3]}};
    }
    return odds;
}

INLINE void NAMED(update_check)(const Graph *graph, const Shots *lanes, int check, real least) {
    const int first = graph->check_start[check], degree = graph->check_start[check + 1] - first;
    const int32_t *edges = graph->entry_edge + first, *coefficients = graph->entry_coefficient + first;
    Term sum = NAMED(certain)(lanes->syndrome[check]);
    for (int i = 0; i < degree; i++) {
        const Odds odds = NAMED(belief)(graph, lanes, graph->entry_symbol[first + i], edges[i], coefficients[i]);
        const Term term = NAMED(to_term)(odds, least);
        lanes->terms[i] = term;
        lanes->sums_before[i] = sum;
        sum = NAMED(convolve)(sum, term);
    }
    Term sum_after = NAMED(certain)((Symbols){{0}, {0}});
    for (int i = degree; i--;) {
        const Odds odds = NAMED(to_odds)(NAMED(convolve)(lanes->sums_before[i], sum_after), least);
        const uint8_t *over = TIMES[TIMES[coefficients[i]][coefficients[i]]];
        Reals *message = lanes->messages[edges[i]].of;
        for (int y = 1; y < 4; y++) message[over[y] - 1] = odds.of[y - 1];
        sum_after = NAMED(convolve)(sum_after, lanes->terms[i]);
    }
}

/* Takes the likeliest value of each symbol, and returns the lanes where those break a check. */
INLINE Mask NAMED(decide)(const Graph *graph, const Shots *lanes) {
    for (int symbol = 0; symbol < graph->symbols; symbol++) {
        const Odds odds = NAMED(belief)(graph, lanes, symbol, -1, 1);
        const Mask one_over_zero = (Mask)(odds.of[0] > 1), three_over_two = (Mask)(odds.of[2] > odds.of[1]);
        const Mask high = (Mask)(NAMED(choose)(three_over_two, odds.of[2], odds.of[1]) >
                                 NAMED(choose)(one_over_zero, odds.of[0], NAMED(splat)(1)));
        lanes->decision[symbol] = (Symbols){(high & three_over_two) | (~high & one_over_zero), high};
    }
    Mask broken = {0};
    for (int check = 0; check < graph->checks; check++) {
        Symbols sum = lanes->syndrome[check];
        for (int entry = graph->check_start[check]; entry < graph->check_start[check + 1]; entry++) {
            const Symbols x = lanes->decision[graph->entry_symbol[entry]];
            const int coefficient = graph->entry_coefficient[entry];
            const integer one = -(coefficient & 1), omega = -(coefficient >> 1);
            sum.low ^= (x.low & one) ^ (x.high & omega);
            sum.high ^= (x.high & one) ^ ((x.low ^ x.high) & omega);
        }
        broken |= sum.low | sum.high;
    }
    return broken;
}

INLINE void NAMED(load_syndrome)(const Graph *graph, const Shots *lanes, int lane, const uint8_t *bits) {
    for (int check = 0, checks = graph->checks; check < checks; check++) {
        lanes->syndrome[check].low[lane] = -(integer)bits[2 * check];
        lanes->syndrome[check].high[lane] = -(integer)bits[2 * check + 1];
    }
}

INLINE void NAMED(forget_messages)(const Graph *graph, const Shots *lanes, Mask fresh) {
    for (int edge = 0, edges = graph->symbol_start[graph->symbols]; edge < edges; edge++) {
        Reals *message = lanes->messages[edge].of;
        for (int x = 0; x < 3; x++) message[x] = NAMED(choose)(fresh, NAMED(splat)(1), message[x]);
    }
}

INLINE void NAMED(store_result)(const Graph *graph, const Batch *batch, const Shots *lanes, int lane, int64_t shot) {
    const int symbols = graph->symbols;
    uint8_t *restrict bits = batch->errors + 2 * shot * symbols;
    const Symbols *restrict decision = lanes->decision;
    for (int symbol = 0; symbol < symbols; symbol++) {
        bits[2 * symbol] = decision[symbol].low[lane] & 1;
        bits[2 * symbol + 1] = decision[symbol].high[lane] & 1;
    }
    for (int symbol = 0; batch->marginals && symbol < symbols; symbol++) {
        const Odds odds = NAMED(belief)(graph, lanes, symbol, -1, 1);
        double *marginal = batch->marginals + 4 * (shot * symbols + symbol);
        marginal[0] = 1 / (1.0 + odds.of[0][lane] + odds.of[1][lane] + odds.of[2][lane]);
        for (int x = 1; x < 4; x++) marginal[x] = odds.of[x - 1][lane] * marginal[0];
    }
}

/* A lane takes a new shot as soon as its own is finished, so that one slow shot holds up no other. */
INLINE int NAMED(decode_shots)(const Graph *graph, const Batch *batch, const Shots *lanes) {
    int64_t shot_in[SHOTS_AT_ONCE], next = 0;
    for (int lane = 0; lane < SHOTS_AT_ONCE; lane++) shot_in[lane] = -1;
    for (Mask fresh = ~(Mask){0}; !*batch->stop; fresh = (Mask){0}) {
        int busy = 0, refilled = 0;
        for (int lane = 0; lane < SHOTS_AT_ONCE; lane++) {
            if (shot_in[lane] < 0 && (shot_in[lane] = take_shot(graph, batch, &next)) >= 0) {
                NAMED(load_syndrome)(graph, lanes, lane, batch->syndromes + 2 * shot_in[lane] * graph->checks);
                batch->iterations[shot_in[lane]] = 0;
                fresh[lane] = -1;
                refilled = 1;
            }
            busy |= shot_in[lane] >= 0;
        }
        if (!busy) return DONE;
        if (refilled) NAMED(forget_messages)(graph, lanes, fresh);
        for (int i = 0; i < graph->checks; i++) NAMED(update_check)(graph, lanes, batch->order[i], (real)batch->least);
        const Mask broken = NAMED(decide)(graph, lanes);
        for (int lane = 0; lane < SHOTS_AT_ONCE; lane++) {
            const int64_t shot = shot_in[lane];
            if (shot < 0) continue;
            if (++batch->iterations[shot] < batch->max_iterations && (broken[lane] || batch->marginals)) continue;
            batch->converged[shot] = !broken[lane];
            NAMED(store_result)(graph, batch, lanes, lane, shot);
            shot_in[lane] = -1;
        }
    }
    return STOPPED;
}

static int NAMED(run)(const Graph *graph, const Batch *batch) {
    const size_t edges = graph->symbol_start[graph->symbols], symbols = graph->symbols;
    const size_t size = edges * sizeof(Odds) + 2 * (size_t)graph->widest_check * sizeof(Term) +
                        (graph->checks + symbols) * sizeof(Symbols) + (3 * symbols / SHOTS_AT_ONCE + 1) * sizeof(Lanes);
    Shots lanes = {.messages = zeroed_lines(size)};
    if (!lanes.messages) return OUT_OF_MEMORY;
    lanes.terms = (Term *)(lanes.messages + edges);
    lanes.sums_before = lanes.terms + graph->widest_check;
    lanes.syndrome = (Symbols *)(lanes.sums_before + graph->widest_check);
    lanes.decision = lanes.syndrome + graph->checks;
    lanes.priors = (real *)(lanes.decision + symbols);
    memset(lanes.syndrome, 0, graph->checks * sizeof(Symbols));
    for (size_t i = 0; i < 3 * symbols; i++) lanes.priors[i] = (real)batch->odds[i];
    const int status = NAMED(decode_shots)(graph, batch, &lanes);
    free(lanes.messages);
    return status;
}

#undef real
#undef integer
#undef SHOTS_AT_ONCE
#undef Reals
#undef Mask
#undef Odds
#undef Term
#undef Symbols
#undef Shots
#undef PRECISE
#undef NAMED
