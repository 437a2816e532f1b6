"""The record of a distance that the qldpc-challenge keeps as certs/SLUG.json."""

import hashlib
import json
from typing import Any, NamedTuple

from certify.codes.pauli import to_parts
from certify.errors import InputError
from certify.verifier.verify import Json, Verdict, claimed_distance, claimed_parameters, kind_of
from certify.version import VERSION

THEOREM = "Certify.check_sound"


class Replay(NamedTuple):
    """Where the board's CI finds the proof, and how it checks it again."""

    repo: str
    commit: str
    build: str
    lean_version: str


def refuse_unless_recordable(document: Json) -> None:
    kind, distance = kind_of(document), claimed_distance(document["distance"])
    if kind not in ("css", "stabilizer"):
        raise InputError(f"the board lists CSS and stabilizer codes, and this certificate is of the kind {kind}")
    if distance is None:
        raise InputError("a code with k = 0 has no distance to record")
    if distance.lower == 1 < distance.upper:
        raise InputError("the certificate proves only d >= 1, which the board does not record")


def checks_sha256(document: Json) -> str:
    """The hash by which the board knows a code. Its entries have no empty check."""
    code = document["code"]
    checks: dict[str, list[Any]]
    if kind_of(document) == "css":
        checks = {side: sorted(filter(None, code[f"H{side}"])) for side in "XZ"}
    else:
        checks = {"S": sorted(to_parts(code["n"], tuple(row)) for row in code["stabilizers"] if row)}
    return hashlib.sha256(json.dumps(checks, separators=(",", ":")).encode()).hexdigest()


def board_record(verdict: Verdict, replay: Replay | None) -> dict[str, Any]:
    """The level is read off the verdict, so it is one that was checked."""
    document, distance = verdict.document, verdict.distance
    if not verdict or distance is None:
        raise ValueError("only a verified distance is recorded")
    bounds = document["distance"]
    if verdict.kind == "css":
        sides = {side: _side(bounds[side.lower()], distance.upper) for side in "XZ"}
        for name, side in sides.items():
            side["witness"] = bounds[name.lower()]["witness"]
    else:
        sides = {"P": _side(bounds, distance.upper)}
    return {
        "name": claimed_parameters(document),
        "d": distance.upper,
        "d_exact": distance.lower == distance.upper,
        "d_lower": distance.lower,
        "solver": _solver(document),
        "logical_classes": verdict.k,
        "sides": sides,
        "verification": _verification(verdict, replay) | {"checks_sha256": checks_sha256(document)},
    }


def _side(bound: Json, d: int) -> dict[str, Any]:
    """The board takes no `proved_min` above d, even on the heavier side."""
    return {"value": bound["upper"], "exact": bound["lower"] == bound["upper"], "proved_min": min(bound["lower"], d)}


def _solver(document: Json) -> str:
    """A certificate's notes are not checked, so this names only the program that has just replayed it."""
    return f"certify {VERSION}, replaying a certificate of version {document['version']}"


def _verification(verdict: Verdict, replay: Replay | None) -> dict[str, Any]:
    if not verdict.formal or replay is None:
        return {"level": "solver"}
    return {
        "level": "formal",
        "checker": f"Lean {replay.lean_version}, running the proved checker of certify {VERSION}",
        "replay": {
            "repo": replay.repo,
            "commit": replay.commit,
            "theorem": THEOREM,
            "build": replay.build,
            "toolchain": f"leanprover/lean4:v{replay.lean_version}",
        },
        "note": (
            f"{THEOREM} proves that the checker accepts only true claims. It ran as compiled code, so Lean's compiler "
            f"is trusted beside its kernel. It accepted: {verdict.formal_claim}"
        ),
    }
