"""Writes the lemmas that prove a bound by `lean/Certify/Kernel/Search.lean`."""

from __future__ import annotations

from collections.abc import Iterator

from ...verifier.verify import BASE_PRICE, Json, Problem, Search, Word, to_word
from ..hints.search import permutation_hint
from ..hints.sums import Span
from .grid import grid_lemmas, transposing_steps
from .nogoods import Half, Image
from .plans import MOST_STEPS, LemmaPlan
from .steps import Piece, StepKind, TapeStep, code_of, cut, root_node
from .terms import definition, listed, number, pack, table, term
from .trees import Trees

# A longer lemma needs more memory, but in each one the kernel has to learn the steps anew.
LEMMA_STEPS = 30_000

# Each word with its reason, which is None for a root.
Nogood = tuple[int, Half | Image | None]


def plan_search(problem: Problem, lower: int, proof: Json) -> LemmaPlan:
    steps: float = transposing_steps(problem.width, problem.rows)
    search = Search(problem, lower, proof, "search")
    steps += Trees(search).estimate_steps(MOST_STEPS)
    return LemmaPlan(steps, ["Kernel.Search"], lambda: _lemmas(problem, lower, proof, search))


def _lemmas(problem: Problem, lower: int, proof: Json, search: Search) -> Iterator[str]:
    nogoods, pieces = _find(search)
    digits = {step: digit for digit, step in enumerate(dict.fromkeys(step for piece in pieces for step in piece.tape))}
    yield from grid_lemmas(problem, proof["derived"])
    yield _tables(search.width, nogoods, pieces, list(digits))
    yield _hint(problem, search, proof, nogoods)
    yield definition("setting", "Search.Setting", f"hint.setting problem {lower}")

    yield "theorem symmetric : hint.symmetries.all (·.check setting grid) = true := by decide +kernel"
    yield "def stack0 : List Node := []\ntheorem closed0 : AllClosed setting tables stack0 := allClosed_nil"
    last = 0
    for last, batch in enumerate(_batches(pieces), start=1):
        yield _replay_lemma(last, batch, digits)
    argument = f"hint.sound (t := tables) holds symmetric closed{last} (by decide +kernel)"
    yield f"theorem bound : problem.AtLeast {lower} :=\n  {argument}"


def _find(search: Search) -> tuple[list[Nogood], list[Piece]]:
    """The nogoods, each after those that it follows from, and the trees of the roots."""
    trees = Trees(search)
    found = trees.nogoods
    steps_of = {}
    for root, orbit in enumerate(found.orbits):
        if state := trees.start(root):
            steps_of[root], _ = trees.close(state)
        elif orbit:
            found.use_half(orbit[0], orbit[0])
        if len(search.roots[root]) == 1:
            for image in orbit:
                found.use_image(image)

    nogoods: list[Nogood] = list(found.halves.items())
    known = {}
    for root, orbit in enumerate(found.orbits):
        if root in steps_of:
            known[root] = len(nogoods)
            nogoods.append((orbit[0], None))
        nogoods += [(image, found.origins[image]) for image in orbit if image in found.used_images]

    index_of = _first_indices(nogoods)
    pieces = []
    for root, steps in steps_of.items():
        steps = [step._replace(subject=index_of[step.subject]) if step.kind == StepKind.BAN else step for step in steps]
        pieces += cut(trees.grid, root_node(trees.grid, known[root], list(search.roots[root]), search.limit), steps)
    return nogoods, pieces


def _first_indices(nogoods: list[Nogood]) -> dict[int, int]:
    return {word: index for index, (word, _) in reversed(list(enumerate(nogoods)))}


def _tables(width: int, nogoods: list[Nogood], pieces: list[Piece], steps: list[TapeStep]) -> str:
    words = table([pack(to_word(word), width + 1) for word, _ in nogoods])
    codes = table([code_of(step, width) for step in steps])
    fuel = max((len(piece.tape) for piece in pieces), default=0)
    return definition("tables", "Kernel.Tables", f"⟨grid, {words}, {codes}, {len(steps) + 1}, {fuel}⟩")


def _hint(problem: Problem, search: Search, proof: Json, nogoods: list[Nogood]) -> str:
    index_of = _first_indices(nogoods)

    def code_of_reason(why: Half | Image | None) -> int:
        if isinstance(why, Half):
            return 3 * pack(to_word(why.others), search.width + 1)
        return 2 if why is None else 3 * (index_of[why.parent] * len(search.symmetries) + why.symmetry) + 1

    checks, all_rows = Span(search.rows), Span([*search.rows, *problem.observables])

    def symmetry(permutation: Word) -> str:
        _, inverse, images, inverse_images = permutation_hint(problem, checks, all_rows, permutation)
        return f"⟨{table(permutation)}, {table(inverse)}, {term(images)}, {term(inverse_images)}⟩"

    surcharges = [price - BASE_PRICE for price in search.prices]
    fields = [
        term(checks.terms_of(range(search.width)) if proof["parity"] else []),
        table(surcharges),
        number(max(surcharges)),
        listed(map(symmetry, search.symmetries)),
        f"List.map (Reason.ofCode {len(search.symmetries)}) {term([code_of_reason(why) for _, why in nogoods])}",
    ]
    return definition("hint", "Kernel.Hint", f"⟨{', '.join(fields)}⟩")


def _batches(pieces: list[Piece]) -> Iterator[list[Piece]]:
    start = steps = 0
    for end, piece in enumerate(pieces, start=1):
        steps += len(piece.tape)
        if steps >= LEMMA_STEPS or end == len(pieces):
            yield pieces[start:end]
            start, steps = end, 0


def _replay_lemma(index: int, pieces: list[Piece], digits: dict[TapeStep, int]) -> str:
    def written(piece: Piece) -> str:
        tape = pack([*(digits[step] for step in piece.tape), 0], len(digits) + 1)  # a tape must not run out
        return term((tuple(piece.node), piece.uses, tape))

    return "\n".join(
        [
            definition(f"pieces{index}", "List Piece", listed(map(written, reversed(pieces)))),
            definition(f"stack{index}", "List Node", f"stackAfter pieces{index} stack{index - 1}"),
            f"theorem closed{index} : AllClosed setting tables stack{index} :=",
            f"  closed{index - 1}.replay pieces{index} holds.isTransposed (by decide +kernel)",
        ]
    )
