"""What Scarab knows about functions, types and commands. Imports no backend.

`functions`, `singularities`, `derivatives`, `entries`, `formulas` and `types` read the data in
resources/knowledge. `fitting` matches formulas to terms, and `type_inference` gives a term's
domain. `pages` describes what the browser shows, and `search` finds it.
"""
