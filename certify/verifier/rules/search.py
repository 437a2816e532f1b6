"""The Search rule: a complete case analysis, which shows that no logical has weight W or less.

A logical is grown one column at a time. While some check meets the columns taken so far oddly, one more column of that
check must be taken, and each is tried in turn. The log says which check to use at each node, and why each leaf is a
dead end. This module is the whole rule: `follow_log(Search(...), Reader(read))` checks a proof from start to end.
"""

from __future__ import annotations

import io
import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field

from ..failures import Json, Rejected, Unreadable, paced, require
from ..problem import Problem
from ..reading.limits import MAX_IMAGES, MAX_NULL_WORDS, MAX_ONES, MAX_PIECE, MAX_SEARCH_SIZE, MAX_WEIGHT
from ..words import Matrix, Word, add_rows, add_words, check_permutation, count_ones, image_of, transpose

BASE_PRICE = 1 << 16  # more than W surcharges may add up to, so that prices only break ties in weight
FEW_CAPS = 4  # for each column. With more, a replay would spend more on keeping count of them than that saves

STABILIZER = 0
REPLAY = 1
PIECE = 2
RESERVED = 3
FIRST_ROW_RECORD = 4  # Pack r is 4 + 2r, and Branch r is 5 + 2r


class Search:
    """What all nodes of a search share. Building it checks everything but the log.

    Only a count has `listed` logicals, all of weight W. Its search shows that there is no other.
    """

    def __init__(
        self,
        problem: Problem,
        lower: int,
        proof: Json,
        where: str,
        allow_replay: bool = True,
        listed: Collection[tuple[int, ...]] = (),
    ) -> None:
        self.where = where
        self.listed = listed
        self.allow_replay = allow_replay
        self.width = problem.width
        self.roots: Matrix = proof["roots"]
        self.symmetries: Matrix = proof["symmetries"]
        self.rows = [*problem.checks, *add_rows(proof["derived"], problem.checks, f"{where}: Derived")]
        require(max(self.width, len(self.rows)) <= MAX_SEARCH_SIZE, f"{where}: the search is too large", Unreadable)
        self.limit = self.rule_parity(problem, lower, proof["parity"])
        require(self.limit <= MAX_WEIGHT, f"{where}: W is over the limit of {MAX_WEIGHT}", Unreadable)
        self.rule_symmetry(problem)
        self.prices = self.rule_prices(proof.get("surcharges"))
        self.highest_price = max(self.prices, default=0)

        # A cap is a set of columns with a budget, which limits the price of those that are taken.
        self.caps = self.rule_null_words(problem, proof)
        self.budgets = [self.price(word) // 2 for word in paced(self.caps)]
        self.caps_in_force: list[int] = []  # under root i, the first caps_in_force[i] caps
        self.last_root = [len(self.roots)] * self.width  # a column is banned under all roots after this one
        self.has_many_caps = len(self.caps) > FEW_CAPS * self.width
        self.rule_roots(problem)

        self.rows_of = transpose(self.rows, self.width)
        self.caps_of = transpose(self.caps, self.width)
        self.observables_of = transpose(problem.observables, self.width)
        self.observable_count = len(problem.observables)

    def price(self, columns: Iterable[int]) -> int:
        return sum(map(self.prices.__getitem__, columns))

    def rule_parity(self, problem: Problem, lower: int, parity: bool) -> int:
        """The weight limit W."""
        if not parity:
            return lower - 1
        all_ones = range(self.width)
        require(problem.is_sum_of_checks(all_ones), f"{self.where}: Parity: the all-ones word is not a sum of checks")
        return (lower - 1) // 2 * 2

    def rule_symmetry(self, problem: Problem) -> None:
        where = f"{self.where}: Symmetry"
        for index, permutation in enumerate(self.symmetries):
            check_permutation(permutation, self.width, where)
            require(problem.is_symmetry(permutation), f"{where}: permutation {index} changes a row space")

    def rule_prices(self, surcharges: list[int] | None) -> list[int]:
        if surcharges is None:
            return [BASE_PRICE] * self.width
        require(len(surcharges) == self.width, f"{self.where}: Prices: each column must have one surcharge")
        most_in_all = self.limit * max(surcharges, default=0)
        require(most_in_all < BASE_PRICE, f"{self.where}: Prices: W surcharges can outweigh a column")
        for index, permutation in enumerate(paced(self.symmetries)):
            moved = [surcharges[image] for image in permutation]
            require(moved == surcharges, f"{self.where}: Prices: permutation {index} changes a surcharge")
        return [BASE_PRICE + surcharge for surcharge in surcharges]

    def rule_null_words(self, problem: Problem, proof: Json) -> list[Word]:
        """The stated null words, and their images if the proof asks for those."""
        symmetries = self.symmetries if proof["null_word_images"] else []
        images = Images(symmetries, MAX_NULL_WORDS, f"{self.where}: Null words")
        words: list[Word] = []
        for index, word in enumerate(paced(proof["null_words"])):
            require(word[-1] < self.width, f"{self.where}: Null words: word {index} names no column")
            require(problem.is_null(word), f"{self.where}: Null words: word {index} is not null")
            words += images.add(word)
        return words

    def rule_roots(self, problem: Problem) -> None:
        """Under each root, the search may assume that the logical holds no image of an earlier one."""
        where = f"{self.where}: Roots"
        single_images = Images(self.symmetries, self.width, where)
        large_images = Images(self.symmetries, MAX_IMAGES, where)
        for index, root in enumerate(paced(self.roots)):
            require(root[-1] < self.width, f"{where}: root {index} names no column")
            require(len(root) <= self.limit, f"{where}: root {index} is heavier than W")
            self.caps_in_force.append(len(self.caps))
            if len(root) == 1:
                for image in single_images.add(root):
                    self.last_root[image[0]] = index
            else:
                for image in large_images.add(root):
                    self.caps.append(image)
                    self.budgets.append(self.price(image) - 1)
        if self.limit >= 1:
            rooted = all(self.last_root[column] < len(self.roots) for column in self.columns_to_root(problem))
            require(rooted, f"{where}: a column is the image of no root")

    def columns_to_root(self, problem: Problem) -> Iterable[int]:
        """Every logical holds one of these."""
        return (column for row in problem.observables for column in row)

    def size(self) -> int:
        ones = count_ones(self.rows) + count_ones(self.caps) + count_ones(self.observables_of)
        return 20 * self.width + 20 * len(self.rows) + ones + self.limit * len(self.listed)


class Images:
    """The images of some words under the group that the symmetries generate."""

    def __init__(self, symmetries: Matrix, most: int, where: str) -> None:
        self.symmetries = symmetries
        self.most = most
        self.refusal = f"{where}: too many images"
        self.seen: set[tuple[int, ...]] = set()
        self.ones = 0

    def add(self, word: Word) -> list[tuple[int, ...]]:
        """Returns the images that no earlier word had."""
        found: list[tuple[int, ...]] = []

        def note(image: tuple[int, ...]) -> None:
            if image not in self.seen:
                self.seen.add(image)
                self.ones += len(image)
                found.append(image)
                require(len(self.seen) <= self.most and self.ones <= MAX_ONES, self.refusal, Unreadable)

        note(tuple(word))
        for image in paced(found):  # the list grows as it is read
            for permutation in self.symmetries:
                note(image_of(image, permutation))
        return found


@dataclass
class Node:
    """T is `taken`. F is every column that is not in `banned`, which includes T, and that no earlier root rules out."""

    search: Search
    root: int
    taken: list[int] = field(default_factory=list)
    banned: set[int] = field(default_factory=set)
    covered: set[int] = field(default_factory=set)  # the free columns of the packed rows
    packed: list[int] = field(default_factory=list)
    loose: list[int] = field(default_factory=list)  # the odd rows that are not packed, newest first

    def free(self, columns: Word) -> list[int]:
        last_root = self.search.last_root
        return [column for column in columns if column not in self.banned and last_root[column] >= self.root]

    def count_covered(self, row: int) -> int:
        return len(self.covered.intersection(self.search.rows[row]))

    def is_full(self) -> bool:
        """Whether one more packed row would be more than W - |T|."""
        return len(self.packed) >= self.search.limit - len(self.taken)

    def ban(self, columns: Word) -> None:
        self.banned.update(columns)
        self.covered.difference_update(columns)

    def rows_made_odd(self, column: int) -> list[int]:
        odd = {*self.loose, *self.packed}
        return [row for row in self.search.rows_of[column] if row not in odd]

    def take(self, column: int) -> Node:
        """A copy of this node that has taken the column, before any cap is applied."""
        flipped = set(self.search.rows_of[column])
        loose = self.rows_made_odd(column) + [row for row in self.loose if row not in flipped]
        packed = [row for row in self.packed if row not in flipped]
        unpacked = [self.search.rows[row] for row in self.packed if row in flipped]
        covered = self.covered.difference(*unpacked)
        return Node(self.search, self.root, [*self.taken, column], self.banned | {column}, covered, packed, loose)

    def rule_caps(self, alone: bool = False) -> Node:
        """Applies the caps that hold the column taken last. With `alone`, as if it were the only one taken."""
        search = self.search
        taken = set(self.taken[-1:] if alone else self.taken)
        for cap in search.caps_of[self.taken[-1]]:
            if cap >= search.caps_in_force[self.root]:
                break
            left = search.budgets[cap] - search.price(taken.intersection(search.caps[cap]))
            if left < search.highest_price:
                self.ban([column for column in search.caps[cap] if search.prices[column] > left])
        return self

    def rule_stabilizer(self) -> None:
        """T is a null word, or a listed logical."""
        require(not self.loose and not self.packed, "Stabilizer: a row is odd")
        flipped = add_words(self.search.observables_of[column] for column in self.taken)
        is_listed = tuple(sorted(self.taken)) in self.search.listed
        require(not flipped or is_listed, "Stabilizer: T is a logical lighter than `lower`, and in no list")

    def rule_pack(self, row: int) -> bool:
        """Each packed row needs a column of its own. Returns whether the node is closed."""
        require(row in self.loose, "Pack: the row is even, or packed already")
        require(self.count_covered(row) == 0, "Pack: the row overlaps a packed row")
        was_full = self.is_full()
        free = self.free(self.search.rows[row])
        self.loose.remove(row)
        self.packed.append(row)
        self.covered.update(free)
        return was_full or not free

    def rule_branch(self, row: int, close_child: Callable[[Node, int], None]) -> bool:
        """Tries each covered column of the row. Returns whether the node is closed."""
        require(row in self.loose or row in self.packed, "Branch: the row is even")
        for column in paced(sorted(self.covered.intersection(self.search.rows[row]))):
            close_child(self, column)
            self.ban([column])
        return row in self.packed

    def open_child(self, column: int) -> Node | None:
        """The child that takes a covered column, or None if packing the rows that this makes odd closes it."""
        new_rows = self.rows_made_odd(column)
        if self.is_full() and any(self.count_covered(row) == 1 for row in new_rows):
            return None  # the child is full too, and one Pack closes it
        child = self.take(column)
        for row in new_rows:
            if child.count_covered(row) == 0 and child.rule_pack(row):
                return None
        return child.rule_caps(alone=self.search.has_many_caps)

    def choose(self) -> int:
        """An odd row with few covered columns. No choice can make a replay unsound."""
        best = -1
        least = math.inf
        for row in self.loose:
            count = self.count_covered(row)
            if count <= least:
                best, least = row, count
            if least <= 1:
                break
        if least > (4 if self.is_full() else 2):  # a packed row seldom has fewer
            for row in self.packed:
                count = self.count_covered(row)
                if count <= least:
                    best, least = row, count
        return best


class Reader:
    """Applies the records of a log to nodes. `read(count)` gives the next bytes of the log."""

    def __init__(self, read: Callable[[int], bytes], in_piece: bool = False) -> None:
        self.read = read
        self.in_piece = in_piece
        self.offset = 0
        self.events: Counter[tuple[str, int]] = Counter()  # for reports: how often each occurred, by |T|

    def number(self) -> int:
        value = 0
        for shift in (0, 7, 14, 21):
            byte = self.read(1)
            require(byte, "the records end before the node is closed")
            self.offset += 1
            value |= (byte[0] & 127) << shift
            if byte[0] < 128:
                break
        require(byte[0] < 128, "a number has more than four bytes")
        return value

    def close_from_log(self, node: Node) -> None:
        for record in paced(iter(self.number, None)):
            row, is_branch = divmod(record - FIRST_ROW_RECORD, 2)
            require(record != RESERVED and row < len(node.search.rows), "a record names no rule or no row")
            if record == PIECE:
                return self.close_piece(node, self.read_piece())
            if record == REPLAY:
                return self.close_by_replay(node)
            if record == STABILIZER:
                node.rule_stabilizer()
                return self.count("stabilizer", node)
            closed = node.rule_branch(row, self.read_child) if is_branch else node.rule_pack(row)
            event = "branch" if is_branch else "pack"
            if closed:
                return self.count(f"closing {event}", node)
            self.count(event, node)

    def count(self, event: str, node: Node) -> None:
        self.events[event, len(node.taken)] += 1

    def read_child(self, parent: Node, column: int) -> None:
        self.close_from_log(parent.take(column).rule_caps())

    def read_piece(self) -> bytes:
        require(not self.in_piece, "Piece: inside another piece")
        length = self.number()
        require(length <= MAX_PIECE, "log: a piece is over the limit of 16 MiB", Unreadable)
        records = self.read(length)
        self.offset += len(records)
        require(len(records) == length, "Piece: longer than the rest of the log")
        return records

    def close_piece(self, node: Node, records: bytes) -> None:
        inner = Reader(io.BytesIO(records).read, in_piece=True)
        try:
            inner.close_from_log(node)
            require(inner.offset == len(records), "Piece: records follow the one that closes the node")
        except Rejected:
            self.offset -= len(records) - inner.offset  # back to the place of the fault
            raise
        self.events.update(inner.events)

    def close_by_replay(self, node: Node) -> None:
        require(node.search.allow_replay, "Replay: not allowed with --no-replay")
        self.rule_replay(node)
        self.count("replay", node)

    def rule_replay(self, node: Node) -> None:
        """Closes a node by the same rules, with rows of the verifier's own choice."""
        if not node.loose and not node.packed:
            return node.rule_stabilizer()
        while True:
            row = node.choose()
            if node.rule_branch(row, self.replay_child) or node.rule_pack(row):
                return None

    def replay_child(self, parent: Node, column: int) -> None:
        self.events["replayed node", len(parent.taken) + 1] += 1
        child = parent.open_child(column)
        if child is not None:
            self.rule_replay(child)


class LogFault(Rejected):
    """A rejection that already says where in the log it arose."""


def log_fault(log: str, root: int, offset: int, reason: object) -> LogFault:
    return LogFault(f"{log}, root {root}, after {offset} bytes: {reason}")


def follow_log(search: Search, reader: Reader, log: str = "log") -> None:
    """The records close each root in turn, and nothing follows them. A `TaskCutter` puts off some of the closing."""
    for index, root in enumerate(search.roots):
        node = Node(search, index)
        try:
            for column in paced(root):
                require(node.free([column]), f"Roots: column {column} is not free")
                node = node.take(column).rule_caps()
            reader.close_from_log(node)
        except LogFault:
            raise
        except Rejected as error:
            raise log_fault(log, index, reader.offset, error) from None
    require(not reader.read(1), f"{log}: records follow the last root")
