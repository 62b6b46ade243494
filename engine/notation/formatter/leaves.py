"""Numbers, and names dressed with their accents, subscripts and primes."""

from dataclasses import replace

from scarab.engine.notation.folding import Folded, FoldedNumber
from scarab.engine.notation.formatter.pieces import COMMA, Piece
from scarab.engine.notation.nodes import Accent, Row, Scripts, Token, digits, name, symbol
from scarab.engine.notation.operators import Level
from scarab.engine.notation.symbols import FONT_WORDS
from scarab.engine.terms import HOLE, Constant, Decimal, Integer, Name, Term
from scarab.engine.terms.digits import to_digits
from scarab.engine.terms.names import ACCENT_WORDS
from scarab.engine.terms.term import LABELLED


def leaf(term: Term, linear: bool) -> Piece:
    match term:
        case Integer(value):
            return Piece((digits(to_digits(value)),))
        case Decimal(text):
            return Piece((digits(text),)) if linear or "e" not in text else _scientific(text)
        case Constant() if term in LABELLED and not linear:
            return Piece(dressed(LABELLED[term]))
        case Name(text) | Constant(text) if term is not HOLE:
            return Piece((name(text),) if linear else dressed(text))
        case FoldedNumber((first, elision, last)):
            return Piece((digits(first), elision, digits(last)), Level.PRODUCT)
        case Folded():
            return Piece((term.elision,))
    return Piece((symbol("?"),))


def _scientific(text: str) -> Piece:
    mantissa, _, exponent = text.partition("e")
    sign = (symbol("-"),) * exponent.startswith("-")
    raised = Scripts(superscript=(*sign, digits(exponent.lstrip("+-").lstrip("0") or "0")))
    mantissa += "" if "." in mantissa else ".0"
    return Piece((digits(mantissa), symbol("×"), digits("10"), raised), Level.PRODUCT)


def dressed(text: str) -> Row:
    """`x_dot_1'` as ẋ₁′."""
    if text.startswith("?"):
        return (symbol("?"), name(text[1:]))
    stem = text.rstrip("'")
    base, *labels = stem.split("_")
    if not base or not all(label.isalnum() for label in labels):
        base, labels = stem, []
    row: Row = (name(base),)
    for label in labels:
        last = row[-1]
        if label in ACCENT_WORDS:
            row = (Accent(label, row),)
        elif label in FONT_WORDS and row == (name(base),):
            assert isinstance(last, Token)
            row = (replace(last, font=FONT_WORDS[label]),)
        else:
            row = with_subscript(row, (digits(label) if label.isdecimal() else name(label),))
    return (*row, *[symbol("'")] * (len(text) - len(stem)))


def with_subscript(base: Row, index: Row) -> Row:
    if isinstance(last := base[-1], Scripts) and last.subscript and last.superscript is None:
        return (*base[:-1], Scripts(subscript=(*last.subscript, COMMA, *index)))
    return (*base, Scripts(subscript=index))
