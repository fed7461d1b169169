"""The rules of docs/grading.md, one function each. `judge` says in which order they are tried."""
