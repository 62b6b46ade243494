"""A worksheet as Python that does its steps again with SymPy.

`expressions` writes a term, `names` binds the names in it, and `recomputing` writes a step. `files`
makes the script and the notebook, each of which starts with a copy of `comparing`.
"""
