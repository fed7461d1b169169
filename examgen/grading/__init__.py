"""From the record and the typed answers to marks with reasons."""
