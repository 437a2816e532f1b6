"""verify.py, copied away from the package and run with no site-packages, and the documents that describe it."""

import ast
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest

from certify.cli.main import main
from certify.verifier import amalgamate, compiled_library, verify
from tests.verifier import builder, claims, codes, kinds, recipes, toolchain
from tests.verifier.forgeries import FORGERIES, INTERVAL, searched

DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture
def command(tmp_path):
    return [sys.executable, "-I", "-S", shutil.copy(toolchain.VERIFY_PY, tmp_path)]


def run(*words, **options):
    return subprocess.run(words, capture_output=True, text=True, **options)


def test_verdict_states_the_claim_the_hashes_and_the_nodes(command, save):
    done = run(*command, save(codes.lopsided()), "--jobs", "1")
    hashes = codes.lopsided()["code"]["sha256"]
    assert (done.returncode, done.stderr) == (0, "")
    assert re.fullmatch(
        rf"verified: \[\[6,1,2\]\]\n  d_X = 3, d_Z = 2\n  basis weight \d, check weight \d, girth \w+\n"
        rf"  SHA-256 HX: {hashes['HX']}\n"
        rf"  SHA-256 HZ: {hashes['HZ']}\n  nodes: \d+ from the log, 0 replayed\n",
        done.stdout,
    )


def test_interval_never_reads_as_exact(save, capsys):
    assert verify.main([save(INTERVAL()), "--expect", "[[7, 1, ≥3]]", "--jobs", "1"]) == 0
    assert capsys.readouterr().out.startswith("verified: [[7,1]] with 3 <= d <= 7\n  3 <= d_X <= 7, 3 <= d_Z <= 7\n")


def test_processes_and_c_count_the_same_nodes(command, save):
    path = save(codes.paper_code(9, 3))
    pure, native = (
        run(*command, path, "--json", "--jobs=2", *more) for more in ([], ["--library", toolchain.plain_library()])
    )
    assert pure.returncode == native.returncode == 0
    assert pure.stdout == native.stdout
    assert min(json.loads(pure.stdout)["nodes"].values()) > 100


def test_rejection_comes_back_from_a_process(command, save):
    done = run(*command, save(searched(codes.steane, "x", 4, list(range(7)), replay_depth=1)()), "--jobs=2")
    assert done.returncode == 1
    assert re.fullmatch(r"rejected: log.x, root \d, after \d bytes: Stabilizer: T is a logical .*\n", done.stdout)


@pytest.mark.parametrize(
    "words", [["missing.json"], ["."], ["a", "--jobs=0"], ["a", "--time-limit=nan"], ["-h.json", "a"], []]
)
def test_bad_usage_exits_2(command, words):
    done = run(*command, *words)
    assert done.returncode == 2
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", " \t\n"), ("utf-8", "\r")])
@pytest.mark.parametrize(
    ("make", "text"), [(kinds.five_qubit, "\n".join(kinds.FIVE_QUBIT)), (kinds.lines_apart, kinds.TWO_LINES_TEXT)]
)
def test_a_code_reads_alike_however_it_was_saved(make, text, encoding, newline, save, tmp_path):
    (tmp_path / "code").write_bytes(f"# Café\n\n{text}".replace("\n", newline).encode(encoding))
    assert verify.main([save(make()), "--jobs=1", "--code", str(tmp_path / "code")]) == 0


def test_certificate_can_come_through_a_pipe(command):
    assert run(*command, "/dev/stdin", input=builder.dumps(codes.toric())).returncode == 0


@pytest.mark.parametrize(
    ("make", "given"),
    [
        (codes.quaternary, recipes.SMALL | recipes.PAPER_COLUMNS),
        (codes.steane, {"n": 7, "checks": {"X": codes.HAMMING[::-1], "Z": [row[::-1] for row in codes.HAMMING]}}),
        (codes.steane, {"name": "Steane", "n": 7, "checks": {"X": codes.HAMMING, "Z": codes.HAMMING}}),
        (codes.no_logicals, {"stabilizers": ["ZZ", "-XX", "__"]}),
        (kinds.bacon_shor, {"gauge": kinds.BACON_SHOR[::-1]}),
        (kinds.bell_pair, {"n": 2, "checks": {"X": [[0, 1]], "Z": [[1, 0]]}}),
        (kinds.hamming, {"n": 7, "parity_checks": [*codes.HAMMING[1:], [0, 1, 4, 5]]}),
        (kinds.hamming, {"n": 7, "generators": [*codes.HAMMING, [0, 1, 2]]}),
        (codes.no_logicals, {"P": 1, "field": 2, "HX": [[[[1, 0]], [[1, 0]]]], "HZ": [[[[1, 0]], [[1, 0]]]]}),
    ],
)
def test_code_ties_the_certificate_to_a_file(make, given, save, tmp_path):
    (tmp_path / "code.json").write_text(json.dumps(given))
    assert verify.main([save(make()), "--jobs=1", "--code", str(tmp_path / "code.json")]) == 0


@pytest.mark.parametrize("native", [False, True])
@pytest.mark.thorough
def test_ctrl_c_stops_a_hopeless_search(command, save, native):
    words = [*command, save(codes.hopeless()), "--jobs=2", *["--library", compiled_library()] * native]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}

    def listen():
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background shell job inherits SIG_IGN

    with subprocess.Popen(words, start_new_session=True, preexec_fn=listen, **pipes) as process:
        try:
            assert any("of the search" in line for line in process.stderr)
            os.killpg(process.pid, signal.SIGINT)
            output, errors = process.communicate(timeout=60)
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    assert (process.returncode, output) == (3, "incomplete: interrupted\n")
    assert "Traceback" not in errors


