"""The search loops, and how they choose."""
