"""Removing any one check of the verifier makes a test of test_forgeries.py fail.

In Python, a check is a call to `require`, one operand of an `and` in its condition, or a statement that calls a
`check_*` or `rule_*` function. In C, it is a call to `require`, or one operand of an `&&` in its condition.
"""

import ast
import multiprocessing
import re
import resource
import signal
import sys
import types
from collections import defaultdict

import pytest

from certify.verifier import verify
from tests.verifier import toolchain
from tests.verifier.forgeries import FORGERIES

pytestmark = pytest.mark.slow
CPU_SECONDS_FOR_A_HANG = 6
PYTHON_SOURCE, C_SOURCE = toolchain.VERIFY_PY.read_text(), toolchain.REPLAY_C.read_text()


def called_name(node):
    return getattr(node.func, "id", getattr(node.func, "attr", "")) if isinstance(node, ast.Call) else ""


def python_checks():
    """The line, and the expression to replace by True."""
    for node in ast.walk(ast.parse(PYTHON_SOURCE)):
        if called_name(node) == "require":
            condition = node.args[0]
            yield node.lineno, condition
            if isinstance(condition, ast.BoolOp) and isinstance(condition.op, ast.And):
                yield from ((node.lineno, operand) for operand in condition.values)
        elif isinstance(node, ast.Expr) and called_name(node.value).startswith(("check_", "rule_")):
            yield node.lineno, node.value


def without(expression):
    """The verifier as a module. A condition is still evaluated, since it may assign a name."""
    lines = PYTHON_SOURCE.encode().splitlines(keepends=True)
    start = len(b"".join(lines[: expression.lineno - 1])) + expression.col_offset
    end = len(b"".join(lines[: expression.end_lineno - 1])) + expression.end_col_offset
    source = b"".join(lines)
    kept = b"0" if called_name(expression).startswith(("check_", "rule_")) else source[start:end]
    module = sys.modules["mutant"] = types.ModuleType("mutant")
    exec(compile(source[:start] + b"((" + kept + b") or True)" + source[end:], "mutant", "exec"), vars(module))
    return module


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
        node for node in ast.walk(ast.parse(PYTHON_SOURCE)) if ast.unparse(node) == "self.library or self.jobs == 1"
    )
    assert not some_forgery_notices([], lambda: without(harmless), libraries, tmp_path)


@pytest.mark.parametrize(
    ("line", "expression"), list(python_checks()), ids=lambda x: ast.unparse(x)[:50] if isinstance(x, ast.AST) else None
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
