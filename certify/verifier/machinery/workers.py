"""Does long tasks on threads, or in processes of their own. Nothing here knows what a task proves."""

from __future__ import annotations

import ctypes
import os
import queue
import sys
import threading
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any, Protocol

from ..failures import EXIT_STATUS, PULSE, Failure, Rejected, Unreadable, paced, require

Tally = Counter[tuple[str, str, int]]  # how often each (side, event, weight) occurred


class AnyTask(Protocol):
    @property
    def workload(self) -> str: ...


Closer = Callable[[Any, Tally, ctypes.c_int], None]
Submit = Callable[[Sequence[AnyTask]], "Future[Tally]"]


class Workload:
    """What the tasks of one proof share. It is pickled for other processes, and so are its tasks."""

    name: str  # unique in a run. Each task gives it as its `workload`
    size: int  # roughly how many numbers it holds

    def closer(self, library: ctypes.CDLL | None) -> Closer:
        """A function of a task, a tally and a stop flag, which returns only if the task's part of the proof holds.

        It runs on several threads at once. Python code stops at a pulse, and C code must watch the flag.
        """
        raise NotImplementedError

    def memory_of(self, task: Any) -> int:
        """Roughly, in bytes."""
        return 500


def load_library(path: str) -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(os.path.abspath(path))
        require(library.replay_version() == 2, "the library was built from another version of replay.c", Unreadable)
    except (OSError, AttributeError) as error:
        raise Unreadable(f"cannot load the build of replay.c: {error}") from None
    return library


class Worker:
    """Closes tasks in Python, or in replay.c if `library` names a build of it. It gives up once `stop` is set."""

    def __init__(self, workloads: dict[str, Workload], library: str | None) -> None:
        loaded = load_library(library) if library else None
        self.closers = {name: workload.closer(loaded) for name, workload in workloads.items()}

    def run(self, tasks: Sequence[AnyTask], stop: ctypes.c_int) -> Tally:
        PULSE.set(lambda: require(not stop.value, "stopped", Failure))
        tally: Tally = Counter()
        for task in paced(tasks):
            self.closers[task.workload](task, tally, stop)
        return tally


class WorkerProcess:
    """A `Worker` in another Python, which runs verify.py and nothing of the caller's program."""

    def __init__(self, workloads: dict[str, Workload]) -> None:
        import subprocess

        script = "import runpy, sys; runpy.run_path(sys.argv[1], run_name='__worker__')"
        command = [sys.executable, "-I", "-S", "-c", script, __file__]
        # In a session of its own, it does not get the terminal's Ctrl-C, which its parent answers.
        self.process: Any = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
        )
        self.unsent: list[object] = [workloads]

    def run(self, tasks: Sequence[AnyTask], stop: ctypes.c_int) -> Tally:
        import pickle

        try:
            for message in [*self.unsent, tasks]:
                pickle.dump(message, self.process.stdin)
            self.unsent = []
            self.process.stdin.flush()
            status, answer = pickle.load(self.process.stdout)
        except (OSError, EOFError):
            raise Failure("a worker process was lost") from None
        require(status != Rejected.status, answer)
        require(status == "closed", answer, Failure)
        return Counter(answer)

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        for pipe in (self.process.stdin, self.process.stdout):
            with suppress(OSError):
                pipe.close()


def serve_parent() -> None:
    """The other end of a `WorkerProcess`. It ends when its parent does."""
    import pickle

    class Unpickler(pickle.Unpickler):
        def find_class(self, module: str, name: str) -> Any:
            # The parent knows this file's classes under another module's name.
            own = globals().get(name)
            return own if isinstance(own, type) else super().find_class(module, name)

    messages: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                messages.put(Unpickler(sys.stdin.buffer).load())
        finally:
            os._exit(EXIT_STATUS["incomplete"])

    threading.Thread(target=listen, daemon=True).start()
    worker = Worker(messages.get(), None)
    while True:
        try:
            reply: object = ("closed", dict(worker.run(messages.get(), ctypes.c_int())))
        except Failure as failure:
            reply = (failure.status, str(failure))
        except Exception as error:
            reply = (Failure.status, f"a worker broke off: {error!a:.300}")
        pickle.dump(reply, sys.stdout.buffer)
        sys.stdout.buffer.flush()


@contextmanager
def local_pool(workloads: dict[str, Workload], library: str | None, cores: int) -> Iterator[Submit]:
    """Leaving the pool stops its workers, and waits for none of them."""
    stop = ctypes.c_int()
    batches: queue.SimpleQueue[tuple[Future[Tally], Sequence[AnyTask]] | None] = queue.SimpleQueue()
    processes: list[WorkerProcess] = []
    threads: list[threading.Thread] = []
    # Threads run side by side only while they are in C.
    shared_worker = Worker(workloads, library) if library or cores == 1 else None

    def serve(worker: Worker | WorkerProcess) -> None:
        for future, tasks in iter(batches.get, None):
            try:
                future.set_result(worker.run(tasks, stop))
            except BaseException as error:
                future.set_exception(error)

    def submit(tasks: Sequence[AnyTask]) -> Future[Tally]:
        if len(threads) < cores:
            if shared_worker is None:
                processes.append(WorkerProcess(workloads))
            threads.append(threading.Thread(target=serve, args=[shared_worker or processes[-1]], daemon=True))
            threads[-1].start()
        future: Future[Tally] = Future()
        batches.put((future, tasks))
        return future

    try:
        yield submit
    finally:
        stop.value = 1
        for _ in threads:
            batches.put(None)
        for process in processes:
            process.end()
