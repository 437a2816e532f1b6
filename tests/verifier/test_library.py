"""`verify_file`, `read_certificate`, the ways a file can be saved, and the queue of tasks."""

import json
import threading
from concurrent.futures import Future
from contextlib import contextmanager

import pytest

import certify
from certify.codes.css import CSSCode
from certify.verifier import Unreadable, read_certificate, verify, verify_file
from tests.verifier import builder, codes, toolchain
from tests.verifier.forgeries import PIECES, searched

LAYOUTS = {
    "minified": lambda document: json.dumps(document, separators=(",", ":")).encode(),
    "indented and sorted": lambda document: json.dumps(document, indent="\t", sort_keys=True).encode(),
    "sides swapped": lambda document: json.dumps(
        document | {"log": dict(reversed(document["log"].items()))}, indent=1
    ).encode(),
    "escaped": lambda document: builder.dumps(document).replace("/", "\\/").encode(),
    "BOM and CRLF": lambda document: builder.dumps(document).replace("\n", " \r\n").encode("utf-8-sig"),
    "UTF-16": lambda document: builder.dumps(document).encode("utf-16"),
    "UTF-16 without a mark": lambda document: builder.dumps(document).encode("utf-16-be"),
}


@pytest.mark.parametrize("kept", [0, verify.TEXT_KEPT_WHOLE], ids=["on disk", "in memory"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_is_the_same_certificate(layout, kept, save, tmp_path, monkeypatch):
    document = PIECES() | {"notes": {"author": "Ω", "ratio": -0.5}}
    expected = verify_file(save(document))
    document["log"] = {
        side: [builder.chunk(b""), *builder.chunks(builder.log_bytes(document, side), 3)] for side in "xz"
    }
    (tmp_path / "saved.json").write_bytes(LAYOUTS[layout](document))
    monkeypatch.setattr(verify, "TEXT_KEPT_WHOLE", kept)
    assert verify_file(tmp_path / "saved.json") == expected
    assert expected.status == "verified"


def test_verdict_carries_what_was_checked(save):
    path = save(codes.toric())
    verdict = verify_file(path, expect="[[32,2,4]]")
    assert (verdict.n, verdict.k, verdict.distance.lower, verdict.distance.z.upper) == (32, 2, 4, 4)
    assert verdict.document == read_certificate(path) == {k: v for k, v in codes.toric().items() if k != "log"}
    assert list(verdict.to_json()) == [
        "status",
        "kind",
        "n",
        "k",
        "distance",
        "sha256",
        "nodes",
        "basis_weight",
        "check_weight",
        "girth",
    ]


@pytest.mark.parametrize("log_size", [0, 2000, "full"])
def test_certificate_of_the_prover_holds_until_its_distance_is_raised(log_size, save):
    document = certify.prove("bb-144-12-12", jobs=1, log_size=log_size).to_json()
    verdict = verify_file(save(document), expect="[[144,12,12]]", replay=log_size != "full")
    assert verdict.status == "verified"
    assert verify_file(save(document), jobs=1, pure=True) == toolchain.plain_verdict(save(document))
    for side in "xz":
        code, claim = document["code"], document["distance"][side]
        sums = (set(claim["witness"]) ^ set(row) for row in code[f"H{side.upper()}"])
        builder.set_witness(document, side, sorted(max(sums, key=len)))
        claim["lower"] = 14
    assert verify_file(save(document)).reason.startswith("log.")


def test_tally_counts_each_record_at_its_depth(save):
    document = builder.certificate(3, [], [[0, 1], [1, 2]])
    builder.set_search(document, "x", 3)
    # Root 0 packs row 0, and its one child packs row 1. Roots 1 and 2 have an odd row with no free qubit.
    assert builder.log_bytes(document, "x") == bytes([4, 5, 6, 4, 6])
    verdict = verify_file(save(document))
    events = {("pack", 1): 1, ("closing branch", 1): 1, ("closing pack", 2): 1, ("closing pack", 1): 2}
    assert verdict.tally == {("x", *key): count for key, count in events.items()}
    assert (verdict.logged_nodes, verdict.replayed_nodes) == (4, 0)


def test_code_may_be_any_object_with_rows(save):
    rows = tuple(map(tuple, codes.HAMMING))
    assert verify_file(save(codes.steane()), code=CSSCode(7, rows[::-1], rows))
    assert "HZ has other rows" in verify_file(save(codes.steane()), code=CSSCode(7, rows, rows[:2])).reason


def test_read_certificate_checks_shapes_and_no_claim(save):
    document = codes.steane()
    document["code"]["k"] = 5
    assert read_certificate(save(document))["code"]["k"] == 5
    document["code"]["HX"][0] = [9]
    with pytest.raises(Unreadable, match=r"HX\[0\] must increase"):
        read_certificate(save(document))


def test_depth_of_the_weight_limit_fits_the_stack(save):
    document = builder.certificate(256, [], [[qubit, qubit + 1] for qubit in range(255)])
    for options in ({}, {"piece_depth": 1}, {"replay_depth": 1}):
        builder.set_search(document, "x", 256, **options)
        path = save(document)
        assert verify_file(path, jobs=1, pure=True).tally == toolchain.plain_verdict(path).tally != {}
        assert verify_file(path)


@pytest.mark.parametrize("window", [0, 5000])
def test_small_window_loses_no_task(window, save, monkeypatch):
    path = save(codes.paper_code(9, 3))
    expected = verify_file(path)
    monkeypatch.setattr(verify.Run, "WINDOW_BYTES", window)
    assert verify_file(path, jobs=3) == expected
    forged = searched(codes.steane, "x", 4, list(range(7)), piece_depth=1)()
    assert verify_file(save(forged), jobs=3).reason.count("log.x") == 1


@pytest.mark.parametrize("error", [OSError("no more processes"), MemoryError(), RuntimeError("verified")])
def test_crash_is_no_verdict(error, save):
    class Crashing(verify.Run):
        @contextmanager
        def pool(self):
            failed = Future()
            failed.set_exception(error)
            yield lambda tasks: failed

    verdict = verify.verify(save(PIECES()), Crashing())
    assert verdict.status == "incomplete"
    assert type(error).__name__ in verdict.reason
    assert "verified" not in str(verdict)


def test_killed_process_is_no_verdict(save, monkeypatch):
    class Doomed(verify.WorkerProcess):
        def __init__(self, workloads):
            super().__init__(workloads)
            threading.Timer(0.5, self.process.kill).start()

    monkeypatch.setattr(verify, "WorkerProcess", Doomed)
    verdict = verify.verify(save(codes.hopeless()), verify.Run(jobs=2, time_limit=120))
    assert (verdict.status, verdict.reason) == ("incomplete", "a worker process was lost")
