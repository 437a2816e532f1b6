"""Sums of products of powers, as papers write them. The factors keep their order, since they need not commute."""

import re
from collections.abc import Collection

from certify.errors import InputError

Factors = list[tuple[str, int]]
"""Each variable with its exponent, from left to right."""

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_FROM_SUPERSCRIPTS = str.maketrans(SUPERSCRIPTS, "0123456789-")
_EXPONENT = r"-?[0-9]{1,18}"


def terms_of(text: str) -> list[str]:
    return [term.strip() for term in text.split("+")]


class TermReader:
    """`on_variables` tells a user who writes another letter which ones there are, and `example` shows some terms."""

    def __init__(self, variables: Collection[str], on_variables: str, example: str) -> None:
        names = "|".join(map(re.escape, sorted(variables, key=len, reverse=True))) or "(?!)"
        power = rf"({names})(?:\^(?:({_EXPONENT})|\(({_EXPONENT})\)|\{{({_EXPONENT})\}}))?"
        product = rf"{power}(?:[*·]?{power})*"
        self._power = re.compile(power)
        # SymPy writes negative powers as quotients.
        self._term = re.compile(rf"(?:1|{product})(?:/(?:{power}|\({product}\)))?")
        # Of a term that cannot be read: the first of these patterns that occurs in it, and what the user should do.
        self._advice = (
            ("^$", "a term is missing"),
            ("=", "give the polynomial alone, without its name"),
            (rf"(?!{names})[^\W\d]", on_variables),
            (f"(?:{names})[0-9]", "write a power as x^3"),
            ("/", "write an inverse as x^-1"),
            ("(?<![({^])-", "coefficients are modulo 2, so join all terms with +"),
            ("^[0-9]", "coefficients are modulo 2, so a term has no number but a lone 1"),
            (r"(?<!\^)\(", "multiply out the brackets"),
            ("", f"write terms such as {example}, joined by +"),
        )

    def factors(self, spelling: str, name: str) -> Factors:
        term = re.sub(f"[{SUPERSCRIPTS}]+", lambda raised: f"^{raised[0].translate(_FROM_SUPERSCRIPTS)}", spelling)
        # A space between digits stays, so that `x^1 2` is not read as `x^12`.
        term = re.sub(r"(?<![0-9]) | (?![0-9])", "", " ".join(term.split())).replace("**", "^").replace("−", "-")
        if not self._term.fullmatch(term):
            advice = next(advice for pattern, advice in self._advice if re.search(pattern, term))
            raise InputError(f"cannot read {name}{f' at {spelling[:40]!r}' if spelling else ''}: {advice}")
        numerator, _, denominator = term.partition("/")
        return self._powers(numerator) + [(variable, -e) for variable, e in reversed(self._powers(denominator))]

    def _powers(self, product: str) -> Factors:
        return [(variable, int("".join(bracketings) or 1)) for variable, *bracketings in self._power.findall(product)]
