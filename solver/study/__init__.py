"""Many runs, their statistics and the report. See docs/compare.md."""
