"""From files to values of known shape and size."""
