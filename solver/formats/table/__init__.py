"""Tables of places or of distances, as text or as workbooks. See docs/reference/tables.md."""
