"""The two shortcuts that only replay.c has, erasure and the last two columns, close no node that holds a logical.

Each case plants a word in sparse random checks, and starts from a node on the way to it. With W at the word's weight,
a bound that is too strong by one loses the word. With W lower, the replay without them says what is right.
"""

import ctypes
import random
import subprocess
from array import array
from collections import Counter

import pytest

from certify.verifier import compiled_library, verify
from tests.verifier import builder, toolchain
from tests.verifier.test_fuzz import block, build_harness

MOST_LEFT = 9  # columns of the word, at the start of a task


def planted_checks(rng, width, word):
    """A few columns are copies or sums of others, so that peeling gets stuck. Some rows are longer than a head."""
    row_count = max(12, int(width * rng.uniform(0.4, 0.7)))
    near = rng.sample(range(row_count), min(row_count, 2 * len(word)))
    weights = rng.choice([[3], [3, 4], [2, 3, 6]])
    columns = [set(rng.sample(range(row_count), rng.choice(weights))) for _ in range(width)]
    for column in word:
        columns[column] = set()
    for row in near:
        for column in rng.sample(word, rng.choice([2, 2, 2, 2, 4])):
            columns[column].add(row)
    others = sorted(set(range(width)) - set(word))
    for _ in range(rng.choice([0, 0, 3, 10])):
        copy, first, second = rng.sample(others, 3)
        columns[copy] = columns[first] ^ rng.choice([set(), columns[second]])
    return verify.transpose([sorted(rows) for rows in columns], row_count)


def records_of(node, rng, levels):
    """A few levels of a log, with Replay below them."""
    if not levels or not node.loose + node.packed:
        return builder.encode(builder.REPLAY)
    records = []

    def write_child(parent, column):
        records.append(records_of(parent.take(column), rng, rng.randrange(levels)))

    while True:
        row = node.choose()
        records.append(builder.encode(builder.branch(row)))
        if node.rule_branch(row, write_child):
            return b"".join(records)
        records.append(builder.encode(builder.pack(row)))
        if node.rule_pack(row):
            return b"".join(records)


def case(seed, width=None):
    """A search, a task, and whether the task's node surely holds a logical."""
    rng = random.Random(seed)
    width = width or rng.choice([30, 60, 120, 200])
    word = rng.sample(range(width), rng.randint(6, 14))
    limit = len(word) - rng.choice([0, 0, 1])
    problem = verify.Problem(width, planted_checks(rng, width, word), [word[:1]])
    proof = {"parity": False, "symmetries": [], "derived": [], "null_words": [], "null_word_images": False}
    search = verify.Search(problem, limit + 1, proof | {"roots": [word[:1]]}, "distance")
    node = verify.Node(search, 0)
    node.ban(set(rng.sample(range(width), width // rng.choice([3, 20]))) - set(word))
    for column in word[: max(rng.randint(1, 4), limit - MOST_LEFT)]:
        node = node.take(column)
    for row in node.loose[: rng.randint(0, 5)]:
        if not node.count_covered(row) and not node.is_full():
            node.rule_pack(row)
    task = verify.Task("log", 0, node.taken, array("i", node.banned), list(node.packed), b"", 0)
    return search, task._replace(records=records_of(node, rng, rng.choice([0, 0, 2, 3]))), limit == len(word)


def outcome(library, search, task):
    """The reason for a rejection, and the number of replayed nodes."""
    tally = Counter()
    try:
        verify.SearchWorkload(search, "log", "d").closer(verify.load_library(library))(task, tally, ctypes.c_int())
    except verify.Rejected as error:
        return str(error), 0
    return None, sum(count for (_, event, _), count in tally.items() if event == "replayed node")


@pytest.mark.parametrize("seeds", [range(400), pytest.param(range(400, 20_000), marks=pytest.mark.slow)], ids=len)
def test_erasure_changes_no_outcome_and_saves_nodes(seeds):
    reasons, nodes_with, nodes_without = Counter(), 0, 0
    for seed in seeds:
        search, task, holds_logical = case(seed)
        reason, nodes = outcome(compiled_library(), search, task)
        plain_reason, plain_nodes = outcome(toolchain.plain_library(), search, task)
        assert reason == plain_reason, seed
        assert not holds_logical or "logical lighter" in reason, seed
        reasons[reason is None] += 1
        nodes_with, nodes_without = nodes_with + nodes, nodes_without + plain_nodes
    assert min(reasons[True], reasons[False]) > len(seeds) / 10
    assert nodes_with < nodes_without / 2


MISTAKES = {
    "one column too few": ("if (slack == 3) return", "if (slack <= 4) return"),
    "a sum spends two": ("peel(c, e); slack--", "peel(c, e); slack -= 1 + (slack > 4)"),
    "a sum is not erased": ("EACH(column, sum) e->erased.items[e->erased.count++] = *column;", ""),
    "a covered column is missed": ("(int)(erased - e->erased.items)", "(int)(erased - e->erased.items) / 2"),
    "stuck columns are left": ("if (doomed == 0) continue;", "continue;"),
    "a light sum holds an erased column": ("spoilt |= light[e->erased.items[i]];", ";"),
    "a sum that is even": ("bits >> bit & 1 ? e->weight[bit] : INT32_MAX", "e->weight[bit]"),
    "a sum that the first makes even": ("odd ^ e->light[*first]", "odd"),
    "no odd sum, no seconds": ("int best = IS_FREE,", "int best = 0,"),
    "a row that is not clear": ("e->held[*row] == 0 ? *row", "e->held[*row] <= 1 ? *row"),
    "stale columns": ("e->with_bit[bit].count = -1;", "e->with_bit[bit].count -= !e->with_bit[bit].count;"),
    "no shorter sum": ("if (rest == 0) return true;", ""),
    "a chain is cut": ("s->next[q + 1] = *chain_of(s, s->of[q]);", "s->next[q + 1] = 0;"),
    "siblings are taken for empty": ("    c->is_empty = parent_is_empty;\n", ""),
    "a child has room for three": ("c->taken_count <= 3", "c->taken_count <= 4"),
    "a child takes only covered columns": ("is_full(c) ? c->covered : c->free", "c->covered"),
    "a row that the child makes even": ("if (c->state[*row] != EVEN) continue;\n        if (c->limit", "if (c->limit"),
}


@pytest.mark.slow
@pytest.mark.parametrize("mistake", MISTAKES)
def test_the_cases_notice_a_mistake(mistake, tmp_path):
    mutant = toolchain.build_library(toolchain.changed_replay_c(*MISTAKES[mistake]), tmp_path / "mutant.so", "-O1")

    def differs(seed):
        search, task, _ = case(seed)
        return outcome(mutant, search, task)[0] != outcome(compiled_library(), search, task)[0]

    assert any(map(differs, range(20_000)))


@pytest.mark.slow
def test_erasure_stays_within_its_arrays(tmp_path):
    widest = [case(seed, width) for seed in range(5) for width in (20_000, 20_001)]
    tasks = [(search, task) for search, task, _ in [*map(case, range(240)), *widest]]
    program, environment = build_harness(tasks, tmp_path, "cc", "-fsanitize=address,undefined")
    stream = b"".join(block(bytes([index]) + task.records) for index, (_, task) in enumerate(tasks))
    done = subprocess.run([program], input=stream, env=environment, capture_output=True)
    assert (done.returncode, done.stderr.decode()) == (0, "")
    expected = [outcome(toolchain.plain_library(), search, task)[0] is not None for search, task in tasks]
    assert list(map(int, done.stdout.split())) == expected
