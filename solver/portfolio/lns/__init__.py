"""Large-neighbourhood search: frees a part of the best solution, and has CP-SAT solve that part."""
