"""Lessons: their Markdown files, and what they say about a run. See docs/reference/lessons.md."""
