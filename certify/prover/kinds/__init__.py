"""One writer for each kind of input: its reduction to problems, and the parts of the certificate that justify it."""
