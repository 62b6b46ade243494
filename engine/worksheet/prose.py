"""Text with formulas in it: `the roots of $x^2 - 1$`."""

import re

from scarab.engine.errors import ScarabError
from scarab.engine.notation.latex import lex_latex
from scarab.engine.notation.nodes import Row

# As in Pandoc, the signs hug their formula, so that "$5 or $6" is left alone.
_FORMULA = re.compile(r"\\\$|\$(?![\s$])((?:[^$\\\n]|\\.)+?)(?<!\s)\$(?!\d)")


def pieces(text: str) -> list[str | Row]:
    """Words and formulas, in order. A formula is LaTeX; one that cannot be read stays as words."""
    found: list[str | Row] = []
    words, start = "", 0
    for match in _FORMULA.finditer(text):
        words, start = words + text[start : match.start()], match.end()
        if match[1] is None:
            words += "$"
        elif row := _formula(match[1]):
            found += [words, row]
            words = ""
        else:
            words += match[0]
    return [piece for piece in (*found, words + text[start:]) if piece]


def _formula(latex: str) -> Row:
    try:
        return lex_latex(latex).row
    except ScarabError:
        return ()
