"""Feature values and their algebra."""
