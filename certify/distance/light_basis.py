"""Makes a canonical basis lighter, with bounded work and the same result on every run.

Two moves keep a basis canonical: adding a stabilizer to a row, and the pair operation x_i += x_j, z_j += z_i. Putting
any logical in the place of a row that it contains is a series of these.
"""

import ctypes
from collections import Counter
from collections.abc import Iterable
from itertools import chain

from certify.algebra import gf2
from certify.codes.css import SIDES, CSSCode, LogicalBasis, Side, Word, opposite, transpose
from certify.distance.cycles import is_graphlike, short_logicals
from certify.distance.information_sets import KernelSampler, elimination_cost, round_cost
from certify.distance.witness import WitnessSearch, is_logical

Rows = dict[Side, list[int]]

_MAX_ROUNDS = 60
_MAX_GRAPH_SEARCHES = 64
_PASSES = 3


def lighten_basis(
    code: CSSCode, basis: LogicalBasis, words: dict[Side, list[Word]], stop: ctypes.c_int | None = None
) -> LogicalBasis:
    """A canonical basis of no greater total weight. `words` are light logicals to try; any others are ignored."""
    if not basis.k:
        return basis
    lightener = _Lightener(code, basis, ctypes.c_int() if stop is None else stop)
    candidates = {side: lightener.light_logicals(side, words.get(side, [])) for side in SIDES}
    given: Rows = {side: [gf2.to_bits(row) for row in basis.logicals(side)] for side in SIDES}
    starts = [given, lightener.pair_lightest(given, candidates)]
    best = min((lightener.descend(start, candidates) for start in starts), key=_weight)
    return LogicalBasis(tuple(map(gf2.to_word, best["x"])), tuple(map(gf2.to_word, best["z"])))


def _weight(rows: Rows) -> int:
    return sum(map(int.bit_count, chain(*rows.values())))


