"""Which moves to try and which to take: one module for each solver."""
