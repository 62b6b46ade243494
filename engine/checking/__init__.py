"""Rigorous numerical values of terms, in Arb's balls.

`balls` evaluates a term at a point, `ball_functions` holds each function's principal value, and
`approximation` raises the precision until the digits asked for are certain.
"""
