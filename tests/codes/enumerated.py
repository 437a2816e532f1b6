"""The claims beyond the distance, from their definitions, by going through every Pauli or every set of faults."""

from functools import cache, reduce
from operator import xor


def bits_of(word):
    return sum(1 << place for place in word)


def group_of(rows):
    members = {0}
    for row in rows:
        members |= {member ^ row for member in members}
    return members


class Paulis:
    """A code with these generators, which need not commute. An operator is a word below 2n."""

    def __init__(self, n, generators):
        self.n = n
        self.gauge = group_of(map(bits_of, generators))
        rows = list(map(bits_of, generators))
        centre = [member for member in self.gauge if not any(self.anticommute(member, row) for row in rows)]
        undetected = range(4**n)
        for member in centre:
            undetected = [pauli for pauli in undetected if not self.anticommute(pauli, member)]
        self.logicals = [pauli for pauli in undetected if pauli not in self.gauge]

    def anticommute(self, a, b):
        return ((a & b >> self.n) ^ (a >> self.n & b)).bit_count() % 2

    def weight(self, pauli):
        return ((pauli | pauli >> self.n) % (1 << self.n)).bit_count()

    def lightest(self):
        least = min(map(self.weight, self.logicals))
        return {pauli for pauli in self.logicals if self.weight(pauli) == least}

    def of_class(self, operator):
        return min(self.weight(bits_of(operator) ^ member) for member in self.gauge)

    def flipping(self, operators):
        rows = list(map(bits_of, operators))
        return min(self.weight(each) for each in self.logicals if any(self.anticommute(each, row) for row in rows))

    def _classes(self):
        """The lightest member of each."""
        by_class = {min(pauli ^ member for member in self.gauge): pauli for pauli in self._heaviest_first()}
        return frozenset(by_class.values())

    def _heaviest_first(self):
        return sorted(self.logicals, key=self.weight, reverse=True)

    def width(self):
        """Over all complete canonical bases. What is left after a pair is the classes that commute with it."""

        @cache
        def least(classes):
            pairs = [(a, b) for a in classes for b in classes if a < b and self.anticommute(a, b)]
            rest = {
                pair: frozenset(c for c in classes if not any(self.anticommute(c, one) for one in pair))
                for pair in pairs
            }
            return min((max(*map(self.weight, pair), least(rest[pair])) for pair in pairs), default=0)

        return least(self._classes())

    def spanning_weight(self):
        """The least weight at which the logicals generate all, which is the most that flipping can bound a basis by."""
        reached = self.gauge
        for pauli in reversed(self._heaviest_first()):
            if pauli not in reached:
                reached, weight = reached | {member ^ pauli for member in reached}, self.weight(pauli)
        return weight


class Faults:
    """An operator is a word of observables."""

    def __init__(self, detectors, faults):
        rows = list(map(bits_of, faults))
        self.flips = {}
        for chosen in range(1 << len(rows)):
            symptom = reduce(xor, (row for index, row in enumerate(rows) if chosen >> index & 1), 0)
            if symptom and not symptom % (1 << detectors):
                self.flips[chosen] = symptom >> detectors

    def lightest(self):
        least = min(map(int.bit_count, self.flips))
        return {chosen for chosen in self.flips if chosen.bit_count() == least}

    def of_class(self, operator):
        return min(
            (chosen.bit_count() for chosen, flips in self.flips.items() if flips == bits_of(operator)), default=None
        )

    def flipping(self, operators):
        def is_flipped(flips):
            return any((flips & bits_of(operator)).bit_count() % 2 for operator in operators)

        return min((chosen.bit_count() for chosen, flips in self.flips.items() if is_flipped(flips)), default=None)
