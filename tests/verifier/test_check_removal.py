"""Removing any one check of the verifier makes a test of test_forgeries.py fail.

In Python, a check is a call to `require`, one operand of an `and` in its condition, a statement that calls a
`check_*`, `rule_*` or `queue_*` function, or one that passes on what is left to check. In C, it is a call to `require`,
or one operand of an `&&` in its condition.
"""

import __future__

import ast
import inspect
import multiprocessing
import re
import resource
import signal
import sys
from collections import defaultdict

import pytest

from certify.verifier import verify
from tests.verifier import toolchain
from tests.verifier.forgeries import FORGERIES

pytestmark = pytest.mark.slow
CPU_SECONDS_FOR_A_HANG = 6
PYTHON_SOURCE, C_SOURCE = toolchain.VERIFY_PY.read_text(), toolchain.REPLAY_C.read_text()
PYTHON_TREE = ast.parse(PYTHON_SOURCE)

CHECKING = ("check_", "rule_", "queue_", "follow_log", "finish")

# These decide no claim. test_stopping.py, test_hunted_format3.py and test_command.py cover them.
NO_CLAIM = (
    "not stop.value",
    "self.finish()",
    "check_shape(shape['M'], given['M'], 'M')",
    "check_pair_partitions(recipe | {'M': given['M']})",
)


def called_name(node):
    return getattr(node.func, "id", getattr(node.func, "attr", "")) if isinstance(node, ast.Call) else ""


def python_checks():
    """The line, and the expression to replace by True."""
    for node in ast.walk(PYTHON_TREE):
        if called_name(node) == "require":
            condition = node.args[0]
            yield node.lineno, condition
            if isinstance(condition, ast.BoolOp) and isinstance(condition.op, ast.And):
                yield from ((node.lineno, operand) for operand in condition.values)
        elif isinstance(node, ast.Expr) and called_name(node.value).startswith(CHECKING):
            yield node.lineno, node.value
        elif isinstance(node, ast.FunctionDef) and node.name == "enumerations_of":
            yield from ((each.lineno, each) for each in ast.walk(node) if isinstance(each, ast.Yield | ast.YieldFrom))


def without(expression):
    """Changes the verifier in this process. A condition is still evaluated, since it may have an effect."""

    def holder(nodes):
        return next(node for node in nodes if node.lineno <= expression.lineno <= node.end_lineno)

    class Removal(ast.NodeTransformer):
        def visit(self, node):
            if node is not expression:
                return self.generic_visit(node)
            is_step = called_name(node).startswith(CHECKING) or isinstance(node, ast.Yield | ast.YieldFrom)
            kept = ast.Constant(0) if is_step else node
            return ast.BoolOp(ast.Or(), [kept, ast.Constant(True)])

    # Only the function that holds the check is compiled again.
    path = [holder(PYTHON_TREE.body)]
    if isinstance(path[0], ast.ClassDef):
        path.append(holder(path[0].body))
    module = ast.fix_missing_locations(ast.Module([Removal().visit(path[0])], []))
    code, function = compile(module, verify.__file__, "exec", __future__.annotations.compiler_flag), verify
    for node in path:
        code = next(inner for inner in code.co_consts if getattr(inner, "co_name", None) == node.name)
        function = vars(function)[node.name]
    inspect.unwrap(getattr(function, "func", function)).__code__ = code
    return verify


def c_checks():
    """The reason, the condition, and the source without it."""
    for call in re.finditer(r'require\(c, (.*), "(.*)"\);', C_SOURCE):
        operands = list(re.finditer(r"[^&|()]+(?= &&)|(?<=&& )[^&|()]+", call[1]))
        for start, end in [call.span(1)] + [(call.start(1) + o.start(), call.start(1) + o.end()) for o in operands]:
            yield call[2], C_SOURCE[start:end].strip(), f"{C_SOURCE[:start]} true {C_SOURCE[end:]}"


@pytest.fixture(scope="module")
def forgeries_by_line(libraries, tmp_path_factory):
    """For each line of verify.py, the forgeries that fail while it is being run."""
    found, folder, original = defaultdict(list), tmp_path_factory.mktemp("trace"), verify.require

    def tracing(condition, *args):
        frame = None if condition else sys._getframe(1)
        while frame:
            if frame.f_code.co_filename == verify.__file__:
                found[frame.f_lineno].append(current)
            frame = frame.f_back
        original(condition, *args)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(verify, "require", tracing)
        for current in FORGERIES:
            current.check(verify, libraries, folder)
    return found


def some_forgery_notices(first, make_verifier, libraries, folder):
    """Stops at the first failure. A process of its own contains a crash or a hang, which are failures too."""

    def run():
        verifier = make_verifier()
        started.set()
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        signal.signal(signal.SIGSEGV, signal.SIG_DFL)
        for forgery in [*first, *FORGERIES]:
            signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS_FOR_A_HANG)
            forgery.check(verifier, libraries, folder)

    context = multiprocessing.get_context("fork")
    started = context.Event()
    process = context.Process(target=run)
    process.start()
    process.join()
    assert started.is_set(), "the mutant does not load"
    return process.exitcode != 0


def test_the_intact_verifier_passes(forgeries_by_line, libraries, tmp_path):
    harmless = next(
        node
        for node in ast.walk(PYTHON_TREE)
        if isinstance(node, ast.BoolOp) and ast.unparse(node) == "self.lines is None or number < self.next_line"
    )
    assert not some_forgery_notices([], lambda: without(harmless), libraries, tmp_path)


@pytest.mark.parametrize(
    ("line", "expression"),
    [check for check in python_checks() if ast.unparse(check[1]) not in NO_CLAIM],
    ids=lambda x: ast.unparse(x)[:50] if isinstance(x, ast.AST) else None,
)
def test_python_check_is_needed(line, expression, forgeries_by_line, libraries, tmp_path):
    assert some_forgery_notices(forgeries_by_line[line], lambda: without(expression), libraries, tmp_path)


@pytest.mark.parametrize(("reason", "source"), [pytest.param(r, s, id=condition) for r, condition, s in c_checks()])
def test_c_check_is_needed(reason, source, libraries, tmp_path):
    mutant = libraries | {"replay": toolchain.build_library(source, tmp_path / "mutant.so")}
    first = [forgery for forgery in FORGERIES if forgery.native and forgery.reason in reason]
    assert some_forgery_notices(first, lambda: verify, mutant, tmp_path)


def test_every_call_in_c_is_found():
    assert len({reason for reason, _, _ in c_checks()}) == C_SOURCE.count("require(c,")
