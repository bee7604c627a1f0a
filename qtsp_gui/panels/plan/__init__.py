"""The views of Plan: the list of stops, the day, the vehicles and the timetable."""
