"""Expression text to a tree that evaluates itself."""
