"""Commands: `declaration` says how to declare one, and `registry` finds them all.

Every other module here holds a family of declarations. They load without SymPy or FLINT, so each
command imports its algorithm inside its body.
"""
