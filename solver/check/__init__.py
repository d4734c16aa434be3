"""Scores an assignment from scratch: the judge of every engine."""
