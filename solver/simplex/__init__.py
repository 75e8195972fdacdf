"""The primal and the dual revised simplex, on one shared state. `engine` drives them."""
