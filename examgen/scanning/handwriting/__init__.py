"""From the picture of a box to what is written in it. Nothing here sees the key."""
