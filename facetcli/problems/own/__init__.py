"""The user's own problem: its statements, its text, and optimising over its points."""
