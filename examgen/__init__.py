"""examgen."""
