"""Problems that are LPs underneath. Each makes a model, and reads its answer off the result."""
