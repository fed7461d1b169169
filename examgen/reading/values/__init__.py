"""From the text of one cell to a number, a formula or a time. Files are not known here."""
