"""The paper's table as LaTeX, ready to paste."""

import re
import unicodedata
from collections.abc import Sequence

from certify.report.entry import STATUS_LABELS, Entry
from certify.report.table import CLAIMED, UNUSED, Column, columns
from certify.report.wording import NOTHING
from certify.verifier.verify import kind_of

# A float cannot break across pages, and a row can take three lines.
_ROWS_PER_TABLE = 16
_LONGEST_NAME = 60
_HEADINGS = {
    "P": "$P$",
    "[[n,k,d]]": "$[[n,k,d]]$",
    "F4/F2": r"$\mathrm{F}_4/\mathrm{F}_2$",
    "polynomial g": "polynomial $g$",
}
_SYMBOLS = {
    "ω": r"\omega ",
    "≤": r"\le",
    "≥": r"\ge",
    "∞": r"\infty",
    "–": r"\mbox{--}",
    " (": r"\ (",
    " terms": r"\mbox{ terms}",
}
_CAPTIONS = {
    "verified": "Rows without a mark were verified from their certificates by \\texttt{certify}.",
    "claim": "Rows marked \\emph{claimed} have not been checked: they only repeat what a file says.",
    "uncertified": "Rows marked \\emph{no certificate} were computed from the code, and no distance is certified.",
    "failed": "Files that failed are named, and none of their claims is shown.",
}
_KIND_CAPTIONS = {
    "css": "Girths, weights and ranks given once hold for both X and Z.",
    "subsystem": "A subsystem code is $[[n,k,r,d]]$, with $r$ gauge qubits and the dressed distance $d$.",
    "circuit": "The distance of a circuit is the least number of faults that flips an observable and no detector.",
}


def latex_table(entries: Sequence[Entry]) -> str:
    tables = (_table(entries[start : start + _ROWS_PER_TABLE]) for start in range(0, len(entries), _ROWS_PER_TABLE))
    return "% Needs \\usepackage{booktabs,graphicx}\n" + "\n".join(tables)


def _table(entries: Sequence[Entry]) -> str:
    found = columns(entries)
    width = max(len(found), 1)
    lines = [
        r"\begin{table}[htbp]\centering\small",
        r"\setlength{\tabcolsep}{4pt}",
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\begin{{tabular}}{{@{{}}{'c' * width}@{{}}}}\toprule",
    ]
    if found:
        headings = (_stack([_HEADINGS.get(line, line) for line in column.heading], "b") for column in found)
        lines.append(" & ".join(headings) + r" \\\midrule")
    for index, entry in enumerate(entries):
        if entry.document is None:
            label = STATUS_LABELS[entry.status]
            lines.append(
                rf"\multicolumn{{{width}}}{{@{{}}l}}{{\texttt{{{_text(entry.name)}}}: \textbf{{{label}}}}} \\[3pt]"
            )
        else:
            cells = (_cell(column, index, entry) for column in found)
            lines.append(" & ".join(cells) + rf" \\[3pt] % {_ascii(entry.name)}")
    lines += [r"\bottomrule\end{tabular}}", rf"\caption{{{_caption(entries)}}}", r"\end{table}"]
    return "\n".join(lines) + "\n"


def _caption(entries: Sequence[Entry]) -> str:
    statuses = {
        "failed" if entry.document is None else "claim" if entry.is_claim else entry.status for entry in entries
    }
    kinds = {kind_of(entry.document) for entry in entries if entry.document}
    sentences = ["Code parameters and canonical logical bases." if kinds <= {"css"} else "Parameters."]
    sentences += [sentence for kind, sentence in _KIND_CAPTIONS.items() if kind in kinds]
    if any(entry.basis_from_cofactors is False for entry in entries):
        sentences.append(f"Where $g$ is {UNUSED}, the basis is not the one that the cofactors give.")
    if statuses == {"verified"}:
        sentences.append(r"Every row was verified from its certificate by \texttt{certify}.")
    else:
        sentences += [sentence for status, sentence in _CAPTIONS.items() if status in statuses]
    if any(entry.distance and entry.distance.lower != entry.distance.upper for entry in entries):
        sentences.append("Where $d$ is given by bounds, its exact value is not established.")
    return "\n".join(sentences)


def _cell(column: Column, index: int, entry: Entry) -> str:
    lines = [_line(line) for line in column.cells[index]]
    if entry.status == "uncertified" and column.holds_parameters:
        lines.append(r"\emph{(no certificate)}")
    return _stack(lines, "c")


def _line(line: str) -> str:
    if line in (CLAIMED, NOTHING):
        return rf"\emph{{{line}}}" if line == CLAIMED else "--"
    if re.fullmatch("[A-Za-z ]{3,}", line):
        return re.sub("^d ", "$d$ ", line)
    if line.startswith(("X: ", "Z: ")):
        return line[:3] + _line(line[3:])
    line = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"^{{{unicodedata.normalize('NFKC', power[0])}}}", line)
    for symbol, command in _SYMBOLS.items():
        line = line.replace(symbol, command)
    return f"${line}$"


def _stack(lines: Sequence[str], alignment: str) -> str:
    if len(lines) == 1:
        return lines[0]
    return rf"\begin{{tabular}}[{alignment}]{{@{{}}c@{{}}}}" + r"\\".join(lines) + r"\end{tabular}"


def _ascii(text: str) -> str:
    """One line that any TeX engine reads. TeX would turn ^^M into a line's end, so carets never stay as they are."""
    return ascii(text)[1:-1].replace("^", r"\x5e")


def _text(text: str) -> str:
    """For the typewriter font, which has every ASCII character in its own place."""
    shown = _ascii(text if len(text) <= _LONGEST_NAME else "..." + text[-_LONGEST_NAME:])
    return re.sub(r"[^A-Za-z0-9 ./-]", lambda character: rf"\symbol{{{ord(character[0])}}}", shown)
