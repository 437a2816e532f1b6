"""One tree on every instruction set of this machine, with the fastest kernel for it and with the plainest."""

import pickle
from dataclasses import replace

from certify.native.loader import supported_instruction_sets


def on_each_kernel(monkeypatch, tree):
    pickled = pickle.dumps(tree)
    for instructions in supported_instruction_sets():
        monkeypatch.setenv("CERTIFY_INSTRUCTIONS", instructions)
        yield pickle.loads(pickled)
    if tree.engine.kernel != "counters":
        *others, _ = tree.engine._state.switches
        yield replace(tree, engine=tree.engine._with(switches=(*others, False)))
