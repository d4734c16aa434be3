"""Reads FlatZinc, the language that MiniZinc compiles to, straight into a model.

A variable that a constraint gives as a function of others becomes that expression, and its domain a condition. So the
engines search only the real decisions, and see the sums, look-ups and comparisons that the author wrote.
"""
