"""Equations, inequalities, systems and differential equations.

`solver` splits a problem into cases, with `inverses`, `kernels` and `systems` for the steps, and
`roots` for polynomials. `verification` puts each candidate back in, and `answers` writes the result.
`inequalities` works on the real line, `newton` numerically, and `differential` has dsolve.
"""
