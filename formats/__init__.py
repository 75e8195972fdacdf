"""Model files: MPS and CPLEX LP, read and written."""
