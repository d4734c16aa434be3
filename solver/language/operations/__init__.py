"""What the operators mean, on data and on terms alike."""
