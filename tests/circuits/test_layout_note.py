import pytest
import stim

from certify.circuits import layout
from certify.circuits.roles import Roles
from certify.circuits.timeline import Timeline


def note(*coordinates):
    lines = [f"QUBIT_COORDS({each}) {qubit}" for qubit, each in enumerate(coordinates)]
    timeline = Timeline(stim.Circuit("\n".join([*lines, "CX 0 2 1 2"])))
    return layout.layout_note(timeline, Roles(frozenset({0, 1}), frozenset({2})), {1})


def test_qubits_stand_at_their_first_two_coordinates():
    expected = {"has_coordinates": True, "data": [[0, -1, 0.5], [1, 3, 0]], "ancillas": [[2, 1, 1]]}
    assert note("-1, 0.5", "3", "1, 1, 7") == expected


@pytest.mark.parametrize("coordinates", [(), ("0, 0", "1, 0"), ("0, 0, 0", "0, 0, 1", "1, 1"), ("0", "1", "1e30")])
def test_without_usable_coordinates_they_stand_in_rows(coordinates):
    assert note(*coordinates) == {"has_coordinates": False, "data": [[0, 0, 0], [1, 1, 0]], "ancillas": [[2, 0, 2]]}


def test_of_too_many_qubits_only_those_struck_are_kept(monkeypatch):
    monkeypatch.setattr(layout, "MOST_DRAWN", 2)
    assert note("0", "1", "2") == {"has_coordinates": True, "data": [[1, 1, 0]]}