@pytest.mark.thorough
def test_processes_end_with_a_parent_that_is_killed(command, save):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*command, save(codes.hopeless()), "--jobs=2"], start_new_session=True, **pipes) as process:
        assert any("of the search" in line for line in process.stderr)
        process.kill()
        try:
            assert process.communicate(timeout=60)[0] == ""  # the pipes close only when the workers have gone too
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            raise


def test_oldest_supported_python(command, save):
    python, environment = shutil.which("python3.9"), os.environ | {"PYENV_VERSION": "3.9"}
    if not python or run(python, "-V", env=environment).returncode:
        pytest.skip("Python 3.9 is not installed")
    for document in (codes.paper_code(9, 3), codes.priced(), kinds.two_lines(), kinds.five_qubit()):
        for options in (["--jobs=2"], ["--library", compiled_library(), "--json"]):
            done = run(python, *command[1:], save(document), *options, env=environment)
            assert (done.returncode, done.stdout.count("verified")) == (0, 1), done.stderr


def test_only_the_standard_library_and_no_assert():
    for path in toolchain.VERIFY_PY.parent.rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text())))
        modules = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
        modules += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level]
        assert {module.split(".")[0] for module in modules} <= sys.stdlib_module_names
        assert not any(isinstance(node, ast.Assert) for node in nodes)


def test_soundness_page_and_verifier_name_the_same_rules():
    page = (DOCS / "soundness.md").read_text() + (DOCS / "claims-format.md").read_text()
    headings = set(re.findall(r"`(\w+)`", "".join(re.findall(r"^###.*", page, re.MULTILINE))))
    functions = set(re.findall(r"def (\w+)", toolchain.VERIFY_PY.read_text()))
    functions_in_c = set(re.findall(r"rule_\w+", toolchain.REPLAY_C.read_text()))
    rules_in_python = {name for name in functions if name.startswith("rule_")}
    assert functions_in_c - rules_in_python == {"rule_erasure", "rule_last_two"}
    assert functions_in_c | rules_in_python <= headings <= functions | functions_in_c


def test_soundness_page_places_every_module():
    named = set(re.findall(r"\(\.\./certify/verifier/([\w/]+\.py)\)", (DOCS / "soundness.md").read_text()))
    assert named == {"small.py", "verify.py", *(module.name for module in amalgamate.modules_in_order())}


def test_example_of_the_format_is_a_certificate(schema, save):
    document = json.loads(re.search(r"```json(.*?)```", (DOCS / "format.md").read_text(), re.DOTALL)[1])
    assert schema.is_valid(document)
    assert verify.main([save(document), "--expect", "[3,1,3]"]) == 0


def test_code_in_the_guide_reads_alike_in_both_commands(save, tmp_path):
    (tmp_path / "code.json").write_text(re.search(r'`(\{"n".*?)`', (DOCS / "referees.md").read_text())[1])
    words = [save(builder.certificate(4, [range(4)], [range(4)])), "--code", str(tmp_path / "code.json")]
    assert verify.main(words) == main(["verify", *words]) == 0


@pytest.fixture(scope="module")
def schema():
    definition = json.loads((DOCS / "certificate.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(definition)
    return jsonschema.Draft202012Validator(definition)


def test_schema_accepts_true_certificates(schema):
    for document in (codes.steane(), codes.toric(), codes.toric_by_cycles(3), codes.no_logicals(), codes.quaternary()):
        assert not list(schema.iter_errors(document))
    for document in (codes.priced(), codes.toric_by_cycles(3) | {"version": 2}, codes.no_logicals() | {"version": 2}):
        assert not list(schema.iter_errors(document))
    for make in kinds.ALL + claims.ALL:
        assert schema.is_valid(make())
    assert schema.is_valid(json.loads((DOCS.parent / "certificates" / "bb-72-12-6.json").read_text()))


@pytest.mark.parametrize(
    "name",
    [
        *("later version", "missing key", "unknown key", "true for 1", "1 for true", "negative qubit", "huge qubit"),
        *("repeated qubit", "empty root", "unknown rule", "evidence of another rule", "long histogram entry"),
        *("field of 3", "zero coefficient", "chunk without its prefix"),
        *("surcharges in version 1", "no surcharges in version 2", "surcharges on an exchange", "0 surcharges"),
        *("surcharge of -1", "surcharge of 256", "surcharge of 0.5", "surcharge of True"),
        *("unknown kind", "kind in version 1", "rule of version 3 in version 1", "exchange outside a CSS code"),
        *("overlap in version 3", "logs by side in version 3", "circuit of no faults", "circuit without a distance"),
        *("empty sum in a projection", "unknown rule inside", "surcharge of 65,536"),
        *("claims in version 3", "no claims", "unknown claim", "width of a circuit"),
        *("rule distance inside another", "surcharges in a count", "exchange in the count of a stabilizer code"),
    ],
)
def test_schema_refuses_wrong_shapes(name, schema):
    [forgery] = [forgery for forgery in FORGERIES if forgery.name == name]
    assert not schema.is_valid(forgery.make())
