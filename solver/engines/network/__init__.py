"""The engines that use the trained network."""
