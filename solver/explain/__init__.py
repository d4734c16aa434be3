"""Says why there is no solution, and what an edit to a plan would do."""
