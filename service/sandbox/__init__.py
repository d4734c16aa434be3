"""A warm child process under a memory cap, in which everything that expands a model runs."""
