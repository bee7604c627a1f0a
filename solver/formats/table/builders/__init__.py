"""Each builder makes a problem of one kind of reading: places, a square, or pairs."""
