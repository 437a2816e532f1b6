"""True certificates that do not prove what is asked of them, and requests that could mean two things."""

from tests.verifier import codes, kinds
from tests.verifier.forgeries import INTERVAL, rejected, unreadable

STEANE = {"n": 7, "checks": {"X": codes.HAMMING, "Z": codes.HAMMING}}
STEANE_PAULIS = [
    "".join(letter if qubit in row else "I" for qubit in range(7)) for letter in "XZ" for row in codes.HAMMING
]

for make, claim, stated in [
    (codes.toric, "basis<=3", "basis weight 4"),
    (codes.toric, "basis>=5", "basis weight 4"),
    (codes.toric, "checks<=3", "check weight 4"),
    (codes.toric, "checks=5", "check weight 4"),
    (codes.toric, "girth>=10", "girth 8"),
    (codes.toric, "symbol_girth>=4", "no symbol girth"),
    (codes.no_logicals, "girth<=100", "girth infinite"),
    (codes.no_logicals, "basis<=100", "no basis weight"),
    (codes.no_logicals, "dx>=1", "no d_X"),
    (codes.lopsided, "dx=2", "d_X = 3"),
    (codes.lopsided, "dz=3", "d_Z = 2"),
    (INTERVAL, "dx=3", "3 <= d_X <= 7"),
    (INTERVAL, "dz>=4", "3 <= d_Z <= 7"),
    (kinds.five_qubit, "dx=3", "no d_X"),
    (kinds.five_qubit, "girth>=4", "no girth"),
    (kinds.five_qubit, "checks<=3", "check weight 4"),
    (kinds.hamming, "basis<=7", "no basis weight"),
    (kinds.two_lines, "checks<=100", "no check weight"),
]:
    reason = f"expected {claim}, but the certificate claims {stated}"
    rejected(f"{claim} where there is {stated}", make, {}, reason, options={"expect": claim})

LIGHTER_BASIS = {"basis.weights": {side: [[3, 2]] for side in "xz"}}
rejected("basis called lighter", codes.toric, LIGHTER_BASIS, "weights of LX", options={"expect": "basis<=3"})
NO_CYCLE = {f"graph.{side}.{key}": value for side in "xz" for key, value in (("girth", None), ("cycle", []))}
rejected("girth called infinite", codes.toric, NO_CYCLE, "cycle shorter", options={"expect": "girth>=10"})

for name, make, reason, options in [
    ("classical brackets", codes.steane, "single brackets", {"expect": "[7,1,3]"}),
    ("gauge qubits left out", kinds.bacon_shor, "do not commute", {"expect": "[[4,1,2]]"}),
    ("Paulis that do not commute", kinds.bacon_shor, "do not commute", {"code": "\n".join(kinds.BACON_SHOR)}),
    ("contradicted file", codes.steane, "claims k = 2", {"code": STEANE | {"k": 2}}),
]:
    rejected(f"strictly, {name}", make, {}, reason, options=options | {"strict": True})

for name, make, code in [
    ("other stabilizers beside checks", codes.steane, STEANE | {"stabilizers": STEANE_PAULIS[1:]}),
    ("stabilizers of another length", codes.no_logicals, {"stabilizers": ["XX"], "paulis": ["XXI"]}),
    ("parity checks beside checks", codes.steane, STEANE | {"parity_checks": codes.HAMMING}),
    ("Paulis beside parity checks", kinds.hamming, {"n": 7, "parity_checks": codes.HAMMING, "paulis": STEANE_PAULIS}),
]:
    unreadable(name, make, {}, "a second code", options={"code": code})
