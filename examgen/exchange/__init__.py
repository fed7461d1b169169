"""Spreadsheets, gradebooks and quizzes for other programs."""
