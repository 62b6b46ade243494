"""Sums and products.

`ranges` chooses the route and writes out ranges between numbers. `closed_forms` has the routes for
other ranges, `candidates` what SymPy proposes, and `convergence` the tests for infinite ones.
"""
