"""The one way to run a step in another process, so that it can be stopped and never outlives its work.

Stim and BLISS hold the interpreter lock and have no time limit, so a thread would not do.
"""

import atexit
import io
import os
import pickle
import selectors
import signal
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from typing import IO, Any, NoReturn, cast

from certify.errors import Abandoned, ChildLostError
from certify.runtime.overruns import should_give_up

POLL_SECONDS = 0.02
# A child that worked for longer may hold much memory, and starting another costs little beside that work.
LONGEST_CALL_BEFORE_REUSE = 2.0

# Its input ends when this process does, even by SIGKILL. It then kills its own group, which holds the child.
_GUARD = ["/bin/sh", "-c", "read nothing; kill -s KILL 0"]
_BLOCK_BYTES = 1 << 20
_LENGTH_BYTES = 8


@contextmanager
def child_process(command: Sequence[str | os.PathLike[str]], **options: Any) -> Iterator[subprocess.Popen[bytes]]:
    """The child and its own children end with the block. They do not get the terminal's Ctrl-C."""
    silent, owner = subprocess.DEVNULL, os.getpid()
    with (
        subprocess.Popen(_GUARD, stdin=subprocess.PIPE, stdout=silent, stderr=silent, process_group=0) as guard,
        subprocess.Popen(command, process_group=guard.pid, **options) as child,
    ):
        try:
            yield child
        finally:
            if os.getpid() == owner:  # and not a fork, which only inherited this block
                os.killpg(guard.pid, signal.SIGKILL)


def python_command(module: str, function: str, *arguments: str) -> list[str]:
    """Calls a function of this package in a new Python, which finds the same modules as this one."""
    count = len(arguments) + 1
    script = f"import sys; sys.path[:] = sys.argv[{count}:]; import {module}; {module}.{function}(*sys.argv[1:{count}])"
    return [sys.executable, "-P", "-c", script, *arguments, *map(str, sys.path)]


def output_of(child: subprocess.Popen[bytes]) -> Iterator[bytes]:
    """What the child writes, as it comes. A quiet moment gives an empty block, so that the caller can act."""
    output = cast(IO[bytes], child.stdout)
    with selectors.DefaultSelector() as selector:
        selector.register(output, selectors.EVENT_READ)
        while not should_give_up():
            if not selector.select(POLL_SECONDS):
                yield b""
            elif block := os.read(output.fileno(), _BLOCK_BYTES):
                yield block
            else:
                return
    raise Abandoned


class _PlainUnpickler(pickle.Unpickler):
    def find_class(self, *_: str) -> NoReturn:
        raise pickle.UnpicklingError("only numbers, text and their containers may come back")


class Child:
    """A Python that loads one module, and calls its functions. An untrusted one can send back only plain data."""

    def __init__(self, module: str, trusted: bool = True) -> None:
        self.module, self.owner = module, os.getpid()
        self._unpickler = pickle.Unpickler if trusted else _PlainUnpickler
        self._stack = ExitStack()
        self._is_between_calls = True
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        self.process = self._stack.enter_context(child_process(python_command(__name__, "serve", module), **pipes))

    @property
    def is_ready(self) -> bool:
        """An alarm or a Ctrl-C can cut `close` short, so a process that still runs need not be one that listens."""
        return self._is_between_calls and self.owner == os.getpid() and self.process.poll() is None

    def call(self, function: str, *arguments: Any) -> Any:
        """Returns or raises what the function does. After any other exception, this child is closed."""
        self._is_between_calls = False
        try:
            has_raised, outcome = self._exchange((function, arguments))
        except BaseException:
            self.close()
            raise
        self._is_between_calls = True
        if has_raised:
            raise outcome
        return outcome

    def close(self) -> None:
        with suppress(OSError):
            self._stack.close()

    def _exchange(self, request: object) -> tuple[bool, Any]:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            requests = cast(IO[bytes], self.process.stdin)
            pickle.dump(request, requests)
            requests.flush()
            answer = bytearray()
            for block in output_of(self.process):
                answer += block
                if len(answer) >= _LENGTH_BYTES + int.from_bytes(answer[:_LENGTH_BYTES]):
                    return cast(tuple[bool, Any], self._unpickler(io.BytesIO(answer[_LENGTH_BYTES:])).load())
        raise ChildLostError


def serve(module: str) -> None:
    """The child's end of `Child`."""
    # Whatever a library prints must not mix with the answers.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with suppress(Exception):  # It fails again below, where there is a question to answer with the error.
        import_module(module)
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        try:
            function, arguments = pickle.load(sys.stdin.buffer)
            answer = pickle.dumps((False, getattr(import_module(module), function)(*arguments)))
        except Exception as error:
            answer = pickle.dumps((True, error))
        answers.writelines((len(answer).to_bytes(_LENGTH_BYTES), answer))
        answers.flush()


_idle: dict[str, list[Child]] = {}


def start_early(module: str) -> None:
    """Lets a child load the module on another core, while this process does other work."""
    _idle.setdefault(module, []).append(_take_idle(module) or Child(module))


def call_in_child(module: str, function: str, *arguments: Any) -> Any:
    """As `Child.call`, in a child that is kept for the next call. This process need not load the module."""
    child, began = _take_idle(module) or Child(module), time.monotonic()
    try:
        return child.call(function, *arguments)
    finally:
        if child.is_ready and time.monotonic() - began < LONGEST_CALL_BEFORE_REUSE:
            _idle.setdefault(module, []).append(child)
        else:
            child.close()


def _take_idle(module: str) -> Child | None:
    with suppress(LookupError):
        while child := _idle[module].pop():
            if child.is_ready:
                return child
            child.close()
    return None


@atexit.register
def _close_idle() -> None:
    for module in list(_idle):
        while child := _take_idle(module):
            child.close()
