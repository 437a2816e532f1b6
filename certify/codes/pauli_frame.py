"""Recognises generators that are CSS up to a Clifford gate on each qubit, as those of the XZZX surface code are."""

from collections.abc import Iterable
from dataclasses import dataclass

from certify.algebra.words import Matrix, Word, transpose
from certify.codes.css import CSSCode, LogicalBasis
from certify.codes.pauli import from_letters, letters, swap_parts


@dataclass(frozen=True)
class Frame:
    """For each qubit, the letters that play the parts of X, Y and Z. Renaming letters keeps weights and commutation."""

    roles: tuple[str, ...]

    def to_css(self, paulis: Iterable[Word]) -> Matrix:
        n = len(self.roles)
        return tuple(
            from_letters(n, {q: "XYZ"[self.roles[q].index(letter)] for q, letter in letters(n, pauli).items()})
            for pauli in paulis
        )

    def from_css(self, paulis: Iterable[Word]) -> Matrix:
        n = len(self.roles)
        return tuple(
            from_letters(n, {q: self.roles[q]["XYZ".index(letter)] for q, letter in letters(n, pauli).items()})
            for pauli in paulis
        )

    def css_code(self, generators: Matrix) -> CSSCode:
        """Of the generators that this frame was found for."""
        n, rows = len(self.roles), [row for row in self.to_css(generators) if row]
        return CSSCode(n, tuple(row for row in rows if row[0] < n), swap_parts(n, (row for row in rows if row[0] >= n)))

    def pauli_basis(self, basis: LogicalBasis) -> LogicalBasis:
        """A basis of the CSS code, as Pauli operators of the given one."""
        return LogicalBasis(self.from_css(basis.lx), self.from_css(swap_parts(len(self.roles), basis.lz)))

    def css_basis(self, basis: LogicalBasis) -> LogicalBasis | None:
        """The reverse, if the rows pair X operators with Z operators in this frame."""
        return as_css_basis(len(self.roles), LogicalBasis(self.to_css(basis.lx), self.to_css(basis.lz)))


def as_css_basis(n: int, paulis: LogicalBasis) -> LogicalBasis | None:
    """The qubits of each operator, if L_X is all X and L_Z is all Z."""
    basis = LogicalBasis(paulis.lx, swap_parts(n, paulis.lz))
    return None if any(row and row[-1] >= n for row in basis.lx + basis.lz) else basis


def css_frame(n: int, generators: Matrix) -> Frame | None:
    """A frame in which each generator is all X or all Z, if there is one.

    Two generators that share a qubit are of one type exactly when they have the same letter there, so the type of one
    settles that of all those connected to it.
    """
    acting = [letters(n, generator) for generator in generators]
    on_qubit = transpose([tuple(qubits) for qubits in acting], n)

    roles: dict[int, str] = {}
    is_z_type: dict[int, bool] = {}
    for start, qubits in enumerate(acting):
        if start in is_z_type:
            continue
        is_z_type[start] = set(qubits.values()) == {"Z"}
        queue = [start]
        for index in queue:
            for qubit, own in acting[index].items():
                if qubit in roles:
                    continue
                others = {acting[near][qubit] for near in on_qubit[qubit]} - {own}
                if len(others) > 1:
                    return None
                other = others.pop() if others else "X" if own == "Z" else "Z"
                roles[qubit] = _roles(other, own) if is_z_type[index] else _roles(own, other)
                for near in on_qubit[qubit]:
                    needed = acting[near][qubit] == roles[qubit][2]
                    if near not in is_z_type:
                        queue.append(near)
                    if is_z_type.setdefault(near, needed) != needed:
                        return None
    return Frame(tuple(roles.get(qubit, "XYZ") for qubit in range(n)))


def _roles(x: str, z: str) -> str:
    return x + "XYZ".replace(x, "").replace(z, "") + z
