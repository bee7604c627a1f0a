"""Declares and caches numba kernels, and gives them random numbers."""
