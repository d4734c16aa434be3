"""Constraint propagation, and the complete search that stands on it."""
