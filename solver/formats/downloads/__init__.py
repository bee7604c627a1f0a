"""Gets street maps from a server, and keeps them. Nothing else in QTSP uses the network."""
