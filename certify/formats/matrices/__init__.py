"""Readers of binary matrices, in files and in memory."""
