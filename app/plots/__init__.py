"""Plots. A `Draw` job samples and draws in a worker, so the window loads no plotting library.

`picture` is what travels, `figure` does the job with `curves`, `plane` and `space`, and `view` is
the widget.
"""
