"""The explained witness of a circuit in the reports."""

import copy
import json
import re
from xml.etree import ElementTree

import pytest

import certify
from certify.circuits.fault_notes import WitnessNotes
from certify.report.details import detail_lines
from certify.report.entry import certificate_entry
from certify.report.kind_sections import witness
from certify.report.markup import join
from certify.report.witness_picture import witness_picture
from tests.circuits.experiments import ring, steane_memory
from tests.report.test_kinds import places_in

BAD_VALUES = [None, True, -1, 10**400, 1e308, 1e-320, "<i>", [], ["<i>"], [[0, 1]], {"<i>": 1}, [0] * 5000]


@pytest.fixture(scope="module")
def document():
    return certify.prove(steane_memory(2), jobs=1).to_json()


def test_the_reports_name_the_observables_once(document, show, save):
    shown = show(save(document), page=True)
    for form in (shown.out, shown.html.split('<details class="notes">')[0]):
        assert form.count("L0") == 1
        assert all(text in form for text in ("Together the faults flip L0.", "1 hook and 1 data fault", "from ancilla"))
        assert "number of rounds" not in form
    assert 'class="layout"' in shown.html
    assert json.loads(show(save(document), "--json").out)["witness"]["observables"] == [0]


def test_a_witness_through_time_is_remarked_on(show, save):
    shown = show(save(certify.prove(ring(3, True, with_mpp=True), jobs=1).to_json()), page=True)
    assert shown.status == 0
    assert all("3 is merely the number of rounds" in form for form in (shown.out, shown.html))
    assert 'class="struck measurement"' in shown.html


def test_a_hook_has_a_line_to_each_qubit_that_it_reaches():
    notes = {
        "faults": [{"flips": "D0", "kind": "hook", "at": [9], "data": [0, 1]}],
        "layout": {"data": [[0, -1, 0], [1, 1, 0], [2, 0, 0]], "ancillas": [[9, 0, 1]]},
    }
    picture, legend, _ = witness_picture(WitnessNotes(notes, ["D0"]))
    lines = ElementTree.fromstring(picture).find("path[@class='link hook']").get("d")
    assert lines == "M94.0 94.0L30.0 30.0M94.0 94.0L158.0 30.0"
    assert "hook" in legend
    assert "measurement" not in legend


def test_notes_of_an_earlier_release_give_a_table_and_no_picture(document, show, save):
    faults = [
        {key: value for key, value in fault.items() if key not in ("kind", "data", "at")}
        for fault in document["notes"]["faults"]
    ]
    shown = show(save(document | {"notes": {"faults": faults}}), page=True)
    assert all(faults[0]["instruction"] in form and "flip L0." in form for form in (shown.out, shown.html))
    assert 'class="layout"' not in shown.html
    assert "hook" not in shown.out


def test_malformed_notes_neither_crash_nor_become_markup(document, save):
    path = save(document)
    entry = certificate_entry("edited", path, certify.verify(path, jobs=1))
    for *steps, key in [*places_in(document["notes"]), ("through_time",), ("layout", "data", 0, 1)]:
        for value in BAD_VALUES:
            entry.document["notes"] = parent = copy.deepcopy(document["notes"])
            for step in steps:
                parent = parent[step]
            parent[key] = value
            assert not re.search(r"<i>|\bnan\b|\binf\b", join(witness(entry.document)))
            assert "  Together the faults flip L0." in detail_lines(entry)
