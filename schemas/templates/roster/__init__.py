"""The `roster` template: which people work which shifts."""
