"""Shows text as text: in the terminal, and on the card that a result has in a notebook."""

import unicodedata
from collections.abc import Iterable
from typing import Literal

Tone = Literal["plain", "good", "open", "bad"]

# Only the border and the label are coloured, so that a card suits light and dark themes alike.
_COLOURS: dict[Tone, str] = {"plain": "#6b7280", "good": "#15803d", "open": "#b45309", "bad": "#b91c1c"}


def plain(text: object) -> str:
    """The text with its control characters spelled out, so that it cannot move the cursor or forge a line."""
    return "".join(
        ascii(character)[1:-1] if unicodedata.category(character) in ("Cc", "Cf", "Cs", "Zl", "Zp") else character
        for character in str(text)
    )


def card(label: str, title: str, lines: Iterable[str] = (), tone: Tone = "plain") -> str:
    from html import escape

    colour = _COLOURS[tone]
    badge = f"background:{colour};color:#fff;border-radius:3px;padding:1px 6px;margin-right:8px;font-size:85%"
    wrapping = "white-space:pre-wrap;overflow-wrap:anywhere"
    body = "".join(f'<div style="{wrapping}">{escape(plain(line))}</div>' for line in lines)
    # The classes keep MathJax from reading a user's dollar signs.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore" style="border-left:4px solid {colour};padding:4px 12px">'
        f'<div style="margin-bottom:4px"><span style="{badge}">{escape(label)}</span>'
        f"<strong>{escape(plain(title))}</strong></div>{body}</div>"
    )
