"""Patterns over terms, for the knowledge base and for rules. Imports no backend.

A name that starts with `?` stands for anything. `forms` puts terms in the shape that is matched,
`matcher` searches, and `linear` solves patterns such as `f(?x + ?y, ?x - ?y)`. `ordered`
matches products whose factors do not commute.
"""

from scarab.engine.matching.matcher import Match, is_wildcard, matches

__all__ = ["Match", "is_wildcard", "matches"]
