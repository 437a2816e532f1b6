"""What the terminal shows of one entry below the table, as lines that are not yet wrapped."""

from collections.abc import Iterable, Iterator, Sequence

from certify.report.claims import claims
from certify.report.document import ONLY_SIDE, Json, bounds_of
from certify.report.entry import STATUS_LABELS, Entry
from certify.report.further_claims import further_claims
from certify.report.polynomials import algebra_lines, basis_origin, bicycle_lines, partition_lines, seed_lines
from certify.report.proof_tree import ProofStep, proof_trees
from certify.report.witnesses import MOST_ENTRIES, CircuitWitness, witness_text
from certify.report.wording import Line, interval
from certify.verifier import Verdict
from certify.verifier.verify import kind_of


def detail_lines(entry: Entry) -> Iterator[str]:
    """Nothing that is only claimed gets any."""
    yield f"{entry.name}: {STATUS_LABELS[entry.status]}. {entry.explanation}"
    yield from (f"  WARNING: {warning}" for warning in entry.warnings)
    yield from (f"  {remark}" for remark in entry.remarks)
    if (document := entry.document) is None or entry.is_claim:
        return
    if entry.basis_from_cofactors is not None:
        yield f"  {basis_origin(entry.basis_from_cofactors)}"
    lines = _verdict_lines(entry.verdict) if entry.verdict else _construction_lines(entry, document)
    yield from _aligned(lines + bicycle_lines(document["code"]))
    further = list(further_claims(document))
    # The table has a CSS code's other claims.
    shown = [each.claim for each in further] if kind_of(document) == "css" else claims(entry, document)
    yield from _section("Claims", (f"  {topic}: {what}. {why}" for topic, what, why in shown))
    if bounds := bounds_of(document):
        yield from _section("Proof", _tree_lines([*proof_trees(document), *(each.proof for each in further)], depth=1))
        yield from _section("Witnesses" if len(bounds) > 1 else "Witness", _witness_lines(document))
    digests = sorted(document["code"]["sha256"].items()) if entry.verdict else []
    yield from _section("SHA-256", _aligned([(name, digest) for name, digest in digests if digest]))


def _section(title: str, lines: Iterable[str]) -> list[str]:
    body = list(lines)
    return ["", title, *body] if body else []


def _aligned(lines: Sequence[Line]) -> list[str]:
    width = max((len(label) for label, _ in lines), default=0)
    return [f"  {label:<{width}}  {text}" for label, text in lines]


def _verdict_lines(verdict: Verdict) -> list[Line]:
    lines = []
    if (distance := verdict.distance) and distance.x and distance.z:
        lines.append(("Distance", f"{interval('d_X', distance.x)}, {interval('d_Z', distance.z)}"))
    if verdict.logged_nodes:
        lines.append(("Nodes", f"{verdict.logged_nodes:,} from the log, {verdict.replayed_nodes:,} replayed"))
    return lines


def _construction_lines(entry: Entry, document: Json) -> list[Line]:
    if (construction := document.get("construction")) is None:
        return []
    ring, *algebra = algebra_lines(construction)
    seeds = [line for side in "xz" for line in seed_lines(document["basis"], side)]
    return [ring, *partition_lines(construction["recipe"]), *(algebra if entry.basis_from_cofactors else []), *seeds]


def _tree_lines(steps: Iterable[ProofStep], depth: int) -> Iterator[str]:
    for step in steps:
        yield f"{'  ' * depth}{'- ' * (depth > 1)}{step.title}: {step.text}"
        yield from _tree_lines(step.children, depth + 1)


def _witness_lines(document: Json) -> Iterator[str]:
    for side, bound in bounds_of(document).items():
        if kind_of(document) == "circuit":
            yield from _fault_lines(document, bound["witness"])
        else:
            operator = "" if side == ONLY_SIDE else f"{side.upper()} on "
            yield f"  {operator}{witness_text(document, bound['witness'])}"


def _fault_lines(document: Json, witness: Sequence[int]) -> Iterator[str]:
    explained = CircuitWitness(document, witness)
    yield f"  {explained.damage}"
    for fault in explained.faults:
        yield f"  Fault {fault.number} flips {fault.detectors}"
        place = ": ".join(filter(None, (fault.when, fault.what)))
        if note := "; ".join(filter(None, (fault.kind, place))):
            yield f"    note: {note}"
    if len(witness) > MOST_ENTRIES:
        yield "  …"
    yield from (f"  note: {remark}" for remark in explained.remarks)
    if explained.has_notes or explained.remarks:
        yield "  The notes on kinds, rounds and gates are the file's own, and were not checked."
