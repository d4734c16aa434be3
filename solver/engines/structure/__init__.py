"""Complete methods that exploit the shape of the constraint graph."""
