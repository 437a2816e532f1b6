"""The binary decoders of the `ldpc` package that `decoding.py` compares with."""

from itertools import combinations

import numpy as np
import scipy.sparse
from ldpc import BpDecoder, BpOsdDecoder

from certify.algebra.gf2 import Echelon, to_bits, to_word
from certify.algebra.words import to_dense, transpose

OSD_ORDER = 10
PRODUCT_SUM = {"max_iter": 100, "bp_method": "product_sum"}
# The best of eight settings tried on [[320,80,14]] at p = 0.04: for BP alone, and in front of OSD.
MIN_SUM = {"max_iter": 100, "bp_method": "minimum_sum", "ms_scaling_factor": 0.8, "schedule": "serial"}
BEFORE_OSD = {"max_iter": 100, "bp_method": "minimum_sum", "ms_scaling_factor": 0.625}


def _sparse(rows, n):
    return scipy.sparse.csr_matrix(to_dense(rows, n))


def bp(rows, n, flip, settings):
    return BpDecoder(_sparse(rows, n), error_rate=flip, input_vector_type="syndrome", **settings)


def bp_osd(rows, n, flip):
    return BpOsdDecoder(_sparse(rows, n), error_rate=flip, osd_method="osd_cs", osd_order=OSD_ORDER, **BEFORE_OSD)


class DenseOsd:
    """`bp_osd`, with the elimination done on bit rows. That of `ldpc` is sparse, and fills in on long codes."""

    def __init__(self, rows, n, flip):
        self._bp, self._n = bp(rows, n, flip, BEFORE_OSD), n
        # The low n bits record which columns have been added together.
        self._columns = [to_bits(column) << n | 1 << qubit for qubit, column in enumerate(transpose(rows, n))]

    def decode(self, syndrome):
        guess = self._bp.decode(syndrome)
        if self._bp.converge or not syndrome.any():
            return guess
        pivots, kernel = Echelon(), []
        for qubit in np.argsort(self._bp.log_prob_ratios, kind="stable").tolist():
            if (column := pivots.reduce(self._columns[qubit])) >> self._n:
                pivots.add(column)
            else:
                kernel.append(column)
        solution = pivots.reduce(to_bits(np.flatnonzero(syndrome).tolist()) << self._n)
        changes = [0, *kernel, *(a ^ b for a, b in combinations(kernel[:OSD_ORDER], 2))]
        return to_dense((to_word(min((solution ^ change for change in changes), key=int.bit_count)),), self._n)[0]
