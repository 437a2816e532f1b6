"""Real Dask processes on loopback, which a test may kill."""

import json
import subprocess
import sys
import time
from pathlib import Path

from dask.distributed import Client

import certify
from tests.runtime.processes import wait_until

PACKAGE_ROOT = Path(certify.__file__).parents[1]
# Runs Dask's command with one folder as the only place where certify may be found.
LAUNCHER = """
import sys
from importlib.machinery import PathFinder

class Finder:
    def find_spec(self, name, path=None, target=None):
        if name.partition(".")[0] == "certify":
            if (spec := PathFinder.find_spec(name, path or [root])) is None:
                raise ModuleNotFoundError(f"No module named {name!r}", name=name)
            return spec

root = sys.argv.pop(1)
sys.meta_path.insert(0, Finder())
from dask.__main__ import main
main()
"""


class Processes:
    """The scheduler has no certify, since it needs none."""

    def __init__(self, folder):
        self.folder, self.started = folder, []

    def start_scheduler(self):
        # It picks its own ports: one that was free a moment ago may be taken by the time that it starts.
        announcement = self.folder / "scheduler.json"
        self.scheduler = self._start(self.folder, "scheduler", "--port", 0, "--scheduler-file", announcement)
        # The file is indented, so only its last brace opens a line.
        wait_until(lambda: announcement.exists() and announcement.read_text().endswith("\n}"), self.scheduler)
        identity = json.loads(announcement.read_text())
        self.address, self.web_port = identity["address"], identity["services"]["dashboard"]

    def _start(self, root, *words):
        words = [root, *words, "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        # Its log goes to the test's own output, which pytest shows after a failure.
        self.started.append(subprocess.Popen([sys.executable, "-c", LAUNCHER, *map(str, words)]))
        return self.started[-1]

    def add_worker(self, root=PACKAGE_ROOT):
        options = ["--no-nanny", "--nthreads", 1, "--memory-limit", 0, "--local-directory", self.folder]
        return self._start(root, "worker", self.address, *options)

    def client(self):
        return Client(self.address, timeout=60, set_as_default=False)

    def wait_for_workers(self, count):
        with self.client() as client:
            deadline = time.monotonic() + 60
            while len(workers := client.nthreads()) != count:
                assert time.monotonic() < deadline
                time.sleep(0.05)
            return list(workers)

    def end(self):
        for process in self.started:
            process.kill()
            process.wait()
