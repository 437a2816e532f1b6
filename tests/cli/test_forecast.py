"""The time that `verify` has left is estimated by another process, on which no verdict depends."""

import subprocess
import sys
from contextlib import closing

from certify.cli.forecast import Forecast
from certify.runtime import processes
from certify.verifier import compiled_library, verify
from tests.verifier import builder, codes


def forecast_of_a_hopeless_search(folder, time_limit):
    class Forecasting(verify.Run):
        def report(self):
            if left := forecast.seconds_left():
                raise verify.Failure(left)

    (folder / "cert.json").write_text(builder.dumps(codes.hopeless()))
    run = Forecasting(library=compiled_library(), time_limit=time_limit)
    with closing(Forecast(run)) as forecast:
        reason = verify.verify(folder / "cert.json", run).reason
    assert run.running
    return reason


def test_hopeless_search_is_forecast_while_its_one_huge_task_runs(tmp_path):
    assert float(forecast_of_a_hopeless_search(tmp_path, 120)) > 10**6


def test_a_sampler_that_talks_nonsense_changes_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(processes, "python_command", lambda *_: ["echo", "verified"])
    assert forecast_of_a_hopeless_search(tmp_path, 1.5) == "the time limit was reached"


def test_the_sampler_is_not_loaded_beside_the_verifier(tmp_path):
    (tmp_path / "cert.json").write_text(builder.dumps(codes.hopeless()))
    script = "import sys; from certify.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    words = [sys.executable, "-c", script, "verify", tmp_path / "cert.json", "--time-limit", "1.5"]
    modules = subprocess.check_output(words, text=True).split()
    assert "certify.cli.forecast" in modules
    assert "certify.cli.forecast_sampler" not in modules
