"""Numbers, maths and text in a form that every writer can print."""
