"""Ready models: each takes plain records, and writes the plain problem that they stand for."""
