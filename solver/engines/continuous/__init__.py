"""Solvers for models with real variables."""
