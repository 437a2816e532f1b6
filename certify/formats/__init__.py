"""Readers and writers of the files that hold codes: one module for each format."""
