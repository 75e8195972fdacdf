"""Every request and response, as Marshmallow schemas. Nothing here needs Flask or Redis."""
