"""Readers of the JSON objects that hold a code."""
