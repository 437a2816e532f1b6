"""What `certify verify` prints alike for files and for the rows of a table."""

import json
import re

from certify.verifier.verify import Json, Verdict

STIM_NOTICE = "Stim is trusted to have listed the faults; with a .dem file it is not"


def print_json(verdict: Verdict, trusts_stim: bool, subject: Json) -> None:
    line = json.dumps(verdict.to_json() | ({"trusts_stim": True} if verdict and trusts_stim else {}) | subject)
    # An escape keeps the file's name exact, and the word of success out of a failure's line.
    print(line if verdict else re.sub("(?i)v(?=erified)", lambda v: f"\\u{ord(v[0]):04x}", line), flush=True)
