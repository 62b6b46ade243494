"""What a plot shows, in numbers. `description` is light; the rest uses NumPy, in the worker."""
