"""The picture of the cities and routes."""
