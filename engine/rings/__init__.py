"""Algorithms over a chosen ring.

`presentation` reads terms as FLINT's polynomials over it, where an algebraic extension is one more
variable (`extensions`, `algebraic_numbers`). `factoring`, `splitting` and `interpolation` work
there. `euclid`, `matrix_forms` and `minimal_polynomials` work in the domain that `placing` finds.
"""
