"""Takes the typesetting out of a matrix or a table: LaTeX's environments, prompts, and the lines that GAP wraps."""

import re

from certify.formats.text import split_comment

_ENVIRONMENT = re.compile(
    r"(?:\\left\\?.\s*)?\\begin\{(array|tabular|\w*matrix\*?)\}(?:\[\w\])?(?:\{([^{}]*)\})?"
    r"(.*?)\\end\{\1\}(?:\s*\\right\\?.)?[.,]?",
    re.DOTALL,
)
_DECORATION = re.compile(r"\\(?:hline|[a-z]+rule|quad|qquad|[\[\],;!]|(?:begin|end)\{(?:equation|align)\*?\})|\$")
_FONT = re.compile(r"\\(?:math|text)[a-z]*\{([^{}]*)\}|(?<=_)\{(\w)\}")
_ROW_END = re.compile(r"\\\\(?:\[[^\]]*\])?[ \t]*\n?")
# IPython's prompt, and the dots with which MATLAB continues after a row.
_CONSOLE = re.compile(r"^Out\[\d+\]:|(?<=;) *\.{3}$", re.MULTILINE)
_WRAP = re.compile(r"(?<!\\)\\$", re.MULTILINE)


def plain_notation(text: str) -> str:
    if "Out[" in text or "..." in text:
        text = _CONSOLE.sub("", text)
    if "\\" not in text:
        return text
    if _ENVIRONMENT.search(text):
        # Empty cells stay empty, so that they are refused like those of any table.
        text = _ENVIRONMENT.sub(_rows_of, _FONT.sub(lambda match: match[1] or match[2] or "", text))
        return _DECORATION.sub(" ", text)
    return _unwrapped(text) if _WRAP.search(text) else text


def _rows_of(environment: re.Match[str]) -> str:
    rows = _ROW_END.sub("\n", environment[3]).replace("&", ",")
    left, bar, right = re.sub(r"[^lcr|]", "", environment[2] or "").strip("|").partition("|")
    if bar and len(left) == len(right):
        rows = re.sub(rf"^((?:[^,\n]*,){{{len(left) - 1}}}[^,\n]*),", r"\1|", rows, flags=re.MULTILINE)
    return f"\n{rows}\n" if not rows.startswith("\n") else f"{rows}\n"


def _unwrapped(text: str) -> str:
    """Each joined line keeps the number of its first, and comments stand in for the others."""
    joined, start, count = [], "", 0
    for line in text.split("\n"):
        if _WRAP.search(line) and not split_comment(line)[1]:
            start, count = start + line[:-1], count + 1
        else:
            joined += [start + line, *["#"] * count]
            start, count = "", 0
    return "\n".join([*joined, start + "\\" * bool(count)])
