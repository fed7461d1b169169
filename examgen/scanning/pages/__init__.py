"""From files to pages, from a page to its corner codes, and from there to a picture of each box."""
