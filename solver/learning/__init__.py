"""The learning methods, one a file, and what they share."""
