"""Hostile and huge files, at the real limits, in a process with a cap on its memory and CPU time."""

import base64
import json
import random
import resource
import subprocess
import sys
import types
import zlib

import pytest

from certify.verifier import compiled_library, verify
from tests.verifier import builder, codes, kinds, problems, toolchain
from tests.verifier.forgeries import base64_chunk, changed

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
MEGABYTE = 1 << 20


def capped_verdict(path, megabytes, *options, cpu_seconds=20):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (megabytes * MEGABYTE,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (cpu_seconds,) * 2)

    words = [sys.executable, "-I", "-S", toolchain.VERIFY_PY, path, "--json", "--jobs=1", *options]
    return json.loads(subprocess.run(words, capture_output=True, preexec_fn=cap).stdout)


def gigabyte_of_zeros():
    stream = zlib.compressobj(9)
    head = stream.compress(bytes(MEGABYTE)) + stream.flush(zlib.Z_FULL_FLUSH)
    return base64_chunk(head + (stream.compress(bytes(MEGABYTE)) + stream.flush(zlib.Z_FULL_FLUSH)) * 1023)


def text_of(make, changes):
    return lambda: builder.dumps(changed(make, changes)())


def many_images():
    """Any permutation of 40 unchecked qubits is a symmetry, so a root of nine has 273,438,880 images."""
    document = builder.certificate(40, [], [])
    symmetries = [random.Random(seed).sample(range(40), 40) for seed in range(256)]
    proof = {"symmetries": symmetries, "roots": [list(range(9)), [0]]}
    builder.set_rule(document, "x", 11, "search", parity=False, derived=[], overlap=[], **proof)
    builder.set_witness(document, "x", list(range(11)))
    return builder.dumps(document)


def huge_expansion():
    recipe = {"P": 65536, "field": 2, **{name: [[[[1, e] for e in range(300)], []]] for name in ("HX", "HZ")}}
    document = changed(codes.no_logicals, {"code.n": 131072})()
    graphs = {side: {"girth": None, "cycle": []} for side in "xz"}
    return builder.dumps(document | {"construction": {"recipe": recipe, "cofactors": None, "symbol_graph": graphs}})


def heavy_seeds():
    """Seeds of a few kilobytes that would expand to 16 million ones each, where k is 0."""
    recipe = {"P": 65536, "field": 2, "HX": [[[], []]], "HZ": [[[], []]]}
    graphs = {side: {"girth": None, "cycle": []} for side in "xz"}
    seeds = [[[[1, exponent] for exponent in range(0, 65536, 1024)]] * 2] * 2
    changes = {"code.n": 131072, "code.HX": [[]] * 65536, "code.HZ": [[]] * 65536}
    changes |= {"basis.form": "seeds", "basis.LX": seeds, "basis.LZ": seeds}
    changes["construction"] = {"recipe": recipe, "cofactors": None, "symbol_graph": graphs}
    return text_of(codes.no_logicals, changes)()


HOSTILE = {
    "heavy seeds": (heavy_seeds, "but k is 0"),
    "a gigabyte of faults": (
        text_of(kinds.two_lines, {"code.faults": lambda _: [builder.chunk(bytes(4 * MEGABYTE))] * 256}),
        "too many bytes",
    ),
    "blank lines": (lambda: "\n" * (65 * MEGABYTE), "over the limit of 64 MiB"),
    "one long line": (lambda: " " * (70 * MEGABYTE), "over the limit of 64 MiB"),
    "spaces after a chunk": (lambda: '"z:"' + " " * MEGABYTE + "x\n", "not valid JSON"),
    "millions of lists": (lambda: "[" + "[]," * (5 * MEGABYTE) + "[]]", "too many lists"),
    "deep nesting": (lambda: '{"a":' * 1_000_000, "nested too deeply"),
    "a million digits": (lambda: "9" * 1_000_000, "not valid JSON"),
    "a gigabyte in a chunk": (text_of(codes.steane, {"log.x.0": lambda _: gigabyte_of_zeros()}), "expands past"),
    "a gigabyte of chunks": (
        text_of(codes.steane, {"log.x": lambda log: log + [builder.chunk(bytes(4 * MEGABYTE))] * 256}),
        "records follow the last root",
    ),
    "a billion qubits": (text_of(codes.steane, {"code.n": 10**9}), "from 1 to 131072"),
    "huge P": (text_of(codes.quaternary, {"construction.recipe.P": 10**9}), "from 1 to 65536"),
    "huge expansion": (huge_expansion, "the recipe gives another HX"),
    "many images": (many_images, "too many images"),
}


