"""Integrals, limits, series and sums."""
