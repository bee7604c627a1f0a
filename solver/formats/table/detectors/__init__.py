"""Each detector proposes one reading of a table, and knows nothing of the other readings."""
