"""Random damage to the text and the log. replay.c runs under AddressSanitizer and UndefinedBehaviorSanitizer."""

import ctypes
import json
import os
import random
import shutil
import struct
import subprocess
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from certify.verifier import verify, verify_file
from tests.verifier import builder, codes, kinds, random_codes, toolchain

HARNESS = Path(__file__).with_name("fuzz_replay.c")
TOKENS = [
    b"NaN",
    b"true",
    b"null",
    b"-",
    b"1e9",
    b".5",
    b"9" * 5000,
    b'"',
    b"\\ud800",
    b"[" * 3000,
    b"\n",
    b"\0",
    b"{}",
]


def rounds(quick, long):
    return pytest.mark.parametrize("count", [quick, pytest.param(long, marks=pytest.mark.slow)])


@rounds(600, 30_000)
def test_damaged_text_gets_a_clear_refusal(count, tmp_path):
    rng, path, statuses = random.Random(count), tmp_path / "certificate.json", Counter()
    for _ in range(count):
        document = rng.choice(
            [codes.steane, codes.toric, codes.priced, codes.quaternary, codes.quaternary, *kinds.ALL]
        )()
        if rng.random() < 0.6:
            random_codes.mutate_value(rng, rng.choice([document, document.get("construction") or document]))
            text = json.dumps(document).encode()
        else:
            text = builder.dumps(document).encode()
            place = rng.randrange(len(text))
            text = rng.choice([random_codes.mutate_bytes(rng, text), text[:place] + rng.choice(TOKENS) + text[place:]])
        path.write_bytes(text)
        verdict = verify_file(path, jobs=1)
        assert verdict.status != "incomplete", (verdict, text)
        assert verdict or (verdict.reason.isprintable() and len(verdict.reason) < 300)
        statuses[verdict.status] += 1
    assert min(statuses["rejected"], statuses["unreadable"]) > count / 10


class CollectingRun(verify.Run):
    def finish(self):
        for feed in self.feeds:
            feed(self.waiting.append)


@pytest.fixture
def tasks(save):
    """Tasks of many small codes, each with its search."""
    rng = random.Random(0)
    wide = builder.certificate(26, [], [builder.support(rng.getrandbits(26)) for _ in range(16)])
    builder.set_search(wide, "x", builder.set_witness(wide, "x"), piece_depth=1)
    documents = [
        codes.toric(),
        codes.priced(),
        kinds.five_qubit(),
        codes.paper_code(7, 4),
        wide,
        *(random_codes.true_certificate(rng)[0] for _ in range(80)),
    ]
    found = []
    for document in documents:
        run = CollectingRun()
        assert verify.verify(save(document), run)
        found += [
            (run.workloads[task.workload].search, task)
            for task in sorted(run.waiting, key=lambda t: -len(t.records))[:3]
        ]
    return found


def block(data):
    return struct.pack("i", len(bytes(data))) + bytes(data)


def build_harness(tasks, folder, compiler, *flags):
    """The program, and the environment in which to run it."""
    tables = [table for search, task in tasks for table in [*verify.c_tables(search), verify.c_node(task)]]
    (folder / "tasks").write_bytes(b"".join(map(block, tables)))
    options = ["-std=c11", "-O1", "-g", "-fno-sanitize-recover=all", "-I", toolchain.REPLAY_C.parent, *flags]
    subprocess.run([compiler, *options, "-o", folder / "harness", HARNESS], check=True)
    return folder / "harness", os.environ | {"FUZZ_TASKS": str(folder / "tasks"), "ASAN_OPTIONS": "detect_leaks=0"}


def status_in_python(search, task):
    try:
        verify.Worker({task.workload: verify.SearchWorkload(search, task.workload, "x")}, None).run(
            [task], ctypes.c_int()
        )
    except verify.Rejected:
        return 1
    return 0


@rounds(3000, 200_000)
@pytest.mark.thorough
def test_c_survives_damaged_records_and_agrees_with_python(count, tasks, tmp_path):
    rng, inputs = random.Random(count), []
    for _ in range(count):
        index = rng.randrange(len(tasks))
        records = tasks[index][1].records
        for _ in range(rng.randint(0, 2)):
            records = random_codes.mutate_bytes(rng, records)
        inputs.append((index, records))
    program, environment = build_harness(tasks, tmp_path, "cc", "-fsanitize=address,undefined")
    stream = b"".join(block(bytes([index]) + records) for index, records in inputs)
    done = subprocess.run([program], input=stream, env=environment, capture_output=True)
    assert (done.returncode, done.stderr.decode()) == (0, "")
    with ThreadPoolExecutor(1) as thread:  # a worker leaves its pulse in the thread that it ran in
        expected = list(
            thread.map(lambda i: status_in_python(tasks[i[0]][0], tasks[i[0]][1]._replace(records=i[1])), inputs)
        )
    assert list(map(int, done.stdout.split())) == expected
    assert min(expected.count(0), expected.count(1)) > count / 5


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("clang"), reason="libFuzzer comes with clang")
def test_c_survives_coverage_guided_fuzzing(tasks, tmp_path):
    flags = ["-DWITH_LIBFUZZER", "-fsanitize=fuzzer,address,undefined"]
    program, environment = build_harness(tasks, tmp_path, "clang", *flags)
    (tmp_path / "corpus").mkdir()
    for index, (_, task) in enumerate(tasks):
        (tmp_path / "corpus" / str(index)).write_bytes(bytes([index]) + task.records)
    options = ["-seed=1", "-runs=1000000", "-max_len=512", "-timeout=30", "-rss_limit_mb=1024"]
    done = subprocess.run([program, *options, "corpus"], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]
    assert "Done 1000000 runs" in done.stderr
