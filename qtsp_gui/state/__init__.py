"""All that the window knows, and what it shows of that, with no widgets."""
