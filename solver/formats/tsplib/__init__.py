"""TSPLIB problems and tours (G. Reinelt, ORSA Journal on Computing 3(4), 1991)."""
