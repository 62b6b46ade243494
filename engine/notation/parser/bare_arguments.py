"""Where the argument of a function without brackets ends: sin 2πx, but (sin θ) dθ/dt."""

from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
    Fence,
    Font,
    Fraction,
    Kind,
    Radical,
    Scripts,
    Token,
    is_token,
)
from scarab.engine.notation.operators import Level
from scarab.engine.notation.parser import calculus, names
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.terms import free_names, heads


def bare_argument(cursor: Cursor, function: str) -> Part:
    """The factors up to the next function or operator."""
    start = cursor.index
    if cursor.take("-"):
        return cursor.apply(heads.NEGATE, [bare_argument(cursor, function)], start)
    factors = [cursor.expression(Level.PRODUCT + 1)]
    has_name = False
    while names.starts_operand(cursor) and not _starts_operator(cursor):
        has_name = has_name or bool(free_names(factors[-1].term))
        if has_name and _stands_apart(cursor):
            if not (cursor.touches or cursor.reading.is_plain):
                if isinstance(cursor.node, Fence):
                    cursor.note(f"The argument of {function} ends at the space before the bracket.")
                break
            cursor.note(
                f"The argument of {function} takes in the factors after it. "
                f"To end it sooner, use brackets: {function}(x)."
            )
        elif not cursor.touches and not isinstance(cursor.node, Fence):
            cursor.note("A space does not end a function's argument: sin x y is sin(x y).")
        factors.append(cursor.expression(Level.PRODUCT + 1))
    return factors[0] if len(factors) == 1 else cursor.apply(heads.MULTIPLY, factors, start)


def _starts_operator(cursor: Cursor) -> bool:
    node = cursor.node
    return (
        isinstance(node, BigOperator)
        or cursor.sign in ("∇", "∂")
        or cursor.is_after_wide_space
        or (isinstance(node, Fraction) and calculus.looks_like_derivative(node))
        or names.starts_function(cursor)
    )


def _stands_apart(cursor: Cursor) -> bool:
    """Whether print often sets such a factor after the function: sin x eˣ, cos θ r̂."""
    match cursor.row[cursor.index : min(cursor.index + 2, cursor.end)]:
        case (Fence() | Fraction() | Radical() | Accent(), *_):
            return True
        case (Token(Kind.NAME, _, Font.BOLD | Font.BOLD_ITALIC), *_):
            return True
        case (Token(Kind.NAME, "e"), raised):
            return isinstance(raised, Scripts) or is_token(raised, Kind.SYMBOL, "^")
    return False
