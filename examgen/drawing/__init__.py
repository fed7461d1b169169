"""Engineering figures, drawn once for every writer. Coordinates are millimetres on the page, y upwards."""
