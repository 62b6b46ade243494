"""Terms into notation, in two dimensions or on one line, such that the parser reads them back.

`forms` has the operators, `functions` the calls, `calculus` ∫ and its kin, and `leaves` names and
numbers. `pieces` is what they build with.
"""

from scarab.engine.notation.formatter.entry import format_term, term_text

__all__ = ["format_term", "term_text"]
