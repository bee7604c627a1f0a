"""The classic methods that learn nothing, against which a learner is measured."""
