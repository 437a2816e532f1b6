import pytest

from certify.discover import discover
from tests.discover.support import contents


@pytest.mark.slow
def test_a_cluster_finds_the_same_bytes(tmp_path):
    distributed = pytest.importorskip("dask.distributed")
    assert discover(17, 14, tmp_path / "local", batches=3, jobs=1).front
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster:
        discover(17, 14, tmp_path / "cluster", batches=3, jobs=1, scheduler=cluster.scheduler_address)
    assert contents(tmp_path / "cluster") == contents(tmp_path / "local")
