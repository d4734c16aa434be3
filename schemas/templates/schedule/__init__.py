"""Tasks on machines and resources: job shops, flexible shops and projects."""
