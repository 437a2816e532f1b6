"""The report as one HTML page, with no script and nothing to fetch."""

from collections.abc import Sequence
from importlib.resources import files

from certify.report.entry import STATUS_LABELS, Entry
from certify.report.markup import Content, Html, scrolling, tag, typeset
from certify.report.sections import sections
from certify.report.table import CLAIMED, Cell, columns, parameters
from certify.report.wording import NOUNS, interval
from certify.verifier.verify import claimed_bounds, kind_of
from certify.version import VERSION

_HEAD = Html(
    '<meta charset="utf-8">\n<meta name="viewport" content="width=device-width, initial-scale=1">\n'
    '<meta http-equiv="Content-Security-Policy" '
    "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
    '<link rel="icon" href="data:,">\n'
)


def html_page(entries: Sequence[Entry]) -> str:
    articles = [_article(entry, index, alone=len(entries) == 1) for index, entry in enumerate(entries)]
    if len(entries) == 1:
        title = f"{STATUS_LABELS[entries[0].status]}: {entries[0].name}"
    else:
        title = _tally(entries)
        articles.insert(0, tag("header.overview", tag("h1", f"{len(entries)} codes"), tag("p", title), _table(entries)))
    footer = tag(
        "footer",
        f"Written by certify {VERSION}. This page is a summary and proves nothing by itself: anyone can edit it. ",
        typeset("To check a certificate yourself, run `certify verify FILE`."),
    )
    style = Html(files("certify.report").joinpath("page.css").read_text(encoding="utf-8"))
    head = tag("head", _HEAD, tag("title", title), tag("style", style))
    return f"<!doctype html>\n{tag('html', head, tag('body', tag('main', articles), footer), lang='en')}\n"


def _tally(entries: Sequence[Entry]) -> str:
    statuses = [entry.status for entry in entries]
    return ", ".join(
        f"{statuses.count(status)} {label}" for status, label in STATUS_LABELS.items() if status in statuses
    )


def _badge(entry: Entry) -> Html:
    return tag(f"span.badge.{entry.status}", STATUS_LABELS[entry.status])


def _lines(cell: Cell) -> Content:
    return [tag("div", typeset(line)) for line in cell]


def _table(entries: Sequence[Entry]) -> Html:
    found, named = columns(entries), len(entries) > 1
    head = [tag("th.name", "Code") if named else "", [tag("th", _lines(column.heading)) for column in found]]
    rows = [
        tag(
            "tr",
            tag("th.name", tag("a", entry.name, href=f"#code-{index}"), _badge(entry)) if named else "",
            [tag("td", _lines(column.cells[index])) for column in found],
        )
        for index, entry in enumerate(entries)
    ]
    return scrolling(tag("table.results", tag("thead", tag("tr", head)), tag("tbody", rows)))


def _article(entry: Entry, index: int, alone: bool) -> Html:
    content: list[Content] = [_verdict(entry)]
    if entry.document is not None:
        content += [_table([entry]) if alone else "", sections(entry, entry.document)]
    return tag(f"article.{entry.status}", content, id=f"code-{index}")


def _verdict(entry: Entry) -> Html:
    headline: list[Content] = ["Nothing is established"]
    if entry.document is not None:
        first, *rest = parameters(entry, entry.document)
        headline = [first, [(" ", tag("span.claimed" if line == CLAIMED else "span.bounds", line)) for line in rest]]
    # A failure quotes the file, whose text must not be typeset.
    parts = [tag("p", entry.explanation if entry.reason else typeset(entry.explanation))]
    parts += [tag("p.warning", tag("strong", "Warning: "), warning) for warning in entry.warnings]
    if entry.verdict and (distance := entry.distance):
        kind = "exact" if distance.lower == distance.upper else "bounds only, not exact"
        figures = [(f"Distance ({kind})", interval("d", distance))]
        if distance.x and distance.z:
            figures.append(("Each side", typeset(f"{interval('d_X', distance.x)}, {interval('d_Z', distance.z)}")))
        figures += [
            (name.capitalize(), interval(name, bounds))
            for name, bounds in claimed_bounds(entry.verdict.document).items()
        ]
        if entry.verdict.gauge_qubits is not None:
            figures.append(("Gauge qubits", f"r = {entry.verdict.gauge_qubits}"))
        if entry.verdict.logged_nodes:
            figures.append(("Nodes read from the log", f"{entry.verdict.logged_nodes:,}"))
            figures.append(("Nodes replayed", f"{entry.verdict.replayed_nodes:,}"))
        parts.append(tag("dl.figures", [tag("div", tag("dt", label), tag("dd", value)) for label, value in figures]))
    elif entry.document is not None and not entry.is_claim and entry.document["code"].get("k") == 0:
        logical = NOUNS[kind_of(entry.document)].logical
        parts.append(tag("p", f"With k = 0 there is no {logical}, and so no distance."))
    return tag("header.verdict", tag("div.file", _badge(entry), tag("span", entry.name)), tag("h1", headline), parts)
