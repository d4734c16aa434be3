"""The `backtracking` solver: beside other solvers, and under each of its settings."""
