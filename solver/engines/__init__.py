"""The engines. Each is a function of a model, its settings and a monitor."""
