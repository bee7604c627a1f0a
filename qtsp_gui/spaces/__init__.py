"""One adapter for each space: its words, its backdrop, its bar and its way of editing."""
