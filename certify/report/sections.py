"""The sections of the page about one code. A document may be unchecked: right in shape, and wrong in anything else."""

import json
from collections.abc import Iterable, Iterator

from certify.report import css_sections, kind_sections
from certify.report.claims import claims
from certify.report.document import ONLY_SIDE, Json, bounds_of, rules_in
from certify.report.entry import Entry
from certify.report.further_claims import further_claims
from certify.report.markup import Content, Html, tag, typeset
from certify.report.proof_tree import ProofStep, proof_trees
from certify.report.pruning import legend, pruning_table
from certify.report.wording import NOUNS
from certify.verifier.verify import kind_of

_MOST_CHARACTERS = 4_000
_MARKS = {"verified": "✓ checked", "uncertified": "computed"}
_HASHED = {"HX": "H_X", "HZ": "H_Z", "gauge": "gauge generators"}


def sections(entry: Entry, document: Json) -> Iterator[Html]:
    if kind_of(document) == "css":
        own = css_sections.sections(document, entry.basis_from_cofactors)
    else:
        own = [("Witness", kind_sections.witness(document)), ("Matrices", kind_sections.matrices(document))]
    further_proofs = [further.proof for further in further_claims(document)]
    for title, content in (
        ("Claims and evidence", _claims(entry, document)),
        ("Remarks", [tag("p", typeset(remark)) for remark in entry.remarks]),
        ("Proof", _proofs([*proof_trees(document), *further_proofs], "ul.proof")),
        *own,
        ("Where the search was pruned", _pruning(entry, document)),
    ):
        if content:
            yield tag("section", tag("h2", title, tag("span.flag", "not checked") if entry.is_claim else ""), content)
    if document.get("notes"):
        yield _notes(document["notes"])


def _claims(entry: Entry, document: Json) -> Content:
    items = [
        tag(
            "li",
            tag("div.claim", tag("span.topic", claim.topic), tag("b", typeset(claim.statement))),
            tag("div.evidence", typeset(claim.evidence)),
            tag("span.mark", _MARKS.get(entry.status, "claimed")),
        )
        for claim in claims(entry, document)
    ]
    hashes = [
        (tag("dt", typeset(f"SHA-256 of {_HASHED.get(name, name)}")), tag("dd", tag("code", ascii(digest[:64])[1:-1])))
        for name, digest in sorted(document["code"]["sha256"].items())
        if digest is not None
    ]
    return [tag("ul.claims", items), tag("dl.hashes", hashes)]


def _proofs(steps: Iterable[ProofStep], name: str = "ul") -> Content:
    items = [
        tag("li", tag("p", tag("b", typeset(step.title)), " ", typeset(step.text)), _proofs(step.children))
        for step in steps
    ]
    return tag(name, items) if items else ""


def _pruning(entry: Entry, document: Json) -> Content:
    searches = {side: list(rules_in(bound["proof"])).count("search") for side, bound in bounds_of(document).items()}
    further = [each for each in further_claims(document) if _has_search(each.proof)]
    if not any(searches.values()) and not further:
        return []
    if not entry.verdict:
        return [tag("p", "These counts come from the verifier's reading of the whole log, which has not taken place.")]
    nouns, tables = NOUNS[kind_of(document)], []
    for side, number in searches.items():
        if number:
            name = "" if side == ONLY_SIDE else f"{side.upper()} "
            title = f"The {name}search" if number == 1 else f"The {number:,} {name}searches together"
            tables.append((tag(f"h3.{side}", title), pruning_table(entry.verdict.tally, side, nouns)))
    for each in further:
        title = typeset(f"{each.claim.topic}: {each.claim.statement}")
        tables.append((tag("h3", title), pruning_table(entry.verdict.tally, each.tally_name, nouns)))
    return [tables, tag("p.aside", legend(nouns, has_count=any(each.proof.title == "Count" for each in further)))]


def _has_search(step: ProofStep) -> bool:
    return step.title == "Search" or any(map(_has_search, step.children))


def _notes(notes: Json) -> Html:
    try:
        text = json.dumps(notes)
    except RecursionError:
        text = "(nested too deeply to show)"
    return tag(
        "details.notes",
        tag("summary", "The file's notes", tag("span.flag", "not checked")),
        tag("p.aside", "Whoever wrote the file could put anything here. No verdict depends on it."),
        tag("pre", text if len(text) <= _MOST_CHARACTERS else text[:_MOST_CHARACTERS] + " …"),
    )
