"""The claim `count`: all lightest logicals, listed by orbit."""

import math
from dataclasses import dataclass
from typing import Any

from certify.distance.bounds import Bounds
from certify.distance.method import Work
from certify.distance.search.listing import ListingSearch, OrbitList
from certify.distance.search.method import SearchProof
from certify.distance.solver import Solver
from certify.distance.symmetry.permutations import Permutation, compose, image, inverse
from certify.light_words.logicals import LogicalSampler
from certify.prover.claims.claim import ClaimProver, WrittenClaim
from certify.prover.claims.request import ClaimRequest
from certify.prover.claims.subject import Subject
from certify.prover.kinds.reduced import ONLY_PROBLEM
from certify.prover.rules import GENERAL_VERSION, write_proof

SEARCH_KEYS = ("rule", "derived", "null_words", "null_word_images", "roots")
# Where no rule can count, this much sampling adds to the logicals that are listed.
SAMPLING_NANOSECONDS = 2e8
WORDS_SAMPLED = 1000


@dataclass
class _Listing:
    found: OrbitList
    search: SearchProof | None = None
    proof: dict[str, Any] | None = None
    """That the list is complete."""
    is_final: bool = True

    def to_json(self) -> dict[str, Any]:
        found = self.found
        listed = {"symmetries": found.symmetries if found.words or self.search else (), "words": found.representatives}
        return {"weight": found.weight, "count": len(found.words), **listed, "proof": self.proof}


class CountClaim(ClaimProver):
    name = "count"

    def __init__(self, subject: Subject, request: ClaimRequest) -> None:
        super().__init__(subject, request)
        subject.require_logicals()
        self._lists: dict[str, _Listing] = {}

    def solve(self, distance: Solver, most_cost: float = math.inf) -> None:
        if not distance.distance.exact or math.isfinite(most_cost):
            return
        for name, bounds in distance.bounds.items():
            if self._lists and distance.exchange and name == "z":
                self._lists[name] = _exchanged(self._lists["x"], distance.exchange)
            elif name not in self._lists or not self._lists[name].is_final:
                self._lists[name] = self._list(bounds, self._weight(distance, bounds))
        self.finished = all(listing.is_final for listing in self._lists.values())

    def forecast(self, distance: Solver) -> list[Work]:
        every = list(distance.bounds.values())[: 1 if distance.exchange else None]
        weights = {bounds: self._weight(distance, bounds) for bounds in every}
        searches = [
            ListingSearch(each.structure, self.run, weights[each]) for each in every if each.lower <= weights[each]
        ]
        return [search.work() for search in searches]

    def write(self, distance: Solver) -> WrittenClaim | None:
        if not distance.distance.exact:
            self.warnings.append("there is no count, since the run was stopped before d was known")
            return None
        for name, bounds in distance.bounds.items():
            if name not in self._lists:  # The cluster was lost.
                self._lists[name] = _Listing(self._known(bounds, OrbitList(self._weight(distance, bounds))))
        if not self.finished:
            self.warnings.append("the run was stopped before the count was complete, so it is certified as 'at least'")
        lists = {name: listing.to_json() for name, listing in self._lists.items()}
        searches = [listing.search for listing in self._lists.values() if listing.search]
        return WrittenClaim({"lists": lists.get(ONLY_PROBLEM, lists)}, searches)

    def _weight(self, distance: Solver, bounds: Bounds) -> int:
        return bounds.upper if distance.wants_each_problem and bounds.interval.exact else distance.distance.upper

    def _list(self, bounds: Bounds, weight: int) -> _Listing:
        if bounds.lower > weight:
            return _Listing(OrbitList(weight), proof={"rule": "distance"})
        search = ListingSearch(bounds.structure, self.run, weight)
        is_within_reach = not self.run.stop.is_set and self._is_within_reach(search, bounds)
        if self.run.stop.is_set:
            return _Listing(self._known(bounds, search.found), is_final=False)
        if not is_within_reach:
            self.warnings.append(
                f"no rule can count the logicals of weight {weight} of {bounds.structure.label}: only the plain search "
                "counts, and it is out of reach here. The count is certified as 'at least'"
            )
            return _Listing(self._known(bounds, OrbitList(weight, bounds.structure.symmetry.generators)))
        if proof := search.list_all():
            written = write_proof(proof, GENERAL_VERSION)
            return _Listing(search.found, proof, {key: written[key] for key in SEARCH_KEYS})
        if search.found.has_overflowed:
            self.warnings.append(
                f"{bounds.structure.label} has more logicals of weight {weight} than the {search.found.room:,} that a "
                "list may hold. The count is certified as 'at least'"
            )
        return _Listing(self._known(bounds, search.found), is_final=search.found.has_overflowed)

    def _is_within_reach(self, search: ListingSearch, bounds: Bounds) -> bool:
        """Where the plain search has proved d, one more weight is never far off."""
        run, tuning = self.run, self.run.tuning
        if search.was_begun or (isinstance(bounds.proof, SearchProof) and search.applies()):
            return True
        cost = search.work().cost
        is_cheap = cost <= max(tuning.longest_count_ns, tuning.count_growth * run.spent_cost)
        return is_cheap or (math.isfinite(run.deadline) and run.has_time_for(cost))

    def _known(self, bounds: Bounds, found: OrbitList) -> OrbitList:
        """Adds the logicals that are at hand, for a list that cannot be completed."""
        problem, words = bounds.problem, [bounds.witness or (), *bounds.problem.logicals]
        if not self.run.stop.is_set and not found.has_overflowed:
            sampler = LogicalSampler(problem.width, problem.checks, problem.observables)
            if rounds := int(max(0, SAMPLING_NANOSECONDS - sampler.start_cost) / sampler.round_cost):
                words += sampler.sample(0, rounds, WORDS_SAMPLED, self.run.stop)
        for word in words:
            if len(word) == found.weight:
                found.add(tuple(sorted(word)))
        return found


def _exchanged(listing: _Listing, exchange: Permutation) -> _Listing:
    """The other side's list."""
    given, back = listing.found, inverse(exchange)
    found = OrbitList(given.weight, (compose(compose(back, symmetry), exchange) for symmetry in given.symmetries))
    found.representatives = [image(exchange, word) for word in given.representatives]
    found.words = {image(exchange, word) for word in given.words}
    proof = None if listing.proof is None else {"rule": "exchange", "permutation": exchange}
    return _Listing(found, proof=proof, is_final=listing.is_final)
