"""Street addresses: how they are written, which columns hold them, and where a map has them."""
