"""`certify.circuit`, from the code to the certificates."""

import os
import signal
import sys
from dataclasses import replace

import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify.codes.css import CSSCode
from certify.distance.search.method import SearchMethod
from certify.memory import carrying, design, formulas, search
from tests.distance.oracles import side_distance, small_code
from tests.memory.oracles import ICEBERG, SHOR, STEANE, SURFACE, best_hook_distance, circuit_distance


@pytest.fixture
def impatient(monkeypatch):
    """Takes the first packing of the orders that reach the distance."""
    monkeypatch.setattr(search, "DEPTH_PATIENCE_NS_PER_GATE", 0)
    monkeypatch.setattr(search, "DEPTH_PATIENCE_IN_PROOFS", 0)


def verified_distances(memory):
    distances = []
    for basis, text in memory.circuits.items():
        verdict = certify.verify(memory.certificates[basis], code=stim.Circuit(text), jobs=1)
        assert verdict.status == "verified", verdict.reason
        # A lone fault earns a warning when a check of the other basis is a product of the rest.
        assert not verdict.warnings or verdict.distance == 1
        distances.append(verdict.distance)
    return distances


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.integers(1, 3))
def test_untidy_small_codes_agree_with_brute_force(seed, rounds):
    code = small_code(seed)
    if max(side_distance(code, side) for side in "xz") > 4:
        return
    memory = certify.circuit(code, rounds=rounds, seed=seed, jobs=1)
    assert memory.complete
    assert verified_distances(memory) == [circuit_distance(text) for text in memory.circuits.values()]


@pytest.mark.parametrize(("code", "distance"), [(STEANE, 2), (SURFACE, 3), (ICEBERG, 1)])
def test_the_search_finds_the_best_of_all_orders(code, distance):
    assert min(best_hook_distance(code, side) for side in "xz") == distance
    memory = certify.circuit(code, jobs=1)
    assert memory.distance == distance == min(map(circuit_distance, memory.circuits.values()))
    assert min(map(int, verified_distances(memory))) == distance


@pytest.mark.parametrize("seed", range(4))
def test_the_usual_codes_get_their_distance_and_their_least_depth(seed):
    surface, shor = (certify.circuit(code, seed=seed, jobs=1) for code in (SURFACE, SHOR))
    assert (surface.distance, surface.depth, surface.rounds) == (3, 4, 3)
    assert shor.distance == 3 == min(map(circuit_distance, shor.circuits.values()))


@pytest.mark.thorough
def test_the_gross_code_reaches_11_with_less_symmetry(impatient):
    memory = certify.circuit("bb-144-12-12", at_least=11, rounds=2)
    assert memory.complete and memory.code_distance == 12
    assert all(distance.lower >= 11 for distance in verified_distances(memory))


@pytest.mark.thorough
def test_the_result_depends_on_the_seed_and_not_on_the_cores(impatient):
    one, two, other = (certify.circuit("bb-72-12-6", rounds=2, seed=s, jobs=j) for s, j in ((1, 1), (1, 2), (2, 2)))
    assert one.circuits == two.circuits != other.circuits
    assert one.certificates["x"].to_json() == two.certificates["x"].to_json()
    assert one.distance == other.distance == 6


def test_the_proof_about_the_hooks_is_not_searched_again(impatient, monkeypatch):
    def forbid_searches(*_):
        monkeypatch.setattr(SearchMethod, "plan", None)

    request, how = design.MemoryRequest(rounds=3), design.ProofSettings(at_least=9)
    source = certify.api.arguments.source_of("bb-144-12-12", None, None, None)
    memory = design.MemoryDesign(source, request, how).run(keep=forbid_searches)
    assert all(distance.lower >= 9 for distance in verified_distances(memory))


def test_a_builder_that_writes_another_circuit_gets_no_false_certificate(monkeypatch):
    """The search proves d = 3, and the circuit is then written with the hooks along the logicals."""
    good = certify.circuit(SURFACE, jobs=1)
    orders = {"x": [[0, 3, 1, 4], [4, 7, 5, 8], [1, 2], [6, 7]], "z": [[1, 2, 4, 5], [3, 4, 6, 7], [0, 3], [5, 8]]}
    bad = certify.circuit(SURFACE, schedule={"orders": orders}, jobs=1)
    assert (good.distance, bad.distance) == (3, 2)
    monkeypatch.setattr(design.MemoryText, "circuit", lambda _, basis, __: bad.circuits[basis])
    memory = certify.circuit(SURFACE, at_least=3, jobs=1)
    assert verified_distances(memory)[1].upper == memory.distance.upper == 2


