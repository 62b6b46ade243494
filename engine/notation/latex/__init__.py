"""LaTeX into notation.

`scanner` cuts the source into commands and characters, and `reader` makes nodes of them, with
`structures`, `environments` and `prose`. `finishing` then joins digits and pairs brackets.
"""

from scarab.engine.notation.latex.entry import LatexRow, is_latex, lex_latex, read_latex

__all__ = ["LatexRow", "is_latex", "lex_latex", "read_latex"]
