"""One reduction a file, each with its record and its undo.

The rules are inline functions in .pxd files, so that all compile as one module, `reduce`.
"""
