"""Turns expression text and data into a model."""
