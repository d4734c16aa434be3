"""Keeps the network's values up to date as variables change, and reads from them who is to blame."""
