"""Ideals of polynomials over the integers, the rationals and prime fields.

`ideal` is the way in. Under it, `orders` gives FLINT block orders, `buchberger` finds a graded
basis, `reordering` takes that to any other order, and `verification` checks both. `presentation`
reads other coefficients as more variables, and `operations` answers the commands.
"""
