"""A problem as a graph of named steps, with its draws and texts."""
