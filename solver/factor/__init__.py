"""The sparse LU factors of a basis, their update, and the solves with them."""
