"""Follows a Pauli fault to the end of its round, to see which data qubits it reaches and which results it spoils."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import stim

from certify.circuits.fault_notes import DATA, HOOK, MEASUREMENT
from certify.circuits.roles import Roles
from certify.circuits.timeline import GATES, Group, Timeline, measures_qubits

# In this order, the product of two Paulis is the XOR of their places.
LETTERS = "IXZY"
# Every product of their stabilizers is tried.
_MOST_JOINED_ANCILLAS = 6

Pauli = dict[int, int]
"""For each qubit, a nonzero place in LETTERS."""


class Effect(NamedTuple):
    kind: str
    data: Group = ()
    at: Group = ()
    """The ancilla of a hook, or the qubits of a wrong measurement."""


class _Outcome(NamedTuple):
    left: Pauli
    """On the qubits that are no ancillas."""
    wrong: frozenset[int]
    """The ancillas whose result is flipped."""

    def times(self, other: "_Outcome") -> "_Outcome":
        letters = {qubit: self.left.get(qubit, 0) ^ other.left.get(qubit, 0) for qubit in self.left | other.left}
        return _Outcome({qubit: letter for qubit, letter in letters.items() if letter}, self.wrong ^ other.wrong)


class Spread:
    """Each answer is None where it cannot be told."""

    def __init__(self, timeline: Timeline, roles: Roles) -> None:
        self._layers, self._roles = timeline.layers, roles
        self._offsets = [layer.offset for layer in self._layers]

    def of_wrong_result(self, offset: int, measured: Group) -> Effect | None:
        if len(measured) > 1 or measured[0] in self._roles.ancillas:
            return Effect(MEASUREMENT, at=measured)
        # A wrong readout of a data qubit is a flip of that qubit, unless the qubit lives on.
        later = self._layers[bisect_right(self._offsets, offset) :]
        following = next((layer for layer in later if measured[0] in layer.by_qubit), None)
        is_readout = following is None or (GATES[following.name].is_reset and not measures_qubits(following.name))
        return Effect(DATA, measured) if is_readout and measured[0] in self._roles.data else None

    def of_pauli(self, offset: int, pauli: Pauli) -> Effect | None:
        struck = pauli.keys() & self._roles.ancillas
        if not pauli or not pauli.keys() - struck <= self._roles.data:
            return None
        if not struck:
            return Effect(DATA, tuple(sorted(pauli)))
        outcome = self._lightest_outcome(bisect_right(self._offsets, offset), pauli, struck)
        if outcome is None or not outcome.left.keys() <= self._roles.data:
            return None
        reached = tuple(sorted(outcome.left))
        if len(reached) > 1:
            return Effect(HOOK, reached, (min(struck),))
        if reached:
            return Effect(DATA, reached)
        return Effect(MEASUREMENT, at=tuple(sorted(outcome.wrong))) if outcome.wrong else None

    def _lightest_outcome(self, start: int, pauli: Pauli, struck: set[int]) -> _Outcome | None:
        """The Pauli that stabilizes a fresh ancilla does nothing, yet spreads to its whole check.

        So a fault that reaches three qubits of a check of four is equal to one that reaches the fourth.
        """
        ancillas = self._joined(start, struck)
        if len(ancillas) > _MOST_JOINED_ANCILLAS:
            return None
        lives = {ancilla: self._life(start, ancilla) for ancilla in sorted(ancillas)}
        end = max(life.stop for life in lives.values())
        outcomes = [self._follow(pauli, range(start, end))]
        for ancilla, life in lives.items():
            prepared = _basis(self._layers[life.start - 1].name) if life.start else LETTERS.index("Z")
            if prepared:
                idle = self._follow({ancilla: prepared}, range(life.start, end))
                outcomes += [outcome.times(idle) for outcome in outcomes]
        return min(outcomes, key=lambda outcome: len(outcome.left))

    def _life(self, place: int, ancilla: int) -> range:
        """The layers around this place, from after one reset or measurement of the ancilla to the next, with that."""

        def ends(places: range) -> Iterator[int]:
            layers = ((each, self._layers[each]) for each in places)
            return (each + 1 for each, layer in layers if ancilla in layer.by_qubit and layer.is_collapse)

        count = len(self._layers)
        return range(next(ends(range(place - 1, -1, -1)), 0), next(ends(range(place, count)), count))

    def _joined(self, place: int, struck: set[int]) -> set[int]:
        """These ancillas and those that work with them, such as flags. It stops once there are too many."""
        found, waiting = set(struck), list(struck)
        while waiting and len(found) <= _MOST_JOINED_ANCILLAS:
            ancilla = waiting.pop()
            met = {
                qubit for each in self._life(place, ancilla) for qubit in self._layers[each].by_qubit.get(ancilla, ())
            }
            new = (met & self._roles.ancillas) - found
            found |= new
            waiting += new
        return found

    def _follow(self, pauli: Pauli, places: range) -> _Outcome:
        pauli, wrong = dict(pauli), set()
        for layer in self._layers[places.start : places.stop]:
            for group in {layer.by_qubit[qubit] for qubit in pauli if qubit in layer.by_qubit}:
                if not layer.is_collapse:
                    # A classically controlled gate is a Pauli, and changes only signs.
                    if len(group) == 2 or not GATES[layer.name].is_two_qubit_gate:
                        images = _action(layer.name)[tuple(pauli.pop(qubit, 0) for qubit in group)]
                        pauli.update((qubit, letter) for qubit, letter in zip(group, images, strict=True) if letter)
                elif group[0] in self._roles.ancillas:
                    letter = pauli.pop(group[0])
                    if measures_qubits(layer.name) and letter != _basis(layer.name):
                        wrong.add(group[0])
        left = {qubit: letter for qubit, letter in pauli.items() if qubit not in self._roles.ancillas}
        return _Outcome(left, frozenset(wrong))


def pauli_of(location: Any) -> Pauli:
    targets = (each.gate_target for each in location.flipped_pauli_product)
    return {target.qubit_value: LETTERS.index(target.pauli_type) for target in targets}


def _basis(name: str) -> int:
    """Of a reset or measurement of one qubit. It is 0 for MPP, whose name does not tell."""
    return 0 if name == "MPP" else LETTERS.index(name[-1] if name[-1] in "XY" else "Z")


@cache
def _action(name: str) -> dict[Group, Group]:
    """What a gate makes of each Pauli on its qubits, without signs."""
    tableau = GATES[name].tableau

    def image(letters: Group) -> Group:
        after = tableau(stim.PauliString("".join(LETTERS[letter] for letter in letters)))
        return tuple(LETTERS.index("IXYZ"[letter]) for letter in after)

    return {letters: image(letters) for letters in product(range(4), repeat=len(tableau))}
