"""`auto`: picks and combines the other solvers."""
