"""The algorithms behind arithmetic and the rewriting commands.

`gaussian`, `radicals`, `number_functions`, `decimals`, `like_terms` and `identities` import no
backend. `rational`, `in_a_variable`, `denominators` and `divisibility` work on polynomials through
FLINT. `rewriter` applies identities for `logarithms`, `powers`, `trigonometry`, `conversion` and
`complex_parts`. `simplification` looks for the shortest form, with `elementary` and `trig_forms`.
`derivative` differentiates, and `primes` factors whole numbers.
"""
