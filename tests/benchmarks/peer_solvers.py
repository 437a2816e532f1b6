"""Exact distances by other Python packages, for `peers.py`. It runs in their interpreter and imports no `certify`.

    python peer_solvers.py METHOD

Imports and compilation are paid once, on the Steane code, and then `ready` is printed. After that each line of input
is a problem, and each line of output its answer. It is solved in a forked process, which is killed when time is up.
"""

import json
import multiprocessing
import os
import sys
import time

import numpy as np

# The peers are warmed up and then forked, which Numba's threads survive only without OpenMP.
os.environ["NUMBA_THREADING_LAYER"] = "workqueue"

HAMMING = [[0, 2, 4, 6], [1, 2, 5, 6], [3, 4, 5, 6]]
STEANE_SIDE = {"checks": HAMMING, "stabilizers": HAMMING, "detectors": [[0, 1, 2]]}
WARM_UP = {"n": 7, "sides": [STEANE_SIDE], "roots": 7, "upper": 3, "jobs": 1}


def dense(rows, n):
    matrix = np.zeros((len(rows), n), np.int8)
    for index, row in enumerate(rows):
        matrix[index, row] = 1
    return matrix


def qldpc_brouwer_zimmermann(problem):
    from qldpc.codes import CSSCode

    side, n = problem["sides"][0], problem["n"]
    code = CSSCode(dense(side["stabilizers"], n).astype(int), dense(side["checks"], n).astype(int))
    return code.get_distance_exact("X" if len(problem["sides"]) == 1 else None)


def by_codedistance(problem, method):
    from codedistance import codeDistance

    return min(
        codeDistance(
            dense(side["checks"], problem["n"]),
            dense(side["detectors"], problem["n"]),
            method=method,
            params={},
        )["d"]
        for side in problem["sides"]
    )


def codedistance_brouwer_zimmermann(problem):
    return by_codedistance(problem, "BZDistMW")


def codedistance_cluster(problem):
    return by_codedistance(problem, "connectedClusterMW")


def cp_sat(problem):
    from ortools.sat.python import cp_model

    best = problem["upper"]
    for side in problem["sides"]:
        model = cp_model.CpModel()
        qubits = [model.new_bool_var("") for _ in range(problem["n"])]
        flips = [model.new_bool_var("") for _ in side["detectors"]]
        for row in side["checks"]:
            model.add_bool_xor([*(qubits[q] for q in row), True])
        for row, flip in zip(side["detectors"], flips, strict=True):
            model.add_bool_xor([*(qubits[q] for q in row), ~flip])
        model.add_bool_or(flips)
        model.add_bool_or(qubits[: problem["roots"]])
        model.add(sum(qubits) < best)
        model.minimize(sum(qubits))
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = problem["jobs"]
        status = solver.solve(model)
        if status == cp_model.OPTIMAL:
            best = round(solver.objective_value)
        elif status != cp_model.INFEASIBLE:
            raise RuntimeError(solver.status_name(status))
    return best


def cadical(problem):
    from pysat.card import CardEnc, EncType
    from pysat.formula import IDPool
    from pysat.solvers import Cadical195

    def parity(solver, pool, row):
        """A literal that is true when an odd number of the row's qubits are."""
        total, *rest = (q + 1 for q in row)
        for term in rest:
            new = pool.id()
            solver.append_formula(
                [[-total, -term, -new], [total, term, -new], [total, -term, new], [-total, term, new]]
            )
            total = new
        return total

    best = problem["upper"]
    qubits = list(range(1, problem["n"] + 1))
    for side in problem["sides"]:
        pool = IDPool(start_from=problem["n"] + 1)
        with Cadical195() as solver:
            for row in filter(None, side["checks"]):
                solver.add_clause([-parity(solver, pool, row)])
            solver.add_clause([parity(solver, pool, row) for row in side["detectors"]])
            solver.add_clause(qubits[: problem["roots"]])
            while True:
                solver.append_formula(CardEnc.atmost(qubits, best - 1, vpool=pool, encoding=EncType.seqcounter).clauses)
                if not solver.solve():
                    break
                best = sum(literal > 0 for literal in solver.get_model()[: len(qubits)])
    return best


METHODS = {
    method.__name__: method
    for method in (qldpc_brouwer_zimmermann, codedistance_brouwer_zimmermann, codedistance_cluster, cp_sat, cadical)
}


def solve(method, problem, connection):
    start = time.perf_counter()
    try:
        connection.send({"distance": int(method(problem)), "seconds": time.perf_counter() - start})
    except Exception as error:
        connection.send({"failure": f"{type(error).__name__}: {error}"})


def solve_in_time(method, problem):
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=solve, args=(method, problem, sender))
    child.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(problem["timeout"]) else {"timeout": True}
    except EOFError:
        return {"failure": "the solver's process died"}
    finally:
        child.kill()
        child.join()


def main():
    method = METHODS[sys.argv[1]]
    # Whatever the solvers print must not mix with the answers.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    if method(WARM_UP) != 3:
        sys.exit("wrong distance for the Steane code")
    print("ready", file=answers, flush=True)
    for line in sys.stdin:
        print(json.dumps(solve_in_time(method, json.loads(line))), file=answers, flush=True)


if __name__ == "__main__":
    main()
