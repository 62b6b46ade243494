"""Notation: what is written. Imports neither SymPy nor FLINT.

`nodes` has the tree and `places` addresses it. `lexer` reads plain text into it, `parser` gives
its meaning and `formatter` writes a meaning back; both use `operators` and give a `Written`.
"""
