"""Papers, keys and feedback as LaTeX, Typst, HTML and PDF."""
