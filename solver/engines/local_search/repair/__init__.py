"""Minimal perturbation: makes a start that breaks a few constraints a solution, by as few changes as it can.

Beam search finds a short chain of reassignments for each violation. Large-neighbourhood search then takes a few chains
back, and looks for others. It assumes that leaving the start is what costs most, and that domains are small.
"""
