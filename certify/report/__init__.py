"""Reports on codes and certificates: the paper's table, as text or LaTeX, and one self-contained HTML page."""
