"""Step 3: LaTeX or Typst source as PDF."""
