"""The hint of `lean/Certify/Rules/InformationSets.lean`. Lean does the eliminations itself."""

from __future__ import annotations

from ...verifier.verify import Json, Matrix, Problem, Word, count_patterns, paced
from ..encoding import Value
from .sums import Span

HALF_BLOCK = 63
BLOCK = 2 * HALF_BLOCK

# In the time that Lean takes to weigh one pair of a head and a tail.
HEAD_COST = 10
TAIL_COST = 40
SHARE_COST = 1 << 28  # about a second
TABLES_IN_A_SHARE = 8  # since each share lists all tails again


def information_sets_hint(problem: Problem, lower: int, proof: Json) -> Value:
    cycle = proof["cycle"]
    sites = [*cycle, *proof["spare"]]
    if not cycle or any(column >= problem.width for site in sites for column in site):
        raise ValueError("Information sets: the sites are not those of the problem")
    checks = Span(problem.checks)
    all_ones = checks.terms_of(range(problem.width)) if proof["parity"] else []
    spare = [column for site in proof["spare"] for column in site]
    rotation = proof["rotation"] or {"permutation": list(range(problem.width)), "step": len(cycle)}

    symbols = [_symbols_of(problem, site) for site in sites]
    is_paired = any(len(groups) > 1 for groups in symbols)
    limit = (lower - 1) // 2 * 2 if proof["parity"] else lower - 1
    plan = _plan(problem, symbols, limit, proof)
    marks = _marks(symbols, is_paired)
    return proof["parity"], all_ones, cycle, spare, _rotation(problem, checks, rotation), marks, is_paired, plan


def _rotation(problem: Problem, checks: Span, rotation: Json) -> Value:
    move = dict(enumerate(rotation["permutation"]))
    images = [sorted(move.get(column, column) for column in row) for row in paced(problem.rows)]
    image_span = Span(images)
    check_sums = [checks.terms_of(image) for image in paced(images[: len(problem.checks)])]
    observable_sums = [image_span.terms_of(row) for row in paced(problem.observables)]
    return rotation["permutation"], rotation["step"], check_sums, observable_sums


def _symbols_of(problem: Problem, site: Word) -> Matrix:
    """The columns of a site that are not zero, with equal ones grouped."""
    groups: dict[tuple[int, ...], list[int]] = {}
    for column in site:
        if problem.columns[column]:
            groups.setdefault(tuple(problem.columns[column]), []).append(column)
    return list(groups.values())


def _marks(symbols: list[Matrix], is_paired: bool) -> list[list[int]]:
    """A site's first symbol lies in one row, its second in the row half a block later, and its third in both."""
    sites_in_a_block = HALF_BLOCK if is_paired else BLOCK
    blocks = 1 + -(-len(symbols) // sites_in_a_block)
    rows: list[list[int]] = [[] for _ in range(blocks * BLOCK)]
    for index, groups in enumerate(symbols):
        block, first = divmod(index, sites_in_a_block)
        second = first + HALF_BLOCK
        for columns, bits in zip(groups, [[first], [second], [first, second]], strict=False):
            for bit in bits:
                rows[bit] += columns
                rows[(block + 1) * BLOCK + bit] += columns
    return rows


def _plan(problem: Problem, symbols: list[Matrix], limit: int, proof: Json) -> Value:
    """The size of a window, the symbols of a head, the buckets of a table and the shares of a start."""
    length, head = len(proof["cycle"]), proof["head"]
    earliest = [(rank * length - 1) // max(limit, 1) for rank in range(1, head + proof["tail"] + 2)]
    size = min(length, earliest.pop())
    heads, tails, patterns = (
        count_patterns([range(len(groups)) for groups in symbols[:size]], ranks)
        for ranks in (earliest[:head], earliest[head:], earliest)
    )
    key_bits = problem.check_space.rank() - sum(len(groups).bit_length() for groups in symbols[size:])
    work = ((HEAD_COST * heads) << max(0, -key_bits)) + ((patterns << max(0, -key_bits)) >> max(0, key_bits))
    shares = 1 + min(work // max(SHARE_COST, TABLES_IN_A_SHARE * TAIL_COST * tails), size // 2)
    return size, head, tails, shares
