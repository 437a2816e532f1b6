"""Small circuits whose data qubits, checks and schedule are known."""

import stim

HAMMING = [(0, 2, 4, 6), (1, 2, 5, 6), (3, 4, 5, 6)]
NOISE = {
    "after_clifford_depolarization": 0.001,
    "before_measure_flip_probability": 0.001,
    "after_reset_flip_probability": 0.001,
}


def generated(task, distance, rounds):
    return stim.Circuit.generated(task, distance=distance, rounds=rounds, **NOISE)


def words(numbers):
    return " ".join(map(str, numbers))


def records(numbers):
    return " ".join(f"rec[{number}]" for number in numbers)


def steane_memory(rounds, noise="DEPOLARIZE2(0.001)", with_cz=False):
    """In the Z basis, with Z detectors alone. Ancillas 7 to 9 measure the X checks, and 10 to 12 the Z checks."""
    data, gates = words(range(7)), []
    for ancilla, check in enumerate(HAMMING * 2, 7):
        for qubit in check:
            control, target = (ancilla, qubit) if ancilla < 10 else (qubit, ancilla)
            gate = f"H {target}\nCZ {control} {target}\nH {target}" if with_cz else f"CX {control} {target}"
            gates += [gate, f"{noise} {control} {target}", "TICK"]
    cycle = ["RX 7 8 9", "R 10 11 12", "TICK", *gates, "MX(0.001) 7 8 9", "M(0.001) 10 11 12"]
    lines = [f"QUBIT_COORDS({qubit % 7}, {qubit // 7 / 2}) {qubit}" for qubit in range(13)]
    lines += [f"R {data}", f"X_ERROR(0.001) {data}"]
    for number in range(rounds):
        lines += [*cycle, *(f"DETECTOR {records([row - 3, row - 9][: 1 + (number > 0)])}" for row in range(3)), "TICK"]
    lines.append(f"M(0.001) {data}")
    lines += [f"DETECTOR {records([row - 10, *(qubit - 7 for qubit in check)])}" for row, check in enumerate(HAMMING)]
    return stim.Circuit("\n".join([*lines, f"OBSERVABLE_INCLUDE(0) {records([-7, -6, -5])}"]))


def ring(rounds, is_stability, with_mpp=False, size=5):
    """ZZ checks on a ring: a memory, or with the qubits in the X basis a stability experiment."""
    data, ancillas = words(range(size)), words(range(size, 2 * size))
    if with_mpp:
        checks = " ".join(f"Z{qubit}*Z{(qubit + 1) % size}" for qubit in range(size))
        cycle = [f"X_ERROR(0.001) {data}", f"MPP(0.001) {checks}"]
    else:
        layers = [" ".join(f"{(row + step) % size} {size + row}" for row in range(size)) for step in (0, 1)]
        gates = [f"CX {pairs}\nDEPOLARIZE2(0.001) {pairs}\nTICK" for pairs in layers]
        cycle = [f"R {ancillas}", *gates, f"M(0.001) {ancillas}"]
    lines = [f"{'RX' if is_stability else 'R'} {data}"]
    for number in range(rounds):
        lines += cycle
        if number or not is_stability:
            compared = ([row - size, row - 2 * size][: 1 + (number > 0)] for row in range(size))
            lines += [f"DETECTOR {records(each)}" for each in compared]
        lines.append("TICK")
    if is_stability:
        return stim.Circuit("\n".join([*lines, f"OBSERVABLE_INCLUDE(0) {records(range(-size, 0))}", f"MX {data}"]))
    lines.append(f"M(0.001) {data}")
    lines += [f"DETECTOR {records([row - 2 * size, row - size, (row + 1) % size - size])}" for row in range(size)]
    return stim.Circuit("\n".join([*lines, "OBSERVABLE_INCLUDE(0) rec[-1]"]))
