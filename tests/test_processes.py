"""No child outlives its parent, however that ends."""

import signal
import subprocess
import sys

import pytest

from certify.processes import child_process, python_command

PARENT = """
from certify.processes import child_process
with child_process(["sh", "-c", "sleep 600 & echo started; wait"]) as child:
    child.wait()
"""


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGKILL])
def test_a_child_and_its_children_end_with_a_parent_that_is_killed(number):
    def listen():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)  # nohup leaves it ignored

    with subprocess.Popen([sys.executable, "-c", PARENT], stdout=subprocess.PIPE, preexec_fn=listen) as parent:
        assert parent.stdout.readline() == b"started\n"
        parent.send_signal(number)
        assert parent.communicate(timeout=60)[0] == b""  # the pipe closes only when all that hold it have gone


def test_a_child_ends_with_its_block():
    with child_process(["sleep", "600"]) as child:
        assert child.poll() is None
    assert child.returncode == -signal.SIGKILL


def test_a_function_gets_its_arguments():
    assert subprocess.check_output(python_command("builtins", "print", "a b", "-c")) == b"a b -c\n"
