"""What `grade` writes: tables, feedback and the class report."""
