"""Used from Cython only; see bounds.pxd."""
