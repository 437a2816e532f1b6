"""Symplectic halving: a stabilizer code on half the qubits of a CSS code, as in arXiv:2609.30069.

It needs a *fold*: a pairing of all qubits whose exchange turns the X checks into the Z checks. Each pair becomes one
qubit. An X check becomes a stabilizer with X where it meets a pair's first member, and Z where it meets the second.
"""

from collections.abc import Sequence
from typing import Any

from certify.algebra.gf2 import Echelon, to_bits
from certify.algebra.words import Matrix
from certify.codes.css import CSSCode
from certify.codes.stabilizer import StabilizerCode
from certify.construction.entries import as_plain, read_array, read_integer, read_list, read_pair, shown
from certify.errors import InputError
from certify.families.affine import Affine, AffineMaps
from certify.families.permutation_blocks import (
    block_by_block,
    check_blocks_commute,
    check_blocks_fit,
    expand_blocks,
    interleaved,
)
from certify.families.sizes import read_size

Pairs = Sequence[tuple[int, int]]

_SIGN_OF_FOLD = {"plain": 1, "reversing": -1}
_REPRESENTATIVES = ("lower qubit", "lower block")


def halved_code(parent: CSSCode, pairing: Any) -> StabilizerCode:
    """`pairing` lists the pairs, in the order of the new qubits, or else the partner of each qubit."""
    pairs = _read_pairing(pairing, parent.n)
    partner = {qubit: other for pair in pairs for qubit, other in (pair, pair[::-1])}
    for name, rows, other_name, others in (("H_X", parent.hx, "H_Z", parent.hz), ("H_Z", parent.hz, "H_X", parent.hx)):
        images = tuple(tuple(sorted(map(partner.__getitem__, row))) for row in rows)
        if (row := _first_outside(images, others)) is not None:
            raise InputError(f"the pairing is no fold: it takes row {row} of {name} to no sum of rows of {other_name}")
    return _folded(parent.hx, pairs)


def _read_pairing(given: Any, n: int) -> Pairs:
    given = as_plain(given)
    if isinstance(given, list | tuple) and given and not isinstance(as_plain(given[0]), list | tuple):
        partners = _read_involution(given, "pairing", n, "qubits")
        if fixed := [qubit for qubit, partner in enumerate(partners) if qubit == partner]:
            raise InputError(f"pairing[{fixed[0]}] is {fixed[0]}, but each qubit needs another as its partner")
        return [(qubit, partner) for qubit, partner in enumerate(partners) if qubit < partner]
    pairs, unpaired = read_list(given, "pairing", read_pair), set(range(n))
    for index, pair in enumerate(pairs):
        for qubit in pair:
            if qubit not in unpaired:
                why = "is in a pair already" if 0 <= qubit < n else f"is not among the qubits 0 to {n - 1}"
                raise InputError(f"pairing[{index}] holds {qubit}, which {why}")
            unpaired.remove(qubit)
    if unpaired:
        raise InputError(f"pairing leaves out qubit {min(unpaired)}")
    return pairs


def _read_involution(given: Any, name: str, count: int, noun: str) -> tuple[int, ...]:
    images = read_list(given, name, read_integer)
    if len(images) != count:
        raise InputError(f"{name} has {len(images)} entries, but there are {count} {noun}")
    for index, image in enumerate(images):
        if not 0 <= image < count:
            raise InputError(f"{name}[{index}] is {image}, but the {noun} run from 0 to {count - 1}")
    for index, image in enumerate(images):
        if images[image] != index:
            raise InputError(f"{name}[{index}] is {image}, but {name}[{image}] is {images[image]} and not {index}")
    return images


def _first_outside(rows: Matrix, spanning: Matrix) -> int | None:
    if set(rows) <= set(spanning):
        return None
    span = Echelon(map(to_bits, spanning))
    return next((index for index, row in enumerate(rows) if to_bits(row) not in span), None)


def _folded(hx: Matrix, pairs: Pairs) -> StabilizerCode:
    n = len(pairs)
    column = {qubit: member * n + index for index, pair in enumerate(pairs) for member, qubit in enumerate(pair)}
    return StabilizerCode(n, tuple(tuple(sorted(map(column.__getitem__, row))) for row in hx))


def halved_array(
    size: Any, table: Any, sigma: Any, offsets: Any, fold: Any, representative: Any = None
) -> StabilizerCode:
    """The halving of the quasi-cyclic code whose H_X has the shifts `table`, numbered as its authors do.

    Position t of block c pairs with position ±t − B[σc] of block σc, where the sign is − if the fold is `reversing`.
    """
    maps = AffineMaps(read_size(size))
    if not isinstance(fold, str) or fold not in _SIGN_OF_FOLD:
        raise InputError(f'fold must be "plain" or "reversing", not {shown(fold)}')
    if representative not in (None, *_REPRESENTATIVES):
        raise InputError(f'representative must be "lower qubit" or "lower block", not {shown(representative)}')
    shifts = read_array(table, "E", _read_shift)
    width = len(shifts[0])
    hx = [{column: [(1, -shift)] for column, shift in enumerate(row) if shift is not None} for row in shifts]
    check_blocks_fit(f"the parent of E, with P = {maps.size:,},", maps.size, width, hx)
    partners = _read_involution(sigma, "sigma", width, "block columns")
    moves = _read_moves(maps, partners, offsets, _SIGN_OF_FOLD[fold])
    hz = [{partners[c]: [maps.followed(term, moves[c])] for c, (term,) in row.items()} for row in hx]

    def entries_at(i: int, j: int, column: int) -> tuple[str, ...]:
        return f"E[{i}][{column}]", f"E[{j}][{partners[column]}]", f"B[{column}]"

    check_blocks_commute(maps, hx, hz, entries_at)
    qubits = (interleaved if fold == "plain" else block_by_block)(width, maps.size)
    pairs = []
    for block, partner in enumerate(partners):
        goes_by_block = representative == "lower block" and block != partner
        for pair in zip(qubits[block], map(qubits[partner].__getitem__, maps.images(moves[block])), strict=True):
            if pair[0] == pair[1]:
                raise InputError(f"sigma[{block}] and B[{block}] pair a qubit of block {block} with itself")
            ours, theirs = (block, partner) if goes_by_block else pair
            if ours < theirs:
                pairs.append(pair)
    return _folded(expand_blocks(maps, hx, qubits), sorted(pairs))


def _read_shift(given: Any, name: str) -> int | None:
    if given is None:
        return None
    if (shift := read_integer(given, name)) == -1:
        raise InputError(f"{name} is -1: write null for a block of zeros, or P − 1 for that shift")
    return shift


def _read_moves(maps: AffineMaps, partners: Sequence[int], given: Any, sign: int) -> list[Affine]:
    """For each block, where its positions go in its partner."""
    offsets = read_list(given, "B", read_integer)
    if len(offsets) != len(partners):
        raise InputError(f"B has {len(offsets)} entries, but there are {len(partners)} block columns")
    for block, partner in enumerate(partners):
        if (offsets[block] + sign * offsets[partner]) % maps.size:
            relation = "add up to 0" if sign == 1 else "be equal"
            raise InputError(f"B[{block}] and B[{partner}] must {relation} modulo P, or this fold is no pairing")
    return [(sign, -offsets[partner]) for partner in partners]