@pytest.mark.parametrize("name", HOSTILE)
@pytest.mark.thorough
def test_hostile_file_is_refused_under_a_cap(name, tmp_path):
    make, reason = HOSTILE[name]
    (tmp_path / "hostile.json").write_text(make())
    verdict = capped_verdict(tmp_path / "hostile.json", 400)
    (tmp_path / "hostile.json").unlink()
    assert verdict["status"] in ("unreadable", "rejected")
    assert reason in verdict["reason"]


@pytest.mark.thorough
def test_log_larger_than_memory_is_streamed(tmp_path):
    """Each root is a megabyte of a Branch that has no children, and then a Pack. Chunks are stored, not deflated."""
    n, path = 120, tmp_path / "long.json"
    document = builder.certificate(n, [], [[qubit, qubit + 1] for qubit in range(0, n, 2)])
    builder.set_search(document, "x", 2)
    document["log"]["x"] = ["HERE"]
    head, tail = builder.dumps(document).split('"HERE"')
    with path.open("w") as file:
        file.write(head)
        for qubit in range(n):
            idle = bytes([128 | builder.branch(qubit // 2) % 128, 128 | builder.branch(qubit // 2) // 128, 128, 0])
            data = builder.piece(idle * (MEGABYTE // len(idle)) + builder.encode(builder.pack(qubit // 2)))
            file.write(",\n" * (qubit > 0) + f'"z:{base64.b64encode(zlib.compress(data, 0)).decode()}"')
        file.write(tail)
    verdict = capped_verdict(path, 128, "--no-replay", "--library", compiled_library(), cpu_seconds=60)
    size = path.stat().st_size
    path.unlink()
    assert size > 150 * MEGABYTE
    assert verdict.get("nodes") == {"logged": n, "replayed": 0}, verdict


@pytest.mark.slow
def test_cycle_rule_with_the_most_observables(save):
    n = 131_072
    singles = [[qubit] for qubit in range(n)]
    document = builder.certificate(n, [], [], (singles, singles))
    builder.set_rule(document, "x", 1, "cycle")
    assert capped_verdict(save(document), 300, cpu_seconds=120)["k"] == n


@pytest.mark.slow
def test_hundred_thousand_qubits(save):
    """25,000 copies of [[4,2,2]]."""
    n = 100_000
    rows, blocks = [list(range(start, start + 4)) for start in range(0, n, 4)], range(0, n, 4)
    lx = [[start, start + step] for start in blocks for step in (1, 2)]
    lz = [[start + 3 - step, start + 3] for start in blocks for step in (2, 1)]
    document = builder.certificate(n, rows, rows, (lx, lz))
    for side in "xz":
        roots = [[qubit] for qubit in range(n)]
        builder.set_rule(document, side, 2, "search", parity=False, symmetries=[], derived=[], overlap=[], roots=roots)
        document["log"][side] = builder.chunks(builder.encode(builder.REPLAY) * n)
    verdict = capped_verdict(save(document), 1000, "--library", compiled_library(), cpu_seconds=600)
    assert (verdict["n"], verdict["k"], verdict["distance"]["lower"]) == (n, n // 2, 2)


def test_detectors_that_no_fault_flips_take_little_memory(save):
    document = problems.circuit(2, 1, [[0, 1], [0, 1, 2]])
    last = (1 << 22) - 1
    document["code"] = problems.circuit_code(last + 1, 1, [[0, last], [0, last, last + 1]])
    document["distance"] = {"lower": 2, "upper": 2, "witness": [0, 1], "proof": {"rule": "cycle"}}
    assert capped_verdict(save(document), 200)["status"] == "verified"


def test_a_trellis_keeps_no_weights_beyond_its_width(save):
    """The part has no logical at all, so any bound on it is true."""
    document = problems.circuit(1, 2, [[0, 1], [2]])
    parts = [
        {"observables": [[1]], "lower": 1 << 24, "proof": {"rule": "trellis", "order": [0, 1]}},
        {"observables": [[2]], "lower": 1, "proof": {"rule": "trivial"}},
    ]
    document["distance"] = {"lower": 1, "upper": 1, "witness": [1], "proof": {"rule": "split", "parts": parts}}
    assert capped_verdict(save(document), 100)["status"] == "verified"


def test_tails_cannot_be_made_to_share_a_hash():
    """Python hashes an integer modulo 2^61 - 1, so syndromes whose ones are 61 apart would all collide."""
    windows = types.SimpleNamespace(key_shift=0)
    assert len({hash(verify.Windows.key_of(windows, 1 << 61 * place)) for place in range(60)}) == 60
