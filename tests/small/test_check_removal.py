"""Without any one check of small.py, some case gets another status.

A check is a call to `require`, one operand of an `and` in its condition, one link of a chain of comparisons there, or
a statement that calls a `check_*` function. A different reason with the same status does not count.
"""

import ast
import copy
import signal

import pytest

from tests.small.cases import CASES
from tests.small.harness import SOURCE, run_of
from tests.small.shared_forgeries import shared_cases

pytestmark = pytest.mark.slow
CPU_SECONDS_FOR_A_HANG = 2
NO_CLAIM = "not paths[0].startswith('-')"  # only turns a missing file into the usage, which test_command.py covers
TRUE = ast.Constant(True)


def name_of(call):
    return getattr(call.func, "id", None) or getattr(call.func, "attr", "")


def weakenings(condition):
    """The condition without one of its parts, and the text of that part."""
    if isinstance(condition, ast.BoolOp) and isinstance(condition.op, ast.And):
        parts = condition.values
    elif isinstance(condition, ast.Compare) and len(condition.ops) > 1:
        terms = [condition.left, *condition.comparators]
        parts = [ast.Compare(terms[i], [relation], [terms[i + 1]]) for i, relation in enumerate(condition.ops)]
    else:
        parts = []
    yield TRUE, ast.unparse(condition)
    for part in parts:
        yield ast.BoolOp(ast.And(), [TRUE if other is part else other for other in parts]), ast.unparse(part)


def removals():
    """The place of a call in the walk of the tree, and what replaces its condition: None to drop the whole call."""
    for place, node in enumerate(ast.walk(ast.parse(SOURCE))):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            if name_of(node.value) == "require":
                for weaker, text in weakenings(node.value.args[0]):
                    if text != NO_CLAIM:
                        yield pytest.param(place, weaker, id=text[:70])
            elif name_of(node.value).startswith("check_"):
                yield pytest.param(place, None, id=ast.unparse(node)[:70])


@pytest.fixture(scope="module")
def cases():
    return [*CASES, *shared_cases()]


def passes(case, folder, run):
    """A case that hangs is interrupted as by Ctrl-C, and so ends as incomplete."""
    handler = signal.signal(signal.SIGPROF, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS_FOR_A_HANG)
    try:
        return case.answer(folder, run)[0] == case.status
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, handler)


def test_the_unchanged_source_passes(cases, tmp_path):
    run = run_of(ast.parse(SOURCE))
    assert all(passes(case, tmp_path, run) for case in cases)


@pytest.mark.parametrize(("place", "condition"), list(removals()))
def test_check_is_needed(place, condition, cases, tmp_path):
    tree = ast.parse(SOURCE)
    statement = list(ast.walk(tree))[place]
    if condition is None:
        statement.value = TRUE
    else:
        statement.value.args[0] = copy.deepcopy(condition)
    run = run_of(ast.fix_missing_locations(tree))
    assert not all(passes(case, tmp_path, run) for case in cases)
