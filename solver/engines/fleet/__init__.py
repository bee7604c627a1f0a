"""Plans a day with hours, loads or several vehicles, with the local search of PyVRP."""
