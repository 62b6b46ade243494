"""The 2D formula editor."""
