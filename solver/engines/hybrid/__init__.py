"""Under the preset `hybrid`, the learner builds tours, and local search polishes them."""
