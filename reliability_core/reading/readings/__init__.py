"""Reads degradation readings as they are kept, from a file or a DataFrame."""
