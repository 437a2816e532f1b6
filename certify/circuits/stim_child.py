"""What a child process loads to run Stim. `faults.py` calls these."""

from certify.circuits.analysis import analyse_printed, analyse_text
from certify.circuits.witness_doubts import examine_witness

__all__ = ["analyse_printed", "analyse_text", "examine_witness"]
