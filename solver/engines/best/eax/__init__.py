"""Improves a population of tours by edge assembly crossover."""
