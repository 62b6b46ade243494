"""Series: Taylor, Laurent and Puiseux, with logarithms, about a point or infinity.

`rational` expands through FLINT where all coefficients are rational, and `general` with
`functions` elsewhere. `expansion` chooses between them and checks the result. `order_terms` reads
and writes O(…), and `arithmetic` computes with results that end in one.
"""
