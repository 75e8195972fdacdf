"""Questions about a model that has been solved."""
