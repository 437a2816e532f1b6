"""The manual's examples run, and print what it shows."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import certify
from tests.api import reference

ROOT = Path(__file__).parents[2]
PAGES_THAT_RUN = [
    str(page.relative_to(ROOT))
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    if re.search("```(python|console)", page.read_text())
]


def run_session(text, command):
    """Each `$ ` line is a command, and the lines after it are its output, in which `...` stands for anything."""
    status = 0
    for line, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        if line.startswith("certify "):
            status, output, messages = command(*shlex.split(line)[1:])
        else:
            script = f'python3() {{ {shlex.quote(sys.executable)} "$@"; }}; (exit {status}); {line}'
            done = subprocess.run(["bash", "-c", script], capture_output=True, text=True)
            status, output, messages = done.returncode, done.stdout, done.stderr
        assert doctest.OutputChecker().check_output(shown, output, doctest.ELLIPSIS), (line, output, messages)
        assert status == (1 if re.search("refuted|rejected", shown) else 0), (line, messages)


@pytest.mark.parametrize("page", PAGES_THAT_RUN)
def test_the_examples_run(page, tmp_path, command, capsys):
    (tmp_path / "certify" / "verifier").mkdir(parents=True)
    shutil.copy(ROOT / "certify" / "verifier" / "small.py", tmp_path / "certify" / "verifier")
    examples = re.findall(r"```(python|console|json)\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert any("assert " in text for _, text in examples)
    names = {}
    for language, text in examples:
        if language == "python":
            exec(text, names)
            capsys.readouterr()
        elif language == "json":
            Path("code.json").write_text(text)
            assert certify.read_code("code.json").k > 0
        else:
            run_session(text, command)


def test_the_reference_is_current():
    for page, text in reference.pages():
        assert page.read_text() == text, "run `make reference`"


def test_the_reference_has_every_public_name():
    assert sorted(" ".join(reference.SECTIONS.values()).split()) == sorted(certify.__all__)


def test_every_page_is_in_the_part_that_it_names():
    parts = re.findall(r"^## (.*)\n((?:(?!## ).*\n)*)", (ROOT / "docs" / "README.md").read_text(), re.MULTILINE)
    for page in set(ROOT.glob("docs/*.md")) - {ROOT / "docs" / "README.md"}:
        (part,) = [title for title, text in parts if f"]({page.name})" in text]
        assert f"[Manual](README.md) › {part}\n" in page.read_text()


def anchors_of(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    broken = []
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
        prose = re.sub(r"```.*?```|`[^`\n]*`", "code", page.read_text(), flags=re.DOTALL)
        for name, anchor in re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)", prose):
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []
