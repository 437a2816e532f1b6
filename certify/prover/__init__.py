"""From an input to its certificate: the driver of a run, the estimator, and the writers."""
