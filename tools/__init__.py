"""What builds and checks QTSP, and is no part of it."""
