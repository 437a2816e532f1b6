"""Codes from the few numbers that a paper prints. Each builder checks sizes and commutation before it expands."""
