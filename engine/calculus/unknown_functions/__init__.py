"""Calculus with unknown functions: partial derivatives, variations, changes of variables."""
