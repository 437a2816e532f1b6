"""Readers of Pauli operators."""
