"""A made-up class: its answers, its handwriting and its scans. For the demo, tests and benchmarks."""
