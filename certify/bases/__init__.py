"""Light canonical bases from bare matrices. docs/light-bases.md explains the method."""
