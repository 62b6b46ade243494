"""Ordinary differential equations.

`problem` reads them. `linear`, `nonlinear` and `series` propose solutions, `checks` puts each
back in, and `answers` fits the constants and writes the result.
"""
