"""From an exam file and a roster to the record of what was handed out."""
