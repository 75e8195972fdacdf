"""The mathematics. It knows nothing of HTTP, queues or files; `solver.solve` is the way in."""
