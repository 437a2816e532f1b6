"""The manual's examples run, and print what it shows."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES_THAT_RUN = ["README.md", *(f"docs/{name}.md" for name in ("tutorial", "api", "claims", "circuits", "memory"))]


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
    for folder in (tmp_path, tmp_path / "certify" / "verifier"):
        shutil.copy(ROOT / "certify" / "verifier" / "small.py", folder)
    examples = re.findall(r"```(python|console)\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert any("assert " in text for _, text in examples)
    names = {}
    for language, text in examples:
        if language == "python":
            exec(text, names)
            capsys.readouterr()
        else:
            run_session(text, command)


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
