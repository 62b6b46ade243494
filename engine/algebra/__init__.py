"""The algorithms behind arithmetic and the algebra commands.

`gaussian`, `radicals`, `number_functions`, `decimals` and `like_terms` import no backend.
`rational` expands, cancels and factors through FLINT, `derivative` differentiates by the table in
`derivative_rules`, and `simplification` looks for the shortest form.
"""
