"""Turns a model into variables and propagators."""
