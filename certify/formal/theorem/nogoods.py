"""Turns the caps and roots of a search into the nogoods of `lean/Certify/Kernel/Search.lean`.

A nogood is a word that no cheapest logical holds all of. Only those that a tree uses are written out.
"""

from __future__ import annotations

from typing import NamedTuple

from ...verifier.verify import Search, image_of, to_bits, to_word


class Cap(NamedTuple):
    columns: int
    budget: int
    safe_count: int  # while fewer of its columns are taken, it bans nothing
    first_root: int  # the first under which it is in force
    is_null: bool


class Image(NamedTuple):
    parent: int
    symmetry: int


class Half(NamedTuple):
    others: int  # the rest of a null word, which is cheaper


class Nogoods:
    """Words are sets of columns, held as numbers."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.caps_of: list[list[Cap]] = [[] for _ in range(search.width)]
        self.orbits: list[list[int]] = []  # for each root, its images that no earlier root has, itself first
        self.origins: dict[int, Image | None] = {}
        self.halves: dict[int, Half] = {}
        self.used_images: set[int] = set()

        null_words = search.caps[: min(search.caps_in_force, default=0)]
        for word, budget in zip(null_words, search.budgets, strict=False):
            self._add_cap(to_bits(word), budget, 0, is_null=True)
        for index, root in enumerate(search.roots):
            self.orbits.append(self._new_images(to_bits(root)))
            for image in self.orbits[-1]:
                self._add_cap(image, search.price(root) - 1, index + 1, is_null=False)

    def _add_cap(self, columns: int, budget: int, first_root: int, is_null: bool) -> None:
        cap = Cap(columns, budget, budget // self.search.highest_price, first_root, is_null)
        for column in to_word(columns):
            self.caps_of[column].append(cap)

    def _new_images(self, root: int) -> list[int]:
        if root in self.origins:
            return []
        self.origins[root] = None
        found = [root]
        for parent in found:  # the list grows as it is read
            for index, permutation in enumerate(self.search.symmetries):
                image = to_bits(image_of(to_word(parent), permutation))
                if image not in self.origins:
                    self.origins[image] = Image(parent, index)
                    found.append(image)
        return found

    def bans_at_start(self, root: int) -> dict[int, Cap]:
        """The columns that are images of earlier roots."""
        return {
            column: cap
            for column, caps in enumerate(self.caps_of)
            for cap in caps
            if not cap.is_null and cap.columns == 1 << column and cap.first_root <= root
        }

    def bans(self, root: int, taken: int, last_taken: int, allowed: int) -> dict[int, Cap]:
        """The allowed columns that a cap rules out, now that one more is taken."""
        bans = {}
        for cap in self.caps_of[last_taken]:
            if cap.first_root > root:
                break
            held = taken & cap.columns
            if held.bit_count() >= cap.safe_count and cap.columns & allowed:
                left = cap.budget - self.search.price(to_word(held))
                for column in to_word(cap.columns & allowed):
                    if self.search.prices[column] > left:
                        bans[column] = cap
        return bans

    def use(self, cap: Cap, columns: int) -> int:
        """The nogood by which these columns break the cap."""
        if cap.is_null:
            return self.use_half(columns & cap.columns, cap.columns)
        self.use_image(cap.columns)
        return cap.columns

    def use_half(self, half: int, null_word: int) -> int:
        self.halves.setdefault(half, Half(null_word ^ half))
        return half

    def use_image(self, image: int) -> None:
        while image not in self.used_images and (origin := self.origins[image]) is not None:
            self.used_images.add(image)
            image = origin.parent
