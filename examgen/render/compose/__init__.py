"""Step 1: what a paper, key or feedback says, as a neutral document."""
