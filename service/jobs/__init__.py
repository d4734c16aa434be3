"""A job's life, from the moment it is accepted until it expires."""