def test_a_proof_by_another_rule_is_made_again_for_the_circuit(monkeypatch):
    again, calls = carrying._proved_again, []
    monkeypatch.setattr(carrying, "_proved_again", lambda *arguments: calls.append(1) or again(*arguments))
    assert verified_distances(certify.circuit(SURFACE, jobs=1)) == [3, 3] and calls


def test_the_user_is_told_when_heavy_checks_kept_their_order(monkeypatch, caplog):
    for module in (formulas, design):
        monkeypatch.setattr(module, "HEAVIEST_REORDERED", 3)
    assert certify.circuit(STEANE, jobs=1).distance == 2
    assert "checks of weight above 3 were not reordered" in caplog.text


def test_without_stim_no_search_begins(monkeypatch):
    monkeypatch.setitem(sys.modules, "stim", None)
    monkeypatch.setattr(design, "ScheduleSearch", None)
    with pytest.raises(certify.InputError, match="needs Stim, which is not installed"):
        certify.circuit(STEANE)


def test_a_bound_above_the_codes_distance_is_refuted_without_a_search(caplog):
    memory = certify.circuit("bb-72-12-6", at_least=7, rounds=2)
    assert memory.complete and memory.distance < 7
    assert "the code itself has a logical of weight 6" in caplog.text


def test_a_time_limit_keeps_the_best_so_far():
    memory = certify.circuit("bb-288-12-18", at_least=18, rounds=1, time_limit=1)
    assert not memory.complete and memory.distance.lower < 18
    assert min(distance.lower for distance in verified_distances(memory)) == memory.distance.lower


def test_ctrl_c_keeps_the_best_so_far():
    sent = []

    def interrupt(progress):
        if "seeking d >= 11" in progress.description and not sent:
            sent.append(os.kill(os.getpid(), signal.SIGINT))

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt, match="memory proves that") as stopped:
            certify.circuit("bb-144-12-12", at_least=12, rounds=2, on_progress=interrupt)
    finally:
        signal.signal(signal.SIGINT, before)
    assert not stopped.value.memory.complete
    assert min(distance.lower for distance in verified_distances(stopped.value.memory)) == 10


@pytest.mark.parametrize(
    ("code", "options", "cause"),
    [
        (["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"], {}, "not in CSS form, and a memory circuit is only for CSS codes"),
        (CSSCode(2, ((0, 1),), ((0, 1),)), {}, "has no logical qubit"),
        (STEANE, {"p": 0}, "above 0 and below 0.5"),
        (STEANE, {"p": float("nan")}, "above 0 and below 0.5"),
        (STEANE, {"p": "0.1"}, "must be a number"),
        (STEANE, {"rounds": 0}, "rounds must be a positive whole number"),
        (STEANE, {"rounds": 10**12}, r"ask for at most [\d,]+ rounds"),
        (STEANE, {"seed": -1}, "seed must be"),
        (STEANE, {"schedule": [[0, 2, 4, 6]]}, "a path or a dict"),
        (STEANE, {"on_progress": 3}, "must be a function"),
    ],
)
def test_bad_requests_are_refused(code, options, cause):
    with pytest.raises(certify.InputError, match=cause):
        certify.circuit(code, **options)


def test_a_code_without_checks_on_one_side():
    repetition = replace(SHOR, n=3, hx=(), hz=SHOR.hz[:2])
    memory = certify.circuit(repetition, rounds=2, jobs=1)
    assert verified_distances(memory) == [1, 3] and memory.distance == 1


def test_the_witness_names_its_hook():
    witness = certify.circuit(STEANE, jobs=1).certificates["z"].witness
    assert sorted(witness.kinds) in (["data", "hook"], ["hook", "hook"]) and witness.observables == (0,)
    reached = witness.data_qubits[witness.kinds.index("hook")]
    assert len(reached) == 2 and any(set(reached) < set(check) for check in STEANE.hx)
