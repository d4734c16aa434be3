"""Turns the typed Python in solver/ into C extensions. docs/architecture.md gives the rules."""
