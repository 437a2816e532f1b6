"""The release number. CONTRIBUTING.md says when it changes."""

VERSION = "1.1.0"
