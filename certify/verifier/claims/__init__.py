"""One module for each claim beyond the distance. docs/claims-format.md has their arguments."""
