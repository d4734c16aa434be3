"""Turns a model into a network of cells and links, which is laid out for incremental evaluation."""
