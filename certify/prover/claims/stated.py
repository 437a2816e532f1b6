"""What a certificate states beyond the distance, read off its document."""

from collections.abc import Mapping
from typing import Any

from certify.algebra.words import Matrix, Word
from certify.errors import InputError
from certify.interval import Interval
from certify.prover.witness import Witness, witness_of

WITNESS_TITLES = {"class": "lightest of the class", "flipping": "lightest that flips"}


class StatedClaims:
    def __init__(self, kind: str, document: Mapping[str, Any], faults: Matrix | None = None) -> None:
        self._kind, self._document = kind, dict(document)
        self._code = document["code"] | ({} if faults is None else {"faults": faults})
        self._claims = {claim["claim"]: claim for claim in document.get("claims", ())}
        self.intervals = {
            name: Interval(claim["lower"], claim["upper"]) for name, claim in self._claims.items() if "lower" in claim
        }
        self._lists: dict[str | None, Any] = {}
        """By side, or under None."""
        self.count: int | dict[str, int] | None = None
        self.count_is_exact: bool | None = None
        if "count" in self._claims:
            lists = self._claims["count"]["lists"]
            self._lists = {side: lists[side] for side in sorted(lists)} if kind == "css" else {None: lists}
            self.count = {side: lists[side]["count"] for side in sorted(lists)} if kind == "css" else lists["count"]
            self.count_is_exact = all(listing["proof"] is not None for listing in self._lists.values())

    def witnesses(self) -> dict[str, Witness]:
        claims = self._claims.items()
        return {name: self._witness(claim["witness"]) for name, claim in claims if "witness" in claim}

    def listed(self) -> list[Witness]:
        if not self._lists:
            raise InputError("the certificate lists no logicals: prove it with --count (in Python, count=True)")
        lists = self._lists.items()
        return [witness_of(self._kind, self._code, word, side) for side, listing in lists for word in _images(listing)]

    def lines(self) -> list[str]:
        """In the words of a verdict, so that the two can be compared, and with the witnesses."""
        if not self._claims:
            return []
        from certify.verifier.verify import describe_claims

        lines = describe_claims(self._document)
        for name, witness in self.witnesses().items():
            lines += witness.lines(WITNESS_TITLES[name] + ("" if self.intervals[name].exact else ", so far"))
        return lines

    def to_json(self) -> dict[str, Any]:
        if not self._claims:
            return {}
        from certify.verifier.verify import claims_json

        witnesses = {name: witness.to_json() for name, witness in self.witnesses().items()}
        return claims_json(self._document) | ({"witnesses": witnesses} if witnesses else {})

    def are_weaker_than(self, other: "StatedClaims") -> bool:
        """Whether the other states anything that these do not."""
        for name, theirs in other.intervals.items():
            ours = self.intervals.get(name)
            if ours is None or ours.lower < theirs.lower or ours.upper > theirs.upper:
                return True
        return (bool(other.count_is_exact), other._total) > (bool(self.count_is_exact), self._total)

    @property
    def _total(self) -> int:
        return sum(listing["count"] for listing in self._lists.values())

    def _witness(self, columns: Word) -> Witness:
        """That of a CSS code is shown as a side's, if it is one."""
        letters = {column % 3 for column in columns}
        if self._kind == "css" and letters in ({0}, {2}):
            return witness_of("css", self._code, [column // 3 for column in columns], "x" if letters == {0} else "z")
        return witness_of(self._kind, self._code, columns)


def _images(listing: Mapping[str, Any]) -> list[Word]:
    """A file's list is unchecked, and a few of its words can have more images than memory holds."""
    from certify.distance.search.engine import most_listed
    from certify.distance.symmetry.permutations import all_images

    is_of_its_weight = all(len(word) == listing["weight"] for word in listing["words"])
    if not is_of_its_weight or listing["count"] > most_listed(listing["weight"]):
        raise InputError("the certificate's list has words of another weight than it states, or is past the limit")
    words: set[Word] = set()
    for word in map(tuple, listing["words"]):
        if word not in words and len(words) <= listing["count"]:
            words.update(all_images(word, listing["symmetries"], most=listing["count"] + 1))
    if len(words) != listing["count"]:
        raise InputError("the certificate's count is not the number of logicals that it lists")
    return sorted(words)
