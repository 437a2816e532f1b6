"""verify.py is its modules, joined."""

import ast
import io

import pytest

from certify.verifier import amalgamate, verify, verify_file
from tests.verifier import builder, codes


def test_verify_py_is_current():
    assert amalgamate.TARGET.read_text(encoding="utf-8") == amalgamate.amalgamation(), "run `make verifier`"


def test_every_module_is_in_it():
    apart = {"__init__.py", "amalgamate.py", "small.py", "verify.py"}
    modules = {path for path in amalgamate.FOLDER.rglob("*.py") if path.name not in apart}
    assert {amalgamate.FOLDER / module.name for module in amalgamate.modules_in_order()} == modules


def test_a_name_in_two_modules_is_refused(tmp_path, monkeypatch):
    (tmp_path / "first.py").write_text('"""First."""\nLIMIT = 1\nOTHER = 2\n')
    (tmp_path / "last.py").write_text('"""Last."""\nfrom .first import OTHER\nLIMIT = 3\n')
    monkeypatch.setattr(amalgamate, "FOLDER", tmp_path)
    monkeypatch.setattr(amalgamate, "PARTS", {"All": "first last"})
    with pytest.raises(ValueError, match="used twice: LIMIT"):
        amalgamate.amalgamation()


def test_the_mathematics_needs_nothing_that_follows_it_but_the_limits():
    rules, kinds, *_ = amalgamate.modules_by_part().values()
    for part, may_need in ((rules, rules), (kinds, rules + kinds)):
        allowed = {amalgamate.FOLDER / name for name in ["reading/limits.py", *(module.name for module in may_need)]}
        assert {needed for module in part for needed in module.needs} <= allowed


def test_a_check_leaves_nothing_for_later():
    """A function called check_... is no generator, returns no goals, and finishes whatever it queues."""
    functions = [node for node in ast.walk(ast.parse(amalgamate.amalgamation())) if isinstance(node, ast.FunctionDef)]
    checks = [function for function in functions if function.name.startswith("check_")]
    assert len(checks) > 20
    for function in checks:
        text = ast.unparse(function)
        assert not any(isinstance(node, ast.Yield | ast.YieldFrom) for node in ast.walk(function)), function.name
        assert ast.unparse(function.returns) in ("None", "Verdict"), function.name
        if any(call in text for call in ("queue_", "run.add(", "follow_log(")):
            assert ast.unparse(function.body[-1]) == "run.finish()", function.name
        if "reduce_" in text.replace("reduce_by", ""):
            assert "check_goals(" in text, function.name


def test_the_search_rule_stands_alone(save):
    """With no runner and no tasks, it reads pieces and replays in order, and counts what the whole verifier counts."""
    document = codes.steane()
    builder.set_search(document, "x", 3, piece_depth=1, replay_depth=2)
    problem = verify.Problem(7, document["code"]["HZ"], document["basis"]["LZ"])
    proof = document["distance"]["x"]["proof"] | {"null_words": [], "null_word_images": False}
    reader = verify.Reader(io.BytesIO(builder.log_bytes(document, "x")).read)
    verify.follow_log(verify.Search(problem, 3, proof, "distance"), reader)
    tally = verify_file(save(document)).tally
    assert reader.events == {(event, weight): count for (side, event, weight), count in tally.items() if side == "x"}
    with pytest.raises(verify.Rejected, match="a logical lighter"):
        verify.follow_log(verify.Search(problem, 4, proof, "distance"), verify.Reader(io.BytesIO(b"\1" * 7).read))
