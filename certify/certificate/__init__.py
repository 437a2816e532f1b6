"""Assembles and writes certificates."""
