"""Terms to and from the libraries that compute.

`polynomials` holds terms as FLINT's polynomials and quotients, over the `generators` read off
them, within the `sizes` allowed. `sympy_terms` goes to and from SymPy.
"""
