"""A template's solution as a file for other programs."""
