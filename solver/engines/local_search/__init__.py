"""Local search: one incremental evaluator, moves found from the model's structure, and strategies over them."""
