"""A small neural network that builds routes, and its training."""
