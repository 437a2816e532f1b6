"""Every choice of the solver that is a matter of speed: a switch for each technique, and each number with its reason.

No value here can make a proof false, and any may change from one release to the next, since a checkpoint stores the
plans that came of them. Limits of the certificate format or of memory are no choices, and stand beside their code.
`tests/benchmarks/switches.py` measures what a change is worth.

A name that ends in `_ns` is a *cost*: nominal nanoseconds of one core, which are counted and never timed.
"""

from dataclasses import dataclass


@dataclass(frozen=True, repr=False, eq=False)
class Tuning:
    # Switches. docs/architecture.md explains the techniques.

    cycles: bool = True
    """The Cycle rule settles a problem that is a graph, if need be without its redundant checks."""
    graph_witnesses: bool = True
    """A shortest cycle among the columns in at most two checks is the first witness, where the input brings none."""
    split: bool = True
    """The Split rule treats apart the observables that reach different checks, if need be after the Widen rule."""
    one_basis: bool = True
    """The Project rule drops the checks that reach no observable."""
    folds: bool = True
    """The Project rule adds up the rounds of a circuit."""
    information_sets: bool = True
    """That rule competes with the search, and wins on short, dense codes."""
    rotations: bool = True
    """A symmetry spares most of the windows of the Information sets rule."""
    trellis: bool = True
    """That rule competes with the search, and wins where few checks need to be open at a time."""
    disjoint_forms: bool = True
    """That rule competes with the search, and wins on membranes."""
    symmetry: bool = True
    """The search starts from one column of each orbit, and witnesses are sought among symmetric words."""
    exchange: bool = True
    """Of two problems that a permutation exchanges, only one is solved."""
    pair_roots: bool = True
    """A root is split by its second column, so that a refuted pair rules out its images."""
    parity: bool = True
    """If all logicals are even, the search skips the odd weights."""
    derived_rows: bool = True
    """Light sums of checks join the rows of the search."""
    caps: bool = True
    """The search takes at most half of a null word."""
    found_null_words: bool = True
    """Where a problem lists no null words, those of weight 3 and 4 are found."""
    surcharges: bool = True
    """Prices break ties between words of equal weight, which tightens the caps."""
    layout_trials: bool = True
    """Small trial searches choose the order of the orbits, and whether caps and surcharges pay."""
    erasure: bool = True
    """Linear algebra closes the nodes of low slack."""
    signatures: bool = True
    """The last few columns are looked up by a hash of their rows. Erasure needs that too."""
    overlaps: bool = True
    """Where columns are heavy and erasure does not apply, the last few are sought among those in many odd rows."""
    special_kernels: bool = True
    """The search stores its sets in the way that suits the problem, and not always as counters."""
    jumps: bool = True
    """The last weight is searched as soon as it is within reach, without those in between."""
    witness_search: bool = True
    """Light logicals are sought by random information sets, and not only met by the exhaustive methods."""
    witness_guesses: bool = True
    """Half of that work guesses that a symmetry fixes the word, or that it keeps to some blocks."""
    witness_descents: bool = True
    """On sparse problems, the other half goes downhill by null words."""

    # What a node of the search costs: search/planning.py.

    node_ns: float = 100
    """Where erasure does not apply, as in circuits. Other methods' work is shown to the user in nodes of this cost."""
    erased_node_ns: float = 40
    """Where it does, in a tree of a million nodes or fewer. Most of them are skipped."""
    heaviest_rows_erased_well: int = 20
    """With heavier rows on average, erasure soon runs out of them, and a node costs as much as without it."""
    erasure_exponent: float = 0.12
    """A larger tree skips more, and a node's cost falls by this power of the size: to 17 at a billion nodes."""

    # The schedule: bounds.py.

    small_step_ns: float = 2e7
    """The search keeps a step that is over sooner than another method would have planned its own."""
    quick_step_ns: float = 3e8
    """Trellis and Disjoint forms leave such steps to the search too, since more verifiers read a search."""
    advantage_to_switch: float = 2
    """Costs are rough, so another method must be this much cheaper than the search."""
    growth_per_weight: float = 3
    """Steps to different weights are compared as if each further weight cost this much more."""
    time_margin: float = 1.2
    """A jump that is cut short proves nothing, so the time that is left must be this much more than it needs."""
    sparse_setup_ns: float = 1e7
    """For derived rows, symmetries and tables. Another method's step that costs less goes first."""
    dense_setup_ns: float = 1e9
    """The same with dense checks."""
    witness_share: float = 0.4
    """Of the step that follows. A lighter witness spares the dearest weights, and lets the search jump."""
    witness_share_of_last_step: float = 0.03
    """That step meets any lighter logical itself, and then ends early."""
    far_weights: int = 20
    """While the witness is this far above a step, only a lighter one can bring the proof within reach."""
    far_witness_share: float = 40
    """Witnesses then get this multiple of each step..."""
    far_witness_ns: float = 5e8
    """...up to this much..."""
    far_witness_turns: int = 16
    """...in this many turns, so that the extra work ends as soon as the witness is near."""

    # Witnesses: witness/.

    first_witness_batch_ns: float = 4e6
    """Small proofs are over before they have earned half of this, and so never set up the witness search."""
    witness_batch_growth: float = 1.3
    """Each batch starts with an elimination, so later ones are longer."""
    longest_witness_batch_ns: float = 1e9
    """A batch that is cut short is lost."""
    witness_share_of_time_left: float = 0.25
    """Under a time limit no turn takes more, so that the lower bound gets time too."""
    rounds_per_guess: int = 16
    """A right guess shows within a few rounds, so many short guesses beat a few long ones."""
    guess_ns: float = 3e7
    """On long codes this cuts the rounds of a guess further."""
    subcodes_per_guess: int = 4
    """A fixed subcode is at most about half as long as the code, and so several times cheaper."""
    least_ns_for_descents: float = 1e7
    """Shorter batches serve easy problems, for which plain rounds are enough."""
    sparse_weight_for_descents: int = 20
    """With heavier rows on average, a light word meets too many checks for descents to help."""
    first_round_witness_ns: float = 5e7
    """A circuit's lightest logical usually fits one round, which gets this much at the start."""
    early_round_witness_share: float = 8
    """It then gets this multiple of the search's work, since a witness tells which folds are worth trying..."""
    early_round_witness_ns: float = 2e9
    """...up to this much..."""
    late_round_witness_share: float = 0.1
    """...or this share, once that is more."""

    # Derived rows and null words: structure.py, light_rows.py and null_words.py.

    tiny_width: int = 127
    """A regular problem up to this width is searched sooner than rows would be derived, if also..."""
    tiny_weight: int = 8
    """...its checks and one of its logicals weigh at most this."""
    derived_rows_per_row: int = 2
    """Each row costs time at every node that meets it, so their number is bounded."""
    derived_row_growth: float = 1.35
    """A sum of two rows that outweighs them by more saves fewer nodes than it costs in time at each."""
    most_pair_steps: int = 4_000_000
    """Bounds the work on pairs of rows that meet, which is quadratic in the weight of a column."""
    least_regular_order: int = 5
    """Rows whose kinds all come in multiples of this look as a group made them, so that none seems to be missing."""
    heaviest_regular_row: int = 16
    """Heavier rows may be scrambled sums of light ones, however regular they look."""
    widest_for_recovery: int = 4096
    """Missing rows are sampled from the row space, at a cost that is cubic in the width."""
    most_recovery_rounds: int = 100
    """A missing row is light and has many images, so it shows early or not at all."""
    recovery_ns: float = 3e8
    """On wide problems this cuts those rounds further."""
    heaviest_recovered_row: int = 64
    """Heavier rows hardly prune, and each is a long sum in the certificate."""
    most_pairs_for_null_words: int = 20_000_000
    """Pairs of columns that share a check are sorted by their sums, in memory."""
    most_null_words: int = 1_000_000
    """Each is a cap in the search's tables and in the certificate."""

    # Symmetry: structure.py and symmetry/.

    symmetry_share_of_time: float = 0.3
    """BLISS can take exponential time, so under a time limit it is abandoned after this share."""
    refinement_steps: int = 10_000_000
    """Past about this many steps on a small graph, loading igraph is the faster way."""

    # The search's trees: search/planning.py, search/roots.py and search/layouts.py.

    sample_breadth: int = 40
    """Nodes that stand for each depth and slack when a tree's size is estimated. That is within about a quarter."""
    full_breadth_limit: int = 24
    """A deeper tree gets a thinner sample. It has many depths and slacks, and is out of reach whatever the figure."""
    least_orbit_for_pairs: int = 3
    """A pair in a smaller orbit has too few images to rule out much."""
    most_pair_images: int = 65_536
    """Each image is a ban that the later trees must apply. The format allows four times as many."""
    tied_pair_roots: bool = True
    """Whether a root may be the cheaper half of a cap of weight 4. Off only for the plans of some old checkpoints."""
    surcharge_per_check: float = 0.1
    """Where null words abound, a column costs for each of its checks as if it came this share earlier."""
    limits_per_engine: int = 4
    """Weight limits up to a multiple of this share their surcharges, and so the tables that are built for them."""
    least_nodes_for_trials: float = 5e6
    """A smaller tree is searched sooner than its layouts are compared."""
    least_nodes_for_thorough_trials: float = 5e8
    """From here on, it also pays to try other orbits in the second, third and fourth place."""
    trial_scale: float = 2.5
    """Layouts are compared on a tree of a lower limit, and the ranking carries over. It has this many nodes..."""
    trial_exponent: float = 0.5
    """...times this power of the real tree's. A fixed share misleads on small trees, or wastes time on large ones."""
    most_trial_nodes: float = 5e5
    """A larger trial would not change the ranking."""
    orbits_tried: int = 16
    """Each costs a trial, so of many orbits only an even spread is tried in the first place."""
    leading_orbits: int = 4
    """The trees of later orbits are too small for their order to matter."""
    row_choices: int = 4
    """Rows of its column that are tried for splitting a root into pairs. The lightest few are the best."""
    gain_for_caps: float = 1.1
    """Caps must save this factor in nodes to pay for their counters."""
    gain_for_surcharges: float = 1.1
    """Surcharges must save this factor, since the first version of the format has none."""

    # The search's steps: search/method.py and search/batches.py.

    search_jump_growth: float = 150
    """The most that a jump may multiply the last weight's nodes by. It is wasted if a lighter logical exists."""
    search_jump_weights: int = 5
    """Further from the last weight, the best witness is too likely to be beaten."""
    small_tree_nodes: float = 2e5
    """A jump to a tree of this size is never too far."""
    dense_share: float = 0.15
    """Checks with this share of ones take long to prepare for the search, and then prune little."""
    least_nodes_for_a_worker: float = 2000
    """A smaller tree is searched sooner than it is handed to a thread."""
    least_batch_nodes: float = 2e5
    """Every batch walks down from the roots again, so it must not be tiny."""
    usual_batch_nodes: float = 1e7
    """Under a second of one core, which is the most that a stop loses."""
    batches_for_balance: int = 256
    """With this many, the workers end together and the progress is smooth."""
    most_batches: int = 100_000
    """All are held in memory, so in a huge tree they grow longer."""
    subtrees_per_batch: int = 24
    """Subtrees differ widely in size. This many, dealt at random, make batches alike."""

    # The search's log: search/proof_log.py.

    nodes_per_piece: int = 20_000
    """A piece is a task for the verifier, and a smaller one costs more to hand out than to check."""
    usual_most_pieces: int = 2_000
    """Enough for the cores of one machine. Each costs room in the log."""
    nodes_per_large_piece: int = 50_000_000
    """A huge tree gets more pieces than that, so that a cluster can share them."""

    # Information sets: information_sets/.

    enumeration_jump_growth: float = 60
    """The most that a jump may multiply the cost by. One that overshoots soon meets a lighter logical, and ends."""
    enumeration_jump_weights: int = 6
    """Further from the last weight, the best witness is too likely to be beaten."""
    small_enumeration_ns: float = 2e6
    """A weight is taken along with the one before while it costs at most this much more than the first."""
    least_columns_to_list: int = 64
    """On a shorter code of low dimension, the other methods are as quick as a list of all its words."""
    least_ns_for_shifts: float = 2e7
    """A shorter enumeration is over before a hidden cyclic shift would be found."""
    least_ns_for_graph_rotations: float = 2e9
    """The symmetries of a dense Tanner graph take far longer to find."""
    measuring_ns: float = 1
    """Of finding the ranks of an order's windows, for each start, column and row, and each 64 bits of a column."""
    window_ns: float = 8000.0
    """This and the next five are nominal times of the kernel. This one is for opening a window."""
    symbol_ns_per_check: float = 10.0
    """For reducing a window's symbols."""
    head_ns: float = 5.0
    """For looking up a head."""
    tail_ns: float = 12.0
    """For storing a tail."""
    pair_ns: float = 1.2
    """For comparing the sketches of a head and a tail."""
    replayed_pair_ns: float = 3.0
    """The same in the verifier, on the scale of its heads and tails. It has no instruction to count bits."""
    weighed_pair_ns: float = 100.0
    """For building the whole word of a pair that looks light."""
    tails_in_cache: int = 20_000
    """A larger table makes heads and tails dearer..."""
    dearer_per_doubling: float = 0.35
    """...by this share of their cost for each doubling."""
    most_added_sites: int = 2
    """An extended cyclic code has a site or two that its shift leaves alone."""
    random_symmetries: int = 24
    """Products of the generators that are tried as rotations, since a generator seldom has the highest order."""
    least_share_rotated: float = 0.85
    """Sites that a rotation leaves out weaken the pace of all the others."""
    rotations_measured: int = 3
    """Those with the fewest starts are nearly always the best, and measuring one takes an elimination a start."""
    enumeration_batches: int = 32
    """Enough to keep the workers busy."""
    least_enumeration_batch_ns: float = 1e7
    """A shorter batch costs more to set up than to run."""
    longest_enumeration_batch_ns: float = 2e9
    """A batch that is cut short is lost."""
    tables_per_batch: int = 5
    """Each share of a window builds its table again, so it must do this many times more besides."""

    # Trellis and Disjoint forms: trellis/ and disjoint_forms.py.

    trellis_starts: int = 24
    """Checks from which an order is grown. A lattice has few corners, and the best orders begin in one."""
    most_ones_for_trellis: int = 200_000
    """Growing those orders is done in Python."""
    trellis_pattern_ns: float = 2
    """For one entry of the table at one column, the way back included."""
    trellis_column_ns: float = 3e4
    """For the calls into NumPy at one column."""
    trellis_jump_growth: float = 30
    """A sweep cannot stop halfway, so it waits until it costs at most this many of the cheapest other step."""
    widest_for_forms: int = 1 << 14
    """Forms are packed from a shortest cycle through each column, which is quadratic."""
    most_observables_for_forms: int = 64
    """Each needs forms of its own, in a part of its own."""
    long_climb: int = 12
    """No search climbs this many more weights quickly, so a rule that gains as much does not wait for it to slow."""

    # The graphlike witness: bounds.py.

    graph_witness_column_ns: float = 15_000
    """What finding it may cost for each column. It waits for a step as dear, since a quick proof needs none."""
    most_columns_set_up_soon: int = 16_000
    """The search of a wider problem takes so long to set up that the witness does not wait."""

    # Projections: projection/.

    least_columns_to_widen: int = 500
    """A smaller problem is soon searched, and more verifiers read that."""
    most_components_to_widen: int = 8
    """A circuit has two bases for each of a few blocks. Any more are stray checks, and each costs a pass."""
    most_checks_to_thin: int = 4096
    """Finding redundant checks that are no mere copies takes an elimination."""
    fold_periods: tuple[int, ...] = (1, 3, 6, 12, 24)
    """The search costs little more on a long period than on a short one, so a failed fold is dear and few are tried."""
    unusual_rounds: int = 2
    """The first and the last round differ from the rest, and a fold needs each of its rounds from those between."""
    most_lifting_rounds: int = 200
    """A witness is lifted among few columns, where it shows early or not at all."""
    lifting_ns: float = 5e7
    """With many such columns, this cuts those rounds further."""

    # Counts: search/listing.py.

    longest_count_ns: float = 2e11
    """Only the plain search can count. Where d needed another rule, a dearer count is left undone, unless..."""
    count_growth: float = 100
    """...it costs at most this multiple of the work on d, or a time limit leaves room for it."""

    # Derived problems: derived.py and spans.py.

    most_steps_for_subgroup: int = 20_000_000
    """Of following some operators through the group, to find the symmetries that keep them."""
    span_sampling_ns: float = 5e7
    """Of each turn of sampling logicals outside a span. One turn can spare many searches."""

    # Forecasts: solver.py and search/method.py. These change no certificate.

    seconds_before_forecast: float = 1.5
    """A forecast takes time, which a short run should not pay."""
    long_job_seconds: float = 60
    """The user is told of a job that needs longer."""
    forecast_weights: int = 3
    """Where no logicals come with the input, an early forecast waits until the bounds are this close."""
    seconds_to_trust_rate: float = 0.2
    """Shorter timings are mostly start-up."""
    seconds_to_sample: float = 1.5
    """A tree that takes longer to sample is far out of reach, and its size is extrapolated."""
    least_ns_before_estimate: float = 5e7
    """An estimate takes this many steps even if it is late, since the first ones set everything up."""
    longest_step_of_estimate_ns: float = 5e8
    """A dearer step is sampled, and not taken."""
    estimate_witness_ns: float = 2e9
    """A witness that is too heavy by one makes an estimate three times too long, so witnesses get extra work..."""
    estimate_witness_turns: int = 16
    """...for which the problems take turns, so that none goes without if the time runs out."""
    steps_rehearsed: int = 2
    """The dearest steps, one for each side of a code. The others are taken to run at their rate."""
    trial_share_of_rehearsal: float = 0.55
    """A rehearsal needs the layout that the proof would use, and cuts its trials short after this share."""
    rehearsal_shares: tuple[float, float] = (0.25, 0.5)
    """Of the rest, for cutting out subtrees and for searching them. What remains goes to sampling their sizes."""
    rehearsed_subtrees: int = 600
    """Enough for their rate to be that of the tree."""
    seconds_per_rehearsed_subtree: float = 0.004
    """Much smaller subtrees would lack the slack at which erasure pays, and seem too slow."""
    rehearsed_subtrees_per_job: int = 4
    """One alone is too short beside the cost of handing it to a worker."""
    rehearsal_breadth: int = 300
    """The figure is shown to the user, so this sample is larger than those that only steer the search."""


DEFAULT_TUNING = Tuning()
