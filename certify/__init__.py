"""Exact distances of CSS codes, with certificates that a small standalone verifier replays."""
