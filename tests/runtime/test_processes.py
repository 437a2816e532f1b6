"""No child outlives its parent, however that ends."""

import os
import signal
import subprocess
import sys

import pytest

from certify.errors import Abandoned, ChildLostError
from certify.runtime.overruns import giving_up_when
from certify.runtime.processes import Child, call_in_child, child_process, python_command

PARENT = """
from certify.runtime.processes import child_process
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


def test_a_child_is_kept_for_the_next_call_even_after_an_error():
    first = call_in_child("os", "getpid")
    with pytest.raises(FileNotFoundError):
        call_in_child("os", "stat", "")
    assert call_in_child("os", "write", 1, b"noise on standard output") == 24
    assert call_in_child("os", "getpid") == first != os.getpid()


def test_a_call_that_is_given_up_ends_its_child():
    child = Child("time")
    with pytest.raises(Abandoned), giving_up_when(lambda: True):
        child.call("sleep", 600)
    assert child.process.returncode == -signal.SIGKILL


@pytest.mark.parametrize("cut_short", ["certify.runtime.processes.Child.close", "os.killpg"])
def test_a_child_is_not_kept_when_an_alarm_cuts_its_closing_short(monkeypatch, cut_short):
    def alarm(*_):
        patch.undo()
        raise Abandoned

    first = call_in_child("subprocess", "getoutput", "echo $PPID")
    with monkeypatch.context() as patch, pytest.raises(Abandoned), giving_up_when(lambda: True):
        patch.setattr(cut_short, alarm)
        call_in_child("subprocess", "getoutput", "sleep 0.1; echo stale")
    assert call_in_child("subprocess", "getoutput", "echo $PPID") not in (first, "stale")


def test_a_child_that_dies_counts_as_out_of_memory():
    with pytest.raises(MemoryError):
        call_in_child("os", "_exit", 1)


def test_an_untrusted_child_can_send_back_no_object():
    child = Child("fractions", trusted=False)
    with pytest.raises(ChildLostError):
        child.call("Fraction", 1, 2)
