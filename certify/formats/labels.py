"""What the name of a part says, as in `Hx =`, `stabilizers:`, `logical Z` or the key `gauge_x`."""

import re
from typing import Literal, NamedTuple

from certify.formats.matrix import Form, Role


class Meaning(NamedTuple):
    """A form says just what the rows are. `checks`, `H` and `G` leave open whether the code is quantum."""

    kind: Form | Literal["checks", "H", "G", "logicals"]
    side: str | None = None


OF_ROLE: dict[Role, Meaning] = {
    "hx": Meaning("checks", "x"),
    "hz": Meaning("checks", "z"),
    "lx": Meaning("logicals", "x"),
    "lz": Meaning("logicals", "z"),
}
# Nothing else goes by these keys, so what they hold must be readable. The long ones are those of the `qec` package.
_RESERVED_KEYS = {
    "(h|matrix)(?P<side>[xz])|(?P<first>[xz])stabilizermatrix": "checks",
    "(l|logical)(?P<side>[xz])|(?P<first>[xz])logicaloperatorbasis": "logicals",
    "symplectic|stabilizermatrix": "symplectic",
    "gauge": "gauge",
    "paritychecks": "parity-checks",
    "generator": "generator",
}
_CLASSICAL_NAMES = {"h|pcm|(parity)?check(s|matrix)(?<!^checks)h?": "H", "g|generator(s|matrix)?g?": "G"}
_NAMES = {
    "(?P<first>[xyz])?(l|log|(logicals?|observables?)+|obs|bar|destabili[sz]ers?|destabs?|normali[sz]ers?|witness(es)?)"
    "(?P<side>[xyz]|xz|xandz)?": "logicals",
    "(?P<first>[xz])?gauges?(?P<side>[xz])?": "gauge",
    "g(?P<side>[xz])": "G",
    "(?P<first>[xz])?(h|s|stabili[sz]ers?|stabs?|checks?|pcm|isotropic)?(?(first)|(?P<side>[xz])?)": "checks",
}
_FILLER = re.compile(r"the|of|code|type|pauli|parity|matrix|operators?|ops?|generators?|strings?|basis|group|bare")
_MENTION = re.compile(r"(?:logical|observable|destabili[sz]er)(?!s?[\s_-]*(?:qubit|bit|error|dimension))", re.I)
_OVERBARS = str.maketrans(dict.fromkeys("\u0304\u0305", " bar "))


def _look_up(letters: str, names: dict[str, str]) -> Meaning | None:
    for pattern, kind in names.items():
        if letters and (match := re.fullmatch(pattern, letters)):
            side = match.groupdict().get("first") or match.groupdict().get("side")
            return Meaning(kind, side if side in ("x", "z") else None)  # type: ignore[arg-type]
    return None


def reserved_meaning(key: str) -> Meaning | None:
    """Case and underscores do not matter, so `hx`, `Hx`, `HX` and `H_X` all name H_X."""
    return _look_up(re.sub(r"[\s_-]", "", key.lower()), _RESERVED_KEYS)


def meaning(label: str) -> Meaning | None:
    """None unless the whole label names a part of a code. Its number does not count, so `S3` is a check."""
    if not label:  # Most lines have none.
        return None
    if re.search(r"[:=][\s\"']*\w", label) or stem(label) == "g":  # as in `L = 3`, and in `g1` for any generator
        return None
    words = re.findall(r"[^\W\d_]+", label.lower().translate(_OVERBARS))
    letters = "".join(word for word in words if not _FILLER.fullmatch(word))
    return _look_up("".join(words), _CLASSICAL_NAMES) or _look_up(letters, _NAMES)


def names_logicals(label: str) -> bool:
    return (named := meaning(label)) is not None and named.kind == "logicals"


def is_vague(label: str) -> bool:
    """A lone letter, which as well stands for left, or for a lattice's size."""
    return len(stem(label)) == 1


def mentions_logicals(text: str) -> bool:
    return _MENTION.search(text) is not None


def stem(label: str) -> str:
    """What the labels of a numbered series share."""
    return re.sub(r"[\W\d_]+", "", label)
