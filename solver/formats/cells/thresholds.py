"""How much of a table is looked at to tell what it holds."""

MOST_TITLE_ROWS = 50
"""The header is looked for in so many rows."""
SAMPLE_ROWS = 60
"""What a column holds is judged by so many rows."""
SPARSE_SAMPLE_ROWS = 200
"""The same for minutes and hemispheres, whose cells are often left empty."""
MOSTLY = 2 / 3
"""A column holds parts of angles if more than this share does. The rest is then refused."""
MOST_COLUMNS = 500
"""Only so many columns can get a role."""
MOST_PAIR_COLUMNS = 50
"""The same for a list of pairs. A wider table is rather a square."""
FEWEST_STOPS = 3
"""Among fewer stops, a pattern of distances could be chance."""
MOST_LISTED_ROWS = 100
"""A notice or an error has a line for at most so many rows."""
