"""From scanned answer pages to an answers file. It needs the extra `scan`."""
