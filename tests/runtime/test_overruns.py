"""The alarm that ends a step, wherever it is."""

import signal

import pytest

from certify.errors import Abandoned
from certify.runtime.overruns import abandoning_when


def test_the_alarm_lets_an_abandoned_step_clean_up():
    steps = []
    with pytest.raises(Abandoned), abandoning_when(lambda: bool(steps)):
        try:
            raise Abandoned
        finally:
            steps.append("began")
            signal.raise_signal(signal.SIGALRM)
            steps.append("ended")
    assert steps == ["began", "ended"]
