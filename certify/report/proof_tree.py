"""The proof of a lower bound, as a tree of rules in plain words."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from certify.report.document import ONLY_SIDE, Json, bounds_of
from certify.report.wording import NOUNS, Nouns, count
from certify.verifier.verify import kind_of

_MOST_PARTS = 16


class ProofStep(NamedTuple):
    title: str
    text: str
    children: tuple["ProofStep", ...] = ()


def proof_trees(document: Json) -> Iterator[ProofStep]:
    """One for each bound, with its claim at the top."""
    nouns = NOUNS[kind_of(document)]
    for side, bound in bounds_of(document).items():
        name, own = "d", nouns
        if side != ONLY_SIDE:
            name, own = f"d_{side.upper()}", nouns._replace(logical=f"{side.upper()} logical")
        lower = bound["lower"]
        claim = f"No {own.logical} is lighter than {lower}."
        yield ProofStep(f"{name} ≥ {lower}", claim, (rule_step(bound["proof"], lower, own),))


def rule_step(proof: Json, lower: int, nouns: Nouns) -> ProofStep:
    match proof["rule"]:
        case "trivial":
            return ProofStep("Trivial", f"No {nouns.logical} is empty.")
        case "exchange":
            text = "A permutation of the qubits swaps the two row spaces, and so carries over the other side's bound."
            return ProofStep("Exchange", text)
        case "cycle":
            return ProofStep(
                "Cycle",
                f"Each {nouns.column} flips at most two {nouns.check}s, so it is an edge of a graph. No cycle of that "
                f"graph with fewer than {lower} edges flips any {nouns.observable}.",
            )
        case "disjoint_forms":
            return ProofStep(
                "Disjoint forms",
                f"Adding {nouns.check}s to the {nouns.observable} gives {count(len(proof['forms']), 'form')} of it "
                f"that share no {nouns.column}. Every {nouns.logical} that flips it meets them all.",
            )
        case "trellis":
            return ProofStep(
                "Trellis",
                f"A sweep over {count(len(proof['order']), nouns.column)} keeps the least weight for each pattern of "
                f"the {nouns.check}s that are begun and not finished. It ends with no {nouns.logical} below {lower}.",
            )
        case "search":
            return ProofStep("Search", _search(proof, lower, nouns))
        case "information_sets":
            return ProofStep("Information sets", _information_sets(proof, lower, nouns))
        case "project":
            return ProofStep("Project", _project(proof, nouns), (rule_step(proof["proof"], lower, nouns),))
        case "widen":
            text = (
                f"Add {count(len(proof['observables']), f'more {nouns.observable}')}. Every {nouns.logical} is still "
                "one, so a bound for this wider problem holds for the given one."
            )
            return ProofStep("Widen", text, (rule_step(proof["proof"], lower, nouns),))
        case "split":
            text = (
                f"The {nouns.observable}s are recombined into {count(len(proof['parts']), 'group')}. Every "
                f"{nouns.logical} flips one in some group, so each group is bounded by itself."
            )
            return ProofStep("Split", text, _parts(proof["parts"], nouns))
    raise ValueError(f"no words for the rule {proof['rule']}")


def _exclusion(proof: Json, lower: int, nouns: Nouns) -> str:
    limit = (lower - 1) // 2 * 2 if proof["parity"] else lower - 1
    parity = f" Here no weight is odd, since the all-ones word is a sum of {nouns.check}s." if proof["parity"] else ""
    return f"excludes every {nouns.logical} of weight up to {limit}.{parity}"


def _search(proof: Json, lower: int, nouns: Nouns) -> str:
    aids = []
    if proof["symmetries"]:
        aids.append(count(len(proof["symmetries"]), "symmetry generator"))
    if proof["derived"]:
        aids.append(f"{count(len(proof['derived']), 'light sum')} of {nouns.check}s")
    if null_words := proof.get("null_words") or proof.get("overlap"):
        copies = " with symmetric copies" if proof.get("null_word_images") else ""
        reason = f"a lightest {nouns.logical} holds at most half of each"
        aids.append(f"{count(len(null_words), nouns.null_word)}{copies} ({reason})")
    if any(proof.get("surcharges") or ()):
        aids.append("a rule that breaks ties between equal weights")
    used = "; ".join(aids)
    search = f"An exhaustive search from {count(len(proof['roots']), 'starting point')}"
    return f"{search} {_exclusion(proof, lower, nouns)}" + (f" It is shortened by {used}." if used else "")


def _information_sets(proof: Json, lower: int, nouns: Nouns) -> str:
    turning = " A symmetry makes most of the windows copies of others." if proof["rotation"] else ""
    return (
        f"A light {nouns.logical} has at most {count(proof['head'] + proof['tail'], nouns.column)} on some window of "
        f"a circle of {count(len(proof['cycle']), 'position')}. Trying all such patterns "
        f"{_exclusion(proof, lower, nouns)}{turning}"
    )


def _project(proof: Json, nouns: Nouns) -> str:
    sums = proof["checks"]
    is_selection = all(len(terms) == 1 for terms in sums)
    kept = count(len(sums), nouns.check) if is_selection else f"{count(len(sums), 'sum')} of {nouns.check}s"
    return (
        f"Keep only {kept}, and merge the {nouns.column}s that then look alike. Whatever was undetected still is, so a "
        "bound for this smaller problem holds for the whole."
    )


def _parts(parts: list[Json], nouns: Nouns) -> tuple[ProofStep, ...]:
    """Neighbours that read the same are shown once."""
    described = (
        (
            f"{count(len(part['observables']), nouns.observable)}, with the bound {part['lower']}.",
            rule_step(part["proof"], part["lower"], nouns),
        )
        for part in parts
    )
    steps: list[ProofStep] = []
    shown = 0
    for (text, step), same in groupby(described):
        if len(steps) == _MOST_PARTS:
            return (*steps, ProofStep("…", f"and {count(len(parts) - shown, 'more group')}."))
        first, shown = shown + 1, shown + len(list(same))
        title = f"Group {first}" if first == shown else f"Groups {first}–{shown}, each"
        steps.append(ProofStep(title, text, (step,)))
    return tuple(steps)
