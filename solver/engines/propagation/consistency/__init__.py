"""Node, arc, path and k-consistency, as a solver and as preprocessing."""
