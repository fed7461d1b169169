"""What instructors and students bring: `files` and `values`, and above them rosters, answers and marks."""
