"""Tables that are stored as text: delimited, in brackets, or as JSON."""
