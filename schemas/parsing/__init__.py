"""JSON text, scanned into flat arrays.

A model is mostly numbers. A library parser would make a Python object of each while holding the
GIL, keep only the last of two equal keys, and forget the digits that a float cannot hold.
"""
