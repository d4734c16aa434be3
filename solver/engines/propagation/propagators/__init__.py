"""Propagators. Each decides its constraint once its inputs are fixed, and then fixes its result too."""
