"""Step 2: a document as LaTeX, Typst, HTML or plain text."""
