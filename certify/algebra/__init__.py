"""The ring R_P, its matrices, and linear algebra over GF(2)."""
