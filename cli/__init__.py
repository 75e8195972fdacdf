"""The `farkas` command."""
