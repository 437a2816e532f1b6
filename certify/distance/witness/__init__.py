"""Upper bounds: the search for light logicals, by random information sets with a step of Stern's algorithm.

Half of the work guesses that a symmetry fixes the word, or that it keeps to some blocks. The other half uses sparsity:
its information sets are made of whole checks, which a light word seldom meets, and the lightest words of each set go
downhill by adding null words. While the best witness is far above the lower bound, witnesses get most of the work.
"""
