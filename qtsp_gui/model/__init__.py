"""The document, its edits, its runs and the chosen settings."""
