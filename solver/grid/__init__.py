"""Tile maps: their terrain, shortest paths on them, and the learner of the tile world."""
