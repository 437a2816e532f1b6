"""Tells a circuit's data qubits from its ancillas, by what is done to them. Stim's format does not say.

Data qubits are those that outlive an ancilla, or that MPP measures in products. In a single round they are those read
out last.
"""

from collections import Counter, defaultdict
from typing import NamedTuple

from certify.circuits.timeline import GATES, Group, Layer, Timeline, measures_qubits


class Roles(NamedTuple):
    """A qubit whose role is unclear is in neither set."""

    data: frozenset[int] = frozenset()
    ancillas: frozenset[int] = frozenset()


def find_roles(timeline: Timeline) -> Roles:
    """Both sets are empty unless the circuit measures checks on data qubits that stay in place."""
    layers = timeline.layers
    if any("SWAP" in layer.name or layer.name.startswith("SPP") for layer in layers):
        return Roles()
    usage = _Usage(layers)
    data = (usage.survivors | usage.in_products) or _read_out_last(timeline, usage)
    ancillas = {
        qubit
        for qubit, times in usage.times_measured.items()
        if qubit not in data and usage.partners[qubit] and (times > 1 or usage.partners[qubit] & data)
    }
    # Where such a qubit is measured again and again, as in a middle-out circuit, it serves in both roles.
    joined = usage.in_products | {qubit for qubit in data if usage.partners[qubit] & data}
    if any(usage.times_measured[qubit] > 1 for qubit in joined) or usage.fed_back & data:
        return Roles()
    roles = Roles(frozenset(data), frozenset(ancillas))
    return Roles() if not data or _joins_data_within_a_round(layers, roles) else roles


class _Usage:
    def __init__(self, layers: list[Layer]) -> None:
        self.partners: defaultdict[int, set[int]] = defaultdict(set)
        self.times_measured: Counter[int] = Counter()
        """Alone."""
        self.in_products: set[int] = set()
        self.fed_back: set[int] = set()
        self.survivors: set[int] = set()
        """Those that, in one life, meet two lives of a partner. A life ends with a reset or a measurement alone."""
        self._life: Counter[int] = Counter()
        self._lives_at_meeting: dict[Group, tuple[int, int]] = {}
        for layer in layers:
            if layer.is_collapse:
                self._measure_or_reset(layer)
            elif GATES[layer.name].is_two_qubit_gate:
                for group in layer.groups:
                    self._couple(group)

    def _measure_or_reset(self, layer: Layer) -> None:
        alone = [group[0] for group in layer.groups if len(group) == 1]
        self._life.update(alone)
        self.in_products |= layer.by_qubit.keys() - alone
        if measures_qubits(layer.name):
            self.times_measured.update(alone)

    def _couple(self, group: Group) -> None:
        if len(group) == 1:
            self.fed_back.update(group)
            return
        a, b = pair = min(group), max(group)
        now = self._life[a], self._life[b]
        before = self._lives_at_meeting.get(pair)
        self._lives_at_meeting[pair] = now
        if before is None:
            self.partners[a].add(b)
            self.partners[b].add(a)
        elif (before[0] == now[0]) != (before[1] == now[1]):
            self.survivors.add(a if before[0] == now[0] else b)


def _read_out_last(timeline: Timeline, usage: _Usage) -> set[int]:
    """For a single round: the qubits measured last, if each gate joins one of them to another qubit.

    They must also hold an observable, or they could be ancillas that are measured after the data.
    """
    pairs = [(qubit, partner) for qubit, partners in usage.partners.items() for partner in partners]
    last: set[int] = set()
    for layer in reversed(timeline.layers):
        if not layer.is_collapse and GATES[layer.name].is_two_qubit_gate:
            break
        if measures_qubits(layer.name):
            last |= layer.by_qubit.keys()
            if pairs and all((a in last) != (b in last) for a, b in pairs):
                observed = {name for name, parities in timeline.results if any(each[0] == "L" for each in parities)}
                return last if observed & set(map(str, last)) else set()
    return set()


def _joins_data_within_a_round(layers: list[Layer], roles: Roles) -> bool:
    """A transversal gate between two rounds is no obstacle, but a check that is gathered on data qubits is."""
    busy: set[int] = set()
    for layer in layers:
        if layer.is_collapse:
            busy -= layer.by_qubit.keys()
        elif GATES[layer.name].is_two_qubit_gate:
            busy |= layer.by_qubit.keys() & roles.ancillas
            if busy and any(map(roles.ancillas.isdisjoint, layer.groups)):
                return True
    return False
