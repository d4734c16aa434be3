"""The templates, on public and generated instances."""
