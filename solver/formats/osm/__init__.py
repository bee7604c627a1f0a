"""OpenStreetMap files, and the addresses in them."""
