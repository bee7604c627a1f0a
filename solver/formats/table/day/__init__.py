"""The columns of a working day: hours, minutes at a stop, loads and vehicles."""
