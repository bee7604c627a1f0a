"""The QTSP window. Importing this package loads no Qt, so that plain commands start fast."""
