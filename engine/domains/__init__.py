"""Domains as values, and their elements. FLINT and SymPy do the arithmetic that they have.

`hooks` is how evaluation reaches this package, and loads no backend until it meets a domain.
`construction` turns a term into a `base.Domain`, and `reading` a term into one of its values.
`maps` has the canonical maps. What each domain *is* comes from `knowledge.types`.
"""
