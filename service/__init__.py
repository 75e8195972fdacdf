"""The HTTP API. It reads requests and talks to the store; it never solves."""
