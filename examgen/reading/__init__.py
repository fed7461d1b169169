"""The files and spellings that instructors and students bring."""
