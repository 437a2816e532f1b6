"""Readers of Stim's circuits and error models."""
