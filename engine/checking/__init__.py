"""The checker, and rigorous numerical values of terms in Arb's balls.

Values: `balls` evaluates a term at a point, `ball_functions` holds each principal value, `program`
is the quick route for many points, `undone` reaches integrals, sums and derivatives, `exactness`
settles what straddles a cut, and `approximation` raises the precision until digits are certain.

Points: `features` reads cuts and branch points off a term, `preimages` finds where they are met,
`candidates` makes exact values there, and `sampling` keeps those that meet the assumptions.

Verdicts: `identity` is the entry. It tries a `normal_form` and runs a `trial`.
`claims`, `cuts` and `continuation` do the work of `check`, `cuts` and `continue_along`.
"""
