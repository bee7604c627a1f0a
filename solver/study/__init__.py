"""Makes many runs, and reports their statistics. See docs/reference/compare.md."""
