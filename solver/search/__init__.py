"""The preset `best`: candidate lists, a first route, and local search around a learner's walks."""