class _Lightener:
    """Each step may spend about `_allowance` nanoseconds, by estimate: a clock would make the result vary."""

    def __init__(self, code: CSSCode, basis: LogicalBasis, stop: ctypes.c_int) -> None:
        self._code, self._basis, self._stop = code, basis, stop
        self._allowance = min(4e6 + 15_000 * code.n, 4e8)
        self._row_cost = 80 + code.n / 25  # Of one sum and weighing of two bit rows.

    def light_logicals(self, side: Side, hints: Iterable[Word]) -> list[int]:
        code, basis = self._code, self._basis
        words = [word for word in hints if is_logical(code, basis, side, word)]
        if self._stop.value:
            pass
        elif is_graphlike(code, side):
            searches = min(_MAX_GRAPH_SEARCHES, 1 + int(self._allowance / (600 * code.n)))
            words += short_logicals(code, basis, side, searches)
        else:
            search = WitnessSearch(code, basis, side)
            if rounds := self._rounds(search.start_cost, search.round_cost):
                words += search.sample(0, rounds, 3 * basis.k + 16, self._stop)
        return [gf2.to_bits(word) for word in sorted(words, key=len)]

    def pair_lightest(self, given: Rows, candidates: Rows) -> Rows:
        """Gram–Schmidt that always takes the lightest X word left, and then the lightest Z word it anticommutes with."""
        xs, zs = ([*candidates[side][: 2 * self._basis.k + 16], *given[side]] for side in SIDES)
        if self._basis.k * (len(xs) + len(zs)) * self._row_cost > 8 * self._allowance:
            return given
        paired: Rows = {"x": [], "z": []}
        while len(paired["x"]) < self._basis.k:
            if self._stop.value:
                return given
            xs.remove(x := min(xs, key=int.bit_count))
            odd = [(x & z).bit_count() & 1 for z in zs]
            if not any(odd):
                continue
            z = min((word for word, meets in zip(zs, odd, strict=True) if meets), key=int.bit_count)
            zs = [word ^ z if meets else word for word, meets in zip(zs, odd, strict=True) if word != z]
            xs = [word ^ x if (word & z).bit_count() & 1 else word for word in xs]
            paired["x"].append(x)
            paired["z"].append(z)
        return paired

    def descend(self, start: Rows, candidates: Rows) -> Rows:
        rows: Rows = {side: list(start[side]) for side in SIDES}
        for seed in range(_PASSES):
            before = _weight(rows)
            for side in SIDES:
                self._substitute(rows[side], rows[opposite(side)], candidates[side])
            self._add_pairs(rows["x"], rows["z"])
            for side in SIDES:
                self._search_cosets(side, rows, seed)
                self._add_stabilizers(side, rows[side])
            if _weight(rows) > 0.99 * before:
                break
        return rows

    def _rounds(self, start_cost: float, cost: float) -> int:
        if start_cost > 4 * self._allowance or self._stop.value:
            return 0
        return min(_MAX_ROUNDS, 1 + int(self._allowance / cost))

    def _substitute(self, rows: list[int], partners: list[int], candidates: list[int]) -> None:
        """Puts a candidate in the place of a row when that saves more than it costs the partners."""
        for word in candidates[: 1 + int(self._allowance / (len(rows) * self._row_cost))]:
            if self._stop.value:
                return
            parts = [i for i, partner in enumerate(partners) if (word & partner).bit_count() & 1]
            i = max(parts, key=lambda i: rows[i].bit_count() - (len(parts) - 1) * partners[i].bit_count() // 2)
            changed = {j: partners[j] ^ partners[i] for j in parts if j != i}
            cost = sum(new.bit_count() - partners[j].bit_count() for j, new in changed.items())
            if word.bit_count() + cost < rows[i].bit_count():
                rows[i] = word
                for j, new in changed.items():
                    partners[j] = new

    def _add_pairs(self, xs: list[int], zs: list[int]) -> None:
        """Tries the pair operations on the heaviest pairs."""
        heaviest = sorted(range(len(xs)), key=lambda i: -xs[i].bit_count() - zs[i].bit_count())
        x_weights, z_weights = [x.bit_count() for x in xs], [z.bit_count() for z in zs]
        for i in heaviest[: 1 + int(self._allowance / (2 * len(xs) * self._row_cost))]:
            if self._stop.value:
                return
            for j in heaviest:
                x, z = xs[i] ^ xs[j], zs[i] ^ zs[j]
                if i != j and x.bit_count() + z.bit_count() < x_weights[i] + z_weights[j]:
                    xs[i], zs[j] = x, z
                    x_weights[i], z_weights[j] = x.bit_count(), z.bit_count()

    def _search_cosets(self, side: Side, rows: Rows, seed: int) -> None:
        """Solves for every row at once on random information sets: row i must meet partner i alone oddly."""
        n, k, checks = self._code.n, self._basis.k, self._code.checks(side)
        height = min(len(checks) + k, n)
        rounds = self._rounds(elimination_cost(height, n + k), round_cost(height, n + k))
        if not rounds or _weight(rows) * 50 > 4 * self._allowance:
            return
        marked = [(*gf2.to_word(partner), n + i) for i, partner in enumerate(rows[opposite(side)])]
        weights = [row.bit_count() for row in rows[side]]
        for i, word in (
            KernelSampler([*checks, *marked], n + k).light_completions(weights, seed, rounds, self._stop).items()
        ):
            rows[side][i] = gf2.to_bits(word)

    def _add_stabilizers(self, side: Side, rows: list[int]) -> None:
        """Adds stabilizers that have more than half of their qubits in a row, heaviest row first."""
        stabilizers = self._code.stabilizers(side)
        columns = transpose(stabilizers, self._code.n)
        steps = self._allowance / 300
        for i in sorted(range(len(rows)), key=lambda i: -rows[i].bit_count()):
            word = set(gf2.to_word(rows[i]))
            weight = len(word) + 1
            while len(word) < weight and steps > 0 and not self._stop.value:
                weight = len(word)
                overlaps = Counter(chain.from_iterable(map(columns.__getitem__, sorted(word))))
                steps -= weight + overlaps.total()
                for row in (stabilizers[g] for g, shared in overlaps.items() if 2 * shared > len(stabilizers[g])):
                    if 2 * len(word.intersection(row)) > len(row):
                        word.symmetric_difference_update(row)
            rows[i] = gf2.to_bits(word)
            if steps <= 0:
                return
