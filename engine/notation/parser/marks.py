"""Superscripts that are no exponents: 30°, Aᵀ, z*."""

from scarab.engine.notation.nodes import Fence, Font, Kind, Row, Token, is_token
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.terms import PI, E, Integer, Name, divide, free_names, heads

_ADVICE = {
    "∗": "A raised * has several meanings. For the complex conjugate, use a bar or conj(z).",
    "†": "For the adjoint, write transpose(conj(A)).",
}


def marked(cursor: Cursor, raised: Row, base: Part, start: int) -> Part | None:
    """The meaning of the base with the scripts here, or None if they hold an exponent."""
    mark = raised[0] if len(raised) == 1 else None
    declared = cursor.reading.after_operand.get(mark.text) if isinstance(mark, Token) else None
    if declared is not None and declared.glyph and not declared.is_infix:
        cursor.advance()
        return cursor.apply(declared.head, [base], start)
    if is_token(mark, Kind.SYMBOL, "∘", "°"):
        cursor.advance()
        return cursor.apply(heads.MULTIPLY, [base, Part(divide(PI, Integer(180)))], start)
    if isinstance(mark, Token) and _transposes(cursor, mark, base):
        cursor.advance()
        return cursor.apply("transpose", [base], start)
    if isinstance(mark, Token) and mark.text in _ADVICE:
        raise cursor.error(_ADVICE[mark.text])
    match base.term, mark:
        case Name(), Fence("(", (Token(),)):
            cursor.note("A raised bracket is read as a power here, not as a derivative or a label.")
    return None


def _transposes(cursor: Cursor, mark: Token, base: Part) -> bool:
    if mark.text in ("⊤", "⊺") or (mark.text == "T" and mark.font in (Font.UPRIGHT, Font.SANS)):
        return True
    if mark.text != "T" or base.term is E or cursor.reading.vocabulary.is_users("T"):
        return False
    is_bold = isinstance(base.term, Name) and base.term.name.endswith("_bold")
    if is_bold or base.term.head in (heads.LIST, "grad"):
        return True
    if not any(cursor.reading.vocabulary.is_users(name.name) for name in free_names(base.term)):
        cursor.note("A raised T is read as a power here. For the transpose, write transpose(A).")
    return False  # if its value is a matrix, evaluation transposes it
