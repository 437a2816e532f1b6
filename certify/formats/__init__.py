"""Readers and writers of codes. Each folder is a topic, and the modules here make a code of what a reader gives."""
