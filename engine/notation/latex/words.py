"""Letters and words, each in the one form that all its spellings in LaTeX come to."""

from scarab.engine.notation.latex import tables
from scarab.engine.notation.nodes import BigOperator, Font, Kind, Node, Token, word
from scarab.engine.notation.symbols import GREEK, KEYWORDS, NAMED_GLYPHS, STATEMENT_WORDS


def letter(name: str, font: Font) -> Token:
    """TeX's alphabets have no Greek, but for bold."""
    if name in GREEK and font in (Font.BOLD, Font.BOLD_ITALIC):
        font = Font.BOLD if name[0].isupper() else Font.BOLD_ITALIC
    elif name in NAMED_GLYPHS or font is Font.ITALIC:
        font = Font.USUAL
    return Token(Kind.NAME, name, font)


def upright_word(text: str, font: Font) -> list[Node]:
    """The letters of `\\mathrm{…}` and its kin, which spell one name."""
    if len(text) == 1:
        return [letter(text, font)]
    if font is Font.UPRIGHT:
        if text in KEYWORDS or text in STATEMENT_WORDS:
            return [word(text)]
        if text == "lim":
            return [operator_word(text)]
        if len(text) == 2 and text[0] == "d" and text[1].islower():
            return [letter(character, font) for character in text]
    if text in NAMED_GLYPHS:  # the letters p, i are not π
        return [Token(Kind.TEXT, text)]
    return [Token(Kind.NAME, text, font)]


def operator_word(text: str) -> Node:
    if text in tables.LIMIT_WORDS:
        return BigOperator(text)
    if len(text) == 1:
        return letter(text, Font.UPRIGHT)
    return Token(Kind.NAME, text, Font.OPERATOR)
