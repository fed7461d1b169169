"""From a file of any kind and encoding to text or a table of cells. What a cell means is not known here."""
