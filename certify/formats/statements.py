"""What an input says of itself, in its titles, comments and keys: its sizes, its field and its kind."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from certify.codes.classical import ClassicalCode
from certify.codes.error_model import ErrorModel
from certify.codes.kinds import DESCRIPTIONS
from certify.codes.subsystem import SubsystemCode
from certify.errors import InputError
from certify.formats import labels, stabilizers
from certify.formats.claims import Claims
from certify.formats.json_files.json_text import lookup, whole_number
from certify.formats.matrix import FORMS, Form, larger_field
from certify.formats.source import Source
from certify.formats.text import Line, excerpt

if TYPE_CHECKING:
    from certify.formats.account import Keys

LENGTH_KEYS = ("n", "num_qubits", "n_qubits", "physical_qubit_count", "qubits", "length", "block_length")
_DIMENSION_KEYS = ("k", "logical_qubit_count", "num_logicals", "logical_qubits")
_FIELD_KEYS = ("field", "q", "base_field", "field_size", "field_order", "modulus")
_QUDIT_KEYS = ("local_dimension", "qudit_dimension", "qudit_dim")
_CIRCULANT_KEYS = ("P", "lift", "lift_size", "lifting_size", "circulant_size", "Zc")
_KIND_KEYS = ("kind", "type", "code_type")
_DETAIL_KEYS = ("parameters", "params", "metadata")
_LONGEST_TEXT = 500

_FORM = re.compile(r"[#%\s]*form:\s*([\w-]+)", re.IGNORECASE)
_SIZE = re.compile(
    r"(?<![\w-])([nkd]|(?<!\w )(?:num_|number of |physical )?qubits) *[=:] *(\d{1,9})(?= *(?:[,;)]|$|[nkd] *=))"
)
# What follows is about another code, which this one was made from.
_ORIGIN = re.compile(r"\b(?:from|dual of|product of|based on|using)\b.*")
_QUANTUM = re.compile(r"\[\[ *([2-9]|[1-9]\d{1,8}) *, *(\d{1,9}) *(?:, *([1-9]\d{0,8}) *|(?:, *\d+ *){2})?\]\]")
_CLASSICAL = re.compile(r"(?<!\[)\[ *([2-9]|[1-9]\d{1,8}) *, *(\d{1,9}) *, *([1-9]\d{0,8}) *\](?!\])")
_SYSTEMATIC = re.compile(r"\[ *I\S{0,8} *\||\| *I\S{0,8} *\]|\bclassical\b", re.IGNORECASE)
_FIELD_LINE = re.compile(r"[#%\s]*field *[:=]\s*(?:GF|F)?_?[({]?(\d{1,9}(?:\^\d)?)", re.IGNORECASE)
# A binary code may well have its roots or its columns *in* a larger field.
_FIELD = re.compile(
    r"(?:(?<!in )(?<!of )\bGF[(_]?|\bover (?:the field )?F_?[({]?|\]_\{?|field of size |entries mod(?:ulo)? |"
    r"qudit\D{0,20}|^\W*q *= *(?=\d+ *(?:$|,)))(\d{1,9}(?:\^\d)?)",
    re.IGNORECASE,
)
_FIELD_WORDS = {"ternary": "3", "qutrit": "3", "quaternary": "4"}
_Z_BEFORE_X = re.compile(r"\W*z(?: part)?\W+x(?: part)?\W*$|\W*(?:z_?\d+\W+)+x_?\d", re.IGNORECASE)
_BINARY = ("2", "2^1", "binary")


class Statements:
    def __init__(self, titles: Sequence[Line], comments: Sequence[Line], keys: Sequence[Keys]) -> None:
        self._titles, remarks = (
            [(number, text[:_LONGEST_TEXT].strip()) for number, text in each] for each in (titles, comments)
        )
        self._texts = sorted([*self._titles, *remarks])
        details = [lookup(dict(each), *_DETAIL_KEYS, kind=dict) for each in keys]
        self._details = [each for each in details if isinstance(each, dict)]
        self._documents: list[Any] = [*reversed(keys), *self._details]

    @property
    def form(self) -> Form | None:
        stated = {match[1].lower() for _, text in self._texts if (match := _FORM.match(text))}
        stated |= {str(lookup(document, "form", kind=str)).lower() for document in self._documents}
        if len(forms := [form for form in FORMS if form in stated]) > 1:
            raise InputError(f"the input says that its form is both {forms[0]} and {forms[1]}")
        return next(iter(forms), None)

    @property
    def length(self) -> int | None:
        return next(iter(self._figures()["n"]), None)

    def calls_it_classical(self, width: int) -> bool:
        lengths = [int(match[1]) for _, text in self._texts for match in _CLASSICAL.finditer(text)]
        return width in (*lengths, self.length) or any(_SYSTEMATIC.search(text) for _, text in self._texts)

    def mentions_a_larger_field(self) -> bool:
        return any(self._fields_mentioned())

    def compare(self, source: Source, is_whole: bool) -> tuple[Claims, list[str]]:
        """Refuses another field or kind. Gives what only a proof can confirm, and doubts that prose raises."""
        code = source.code
        if isinstance(code, ErrorModel):
            return Claims(), []
        doubts = [*self._key_doubts(source, code.n), *self._field_doubts(not isinstance(code, ClassicalCode))]
        if isinstance(code, ClassicalCode):
            doubts += self._matrix_doubts(code)
        elif any(_Z_BEFORE_X.match(text) for _, text in self._texts):
            doubts.append("a header puts Z before X, but X was read first, so the two may have changed places")
        claims = self._claims(is_whole)
        names = [lookup(document, "name", "parameters", kind=str) for document in self._documents]
        pattern = _CLASSICAL if isinstance(code, ClassicalCode) else _QUANTUM
        texts = [*(text for _, text in self._texts), *(name[:_LONGEST_TEXT] for name in names if isinstance(name, str))]
        found = [match for text in texts for match in pattern.finditer(_ORIGIN.sub("", text))]
        if own := next((match for match in found if int(match[1]) == code.n), None):
            n, k, d = map(whole_number, own.groups())
            claims = claims.joined(Claims(n, k, d if k else None))
        elif found:
            doubts.append(f"the input speaks of a code {found[0][0]}, but the one that was read has n = {code.n}")
        return claims, doubts

    def _figures(self) -> dict[str, list[int]]:
        """Each value that is given for a size. Case matters, since `N` and `D` mean other things."""
        figures: dict[str, list[Any]] = {name: [] for name in ("n", "k", "d", "d_x", "d_z")}
        for document in self._documents:
            distance = lookup(document, "distance")
            figures["n"] += _taken(document, *LENGTH_KEYS)
            figures["k"] += _taken(document, *_DIMENSION_KEYS)
            figures["d"] += [lookup(distance, "d"), distance, *_taken(document, "d", "code_distance")]
            for side in "xz":
                keys = (f"{side}_code_distance", f"d{side}", f"d_{side}", f"d_{side.upper()}")
                figures[f"d_{side}"] += [lookup(lookup(distance, side), "value"), *_taken(document, *keys)]
        for _, text in self._texts:
            for name, value in _SIZE.findall(_ORIGIN.sub("", text)):
                figures[name if name in figures else "n"].append(value)
        # A distance of 0 or -1 stands for one that is unknown.
        return {name: _different(values, least=int(name[0] == "d")) for name, values in figures.items()}

    def _claims(self, is_whole: bool) -> Claims:
        figures = self._figures()
        if not is_whole:
            # Beside one matrix, k and d may be those of its classical code.
            return Claims(next(iter(figures["n"]), None))
        distance = next(filter(None, (lookup(document, "distance") for document in self._documents)), None)
        confidence = {f"d_{side}": str(lookup(lookup(distance, side), "confidence")).strip().lower() for side in "XZ"}
        is_called_exact = any(_taken(document, "distance_status") == ["exact"] for document in self._documents)
        claims = Claims(*(next(iter(values), None) for values in figures.values()))  # type: ignore[arg-type]
        return replace(
            claims,
            exact=(is_called_exact and claims.d is not None) or set(confidence.values()) == {"exact"},
            upper_bounds=tuple(name for name, word in confidence.items() if word == "upper_bound"),
            conflicts=tuple(
                f"the code's file claims both {name} = {figures[name][0]} and {name} = {figures[name][1]}"
                for name in "nkd"
                if figures[name][1:]
            ),
        )

    def _key_doubts(self, source: Source, n: int) -> Iterator[str]:
        code = source.code
        is_classical = isinstance(code, ClassicalCode)
        fits: dict[str, Callable[[], bool]] = {
            "classical": lambda: is_classical,
            "quantum": lambda: not is_classical,
            "stabilizer": lambda: not is_classical,
            "subsystem": lambda: isinstance(code, SubsystemCode),
            "css": lambda: not is_classical and stabilizers.has_css_group(code),
        }
        for document in self._documents:
            for key in (*_FIELD_KEYS, *_QUDIT_KEYS, *map(str.title, _FIELD_KEYS)):
                order = str(stated := document.get(key, "")).lower().strip("gf_(){} ")
                # Other text is not taken, so that it is reported as not read.
                if not (order in _BINARY or re.match(r"\d|ternary", order)) or not _taken(document, key):
                    continue
                if order in _BINARY or (source.recipe and order == "4"):
                    continue
                # Binary codes from geometries and arrays have a q among the parameters of their construction.
                if key not in ("Q", "modulus") and (key != "q" or document not in self._details):
                    raise larger_field("the code", excerpt(stated))
                yield f"the input gives {key} = {excerpt(stated)}; if that is its field, this is another code"
            for size in map(whole_number, _taken(document, *_CIRCULANT_KEYS)):
                if size and n % size and is_classical:
                    raise InputError(
                        f"the input gives circulants of size {size}, but {n} columns, so its matrix may be a table "
                        "of shifts: a recipe calls that E"
                    )
                if size and n % size and source.recipe is None:
                    yield f"the input gives circulants of size {size}, but its {n} columns were not expanded by them"
            kinds = [str(kind).strip().lower() for kind in _taken(document, *_KIND_KEYS)]
            kinds += ["subsystem" for count in _taken(document, "gauge_qubits") if whole_number(count)]
            if wrong := next((kind for kind in kinds if kind in fits and not fits[kind]()), None):
                advice = "; give all its gauge generators, with --gauge" * (wrong == "subsystem")
                raise InputError(
                    f"the input says that its kind is {wrong}, but holds {DESCRIPTIONS[type(code)]}{advice}"
                )

    def _fields_mentioned(self) -> Iterator[tuple[Line, str]]:
        for line in self._texts:
            orders = _FIELD.findall(line[1]) + [
                order for word, order in _FIELD_WORDS.items() if word in line[1].lower()
            ]
            if "binary" not in line[1].lower():
                yield from ((line, order) for order in orders if order not in _BINARY)

    def _field_doubts(self, is_quantum: bool) -> Iterator[str]:
        for number, text in self._texts:
            if (stated := _FIELD_LINE.match(text)) and stated[1] not in _BINARY:
                raise larger_field(f"line {number}: the matrix", f"GF({stated[1]})")
        for line, order in self._fields_mentioned():
            # A code on qubits is often called an additive code over GF(4).
            if is_quantum and order in ("4", "2^2"):
                continue
            if line in self._titles:
                raise larger_field(f"line {line[0]}: unless # is put before this title, the code", f"GF({order})")
            yield f"a comment speaks of GF({order}), but the rows were read over GF(2)"

    def _matrix_doubts(self, code: ClassicalCode) -> Iterator[str]:
        names = {"H": "parity-check matrix", "G": "generator matrix"}
        texts = [text.lower().replace("parity check", "parity-check") for _, text in self._texts]
        called = {kind for kind, name in names.items() if any(name in text for text in texts)}
        called |= {named.kind for _, text in self._titles if (named := labels.meaning(text))} & names.keys()
        if called == {other := "H" if code.checks is None else "G"}:
            yield f"the input calls its rows a {names[other]}, and they were read the other way, as the dual code"


def _taken(document: Any, *keys: str) -> list[Any]:
    """The words and whole numbers under these keys."""
    present = ((key, document.get(key)) for key in keys)
    return [document[key] for key, value in present if isinstance(value, str) or whole_number(value) is not None]


def _different(values: Sequence[object], least: int) -> list[int]:
    numbers = (number for number in map(whole_number, values) if number is not None and number >= least)
    return list(dict.fromkeys(numbers))
