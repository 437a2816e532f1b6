"""The Project, Split and Widen rules, which make a problem smaller. They read all they need off it, and no coordinates.

For a circuit, `components` keeps one basis. If observables reach different parts, the problem is split first, and one
that reaches several is widened by its share of each. A surface code's circuit is then a graph. `folds` adds up the
detectors that lie 1, 3, 6, … rounds apart; a light word of a fold that is no real logical only means that a longer
period is needed. A witness of a smaller problem is lifted by a search among the faults that project onto it. Witnesses
are also sought within a single round, where a lightest one usually fits.
"""
