"""The matrices and the witness on the page about a stabilizer, subsystem or classical code, or about a circuit."""

import re
from collections.abc import Sequence

from certify.algebra.words import transpose
from certify.codes.pauli import letters, to_parts
from certify.codes.pauli_columns import to_pauli
from certify.report.document import PAULI_KINDS, Json, stabilizers_of
from certify.report.markup import Content, Html, scrolling, tag
from certify.report.pictures import Rows, matrix_figure, word_strip
from certify.report.witness_picture import witness_picture
from certify.report.witnesses import LONGEST_DENSE, MOST_ENTRIES, CircuitWitness, pauli_text, witness_text
from certify.report.wording import NOUNS, count
from certify.verifier.verify import kind_of

_MOST_STRINGS = 48


def matrices(document: Json) -> Content:
    code, kind = document["code"], kind_of(document)
    if kind == "classical":
        generators = "" if code["G"] is None else matrix_figure("Generators G", "z", code["G"], code["n"], None)
        return [generators, matrix_figure("Parity checks H", "x", code["H"], code["n"], None)]
    if kind == "circuit":
        return _error_model(code)
    n, bare = code["n"], "Bare " * (kind == "subsystem")
    return [
        _paulis("Gauge generators", n, code["gauge"]) if kind == "subsystem" else "",
        _paulis("Stabilizers", n, stabilizers_of(document)),
        [_paulis(f"{bare}{side} logicals", n, document["basis"][f"L{side}"]) for side in "XZ"],
    ]


def _error_model(code: Json) -> Content:
    if not code["faults"]:
        return []
    rows, width = transpose(code["faults"], code["detectors"] + code["observables"]), len(code["faults"])
    return [
        tag("p.aside", "Each column is a fault, with a dot for each detector and observable that it flips."),
        matrix_figure("Detectors", "x", rows[: code["detectors"]], width, None),
        matrix_figure("Observables", "z", rows[code["detectors"] :], width, None),
    ]


def _paulis(title: str, n: int, paulis: Rows) -> Content:
    """A few operators are written out, and many are drawn."""
    if not paulis:
        return ""
    if len(paulis) <= (_MOST_STRINGS if n <= LONGEST_DENSE else 2):
        strings = [tag("li", _coloured(pauli_text(n, pauli))) for pauli in paulis]
        width = f"--width:{n * 0.7 + 4:.0f}rem" if n <= LONGEST_DENSE else "--width:100%"
        return tag("figure", tag("figcaption", tag("b", title)), tag("ol.paulis", strings, start=0, style=width))
    halves = zip(*(to_parts(n, tuple(pauli)) for pauli in paulis), strict=True)
    figures = [
        matrix_figure(f"{title}, {side.upper()} part", side, rows, n, None)
        for side, rows in zip("xz", halves, strict=True)
    ]
    return tag("div.pair", figures)


def _coloured(pauli: str) -> Html:
    """The string is in either form: XIZ, or X0 Z2."""
    factors = re.findall(r"\D\d*", pauli)
    spans = [tag(f"span.{factor[0].lower()}", factor) if factor[0] in "IXYZ" else factor for factor in factors]
    return tag("code.dense" if pauli.isalpha() else "code", spans)


def witness(document: Json) -> Content:
    if not document.get("distance"):
        return []
    code, kind, word = document["code"], kind_of(document), document["distance"]["witness"]
    # Two columns of one qubit multiply to a single letter, and all three to none.
    places = list(letters(code["n"], to_pauli(code["n"], word))) if kind in PAULI_KINDS else word
    caption = tag("figcaption", tag("b", NOUNS[kind].logical.capitalize()), f" of weight {len(places):,}")
    if kind == "circuit":
        return tag("figure", caption, _faults(document, word))
    text = witness_text(document, word)
    written = _coloured(text) if kind in PAULI_KINDS else tag("code", text)
    return tag("figure", caption, word_strip("any", places, code["n"], None), tag("p.witness", written))


def _faults(document: Json, word: Sequence[int]) -> Content:
    explained = CircuitWitness(document, word)
    faults, flag = explained.faults, tag("span.flag", "not checked")
    columns = {
        "Kind": [fault.kind for fault in faults],
        "When": [fault.when for fault in faults],
        "In the circuit": [fault.what for fault in faults],
    }
    noted = {title: cells for title, cells in columns.items() if any(cells)}
    rows = [
        tag(
            "tr",
            tag("td", str(fault.number)),
            tag("td", tag("code", fault.detectors)),
            [tag("td.noted", cells[place]) for cells in noted.values()],
        )
        for place, fault in enumerate(faults)
    ]
    asides = ["D is a detector and L an observable, numbered as Stim does."]
    if len(word) > MOST_ENTRIES:
        asides.append(f"The table leaves out {count(len(word) - MOST_ENTRIES, 'fault')}.")
    if noted:
        asides.append("The columns after the detectors repeat the file's notes: one place where each fault can happen.")
    titles: list[Content] = ["Fault", "Detectors", *noted]
    if noted:
        titles[-1] = [titles[-1], flag]
    head = tag("thead", tag("tr", [tag("th", title) for title in titles]))
    return [
        tag("p", explained.damage),
        tag("p", " ".join(explained.remarks), flag) if explained.remarks else "",
        witness_picture(explained.notes),
        scrolling(tag("table.faults", head, tag("tbody", rows))),
        tag("p.aside", " ".join(asides)),
    ]
