"""Reasoning from assumptions, and the conditions and branch corrections that rest on it.

`reasoning` answers questions, from `facts`. Those are built on `linear` forms and on `regions`,
whose `intervals` have exact `ends`; the `*_bounds` modules and `algebraic` supply what is known of
functions, polynomials and constants. `corrections` reduces unwinding numbers and their kin,
`conditions` reads poles off a term and reduces conditions, and `integers` merges branch numbers.
"""
