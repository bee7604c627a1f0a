"""What all numba kernels share: their declaration, their cache, distances and random numbers."""
