"""Exact linear algebra, through FLINT.

`shapes` reads matrices and names their shapes, `rational` has those of plain numbers, and
`elimination` all others. `operations`, `spectrum` and `exponential` give the commands' outcomes.
"""
