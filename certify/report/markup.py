"""HTML that escapes by default: a plain string is always text, and only `Html` is markup."""

import re
import unicodedata
from collections.abc import Iterable
from html import escape


class Html(str):
    """Markup that is safe to put in a page as it is."""


Content = str | Iterable["Content"]


def join(content: Content) -> Html:
    if isinstance(content, str):
        return content if isinstance(content, Html) else Html(escape(content))
    return Html("".join(map(join, content)))


def tag(name: str, *content: Content, **attributes: object) -> Html:
    """`name` may carry classes, as in `td.number`. Underscores in attribute names become hyphens."""
    name, *classes = name.split(".")
    if classes:
        attributes["class"] = " ".join(classes)
    written = "".join(f' {key.replace("_", "-")}="{escape(str(value))}"' for key, value in attributes.items())
    return Html(f"<{name}{written}>{join(content)}</{name}>")


def typeset(text: str) -> Html:
    """The report's own notation, with real subscripts, superscripts and `code`."""
    markup = escape(text)
    markup = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵀ]+", lambda power: f"<sup>{unicodedata.normalize('NFKC', power[0])}</sup>", markup)
    markup = re.sub(r"\bz\^(\d+)", r"z<sup>\1</sup>", markup)
    markup = re.sub(r"_([XZ])", r"<sub>\1</sub>", markup)
    markup = re.sub(r"\bF([24])\b", r"F<sub>\1</sub>", markup)
    return Html(re.sub("`([^`]*)`", r"<code>\1</code>", markup))


def scrolling(*content: Content) -> Html:
    """Wide content scrolls by itself, so that the page never does."""
    return tag("div.scroll", content, tabindex=0)
