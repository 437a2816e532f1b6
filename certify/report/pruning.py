"""Where a search was pruned: the verifier's own count of the log's records, by depth and by rule."""

import math
from collections.abc import Mapping

from certify.report.markup import Html, scrolling, tag
from certify.report.wording import Nouns

Tally = Mapping[tuple[str, str, int], int]

# The verifier's event, its heading, and its colour's class. Each logged node ends in one of the first four.
# A null word has another name in each kind.
_COLUMNS = (
    ("closing pack", "Pack", "pack"),
    ("closing branch", "Branch", "branch"),
    ("stabilizer", None, "stabilizer"),
    ("replay", "Replay leaf", "leaf"),
    ("replayed node", "Replayed", "replayed"),
)


def legend(nouns: Nouns, has_count: bool) -> str:
    column, null_word = nouns.column, nouns.null_word
    return (
        f"Depth is the number of {column}s taken. Pack: the {nouns.check}s that they flip need more {column}s than the "
        "weight limit leaves, or one has none free. Branch: every case of a split is closed below. "
        f"{null_word.capitalize()}: the {column}s taken form one{', or in a count a listed word' * has_count}. "
        "Replay leaf: the log stops, and the verifier "
        "searches the subtree itself; Replayed counts the nodes of those searches. Bars have a logarithmic scale."
    )


def pruning_table(tally: Tally, side: str, nouns: Nouns) -> Html:
    events = [event for event, _, _ in _COLUMNS]
    counts = {(depth, event): count for (own, event, depth), count in tally.items() if own == side and event in events}
    if not counts:
        return tag("p", "The weight limit leaves nothing to search.")
    scale = math.log1p(max(counts.values()))

    def cell(count: int, colour: str) -> Html:
        if not count:
            return tag("td.none", "·")
        return tag(f"td.bar.{colour}", f"{count:,}", style=f"--share:{math.log1p(count) / scale:.1%}")

    headings = [heading or nouns.null_word.capitalize() for _, heading, _ in _COLUMNS]
    head = [
        tag(
            "tr", tag("td"), tag("th.group", "Nodes in the log, closed by", colspan=4), tag("th.group", "Below leaves")
        ),
        tag("tr", tag("th", "Depth"), [tag("th", heading) for heading in headings]),
    ]
    body = [
        tag("tr", tag("th", str(depth)), [cell(counts.get((depth, event), 0), colour) for event, _, colour in _COLUMNS])
        for depth in sorted({depth for depth, _ in counts})
    ]
    totals = (sum(count for (_, own), count in counts.items() if own == event) for event in events)
    foot = tag("tr", tag("th", "All"), [tag("td", f"{total:,}") for total in totals])
    return scrolling(tag("table.pruning", tag("thead", head), tag("tbody", body), tag("tfoot", foot)))
