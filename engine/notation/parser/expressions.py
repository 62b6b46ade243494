"""Operators, by the precedence that the table gives them."""

from functools import reduce
from itertools import pairwise

from scarab.engine.notation.nodes import Accent, Fraction, Kind, Space, Token, is_token
from scarab.engine.notation.operators import Level, Operator
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.notation.parser.names import starts_operand
from scarab.engine.notation.parser.operands import operand
from scarab.engine.notation.places import Span
from scarab.engine.terms import Apply, Decimal, Integer, Name, Term, as_integer, contains, heads

_JUXTAPOSITION = Operator("", heads.MULTIPLY, Level.PRODUCT, "flat")
_VECTOR_HEADS = frozenset({heads.LIST, heads.CROSS, heads.REFERENCE, "cross", "grad", "curl"})
_VECTOR_HEADS |= {"laplacian", "advect"}
_WIDE_SPACE = 18  # LaTeX's \quad


def expression(cursor: Cursor, level: int) -> Part:
    start = cursor.index
    left = _prefixed(cursor, level)
    while (operator := _operator_here(cursor)) is not None and operator.level >= level:
        if operator.form == "flat":
            left = _flat(cursor, operator, left, start)
        elif operator.form == "chain":
            left = _chain(cursor, left, start)
        else:
            cursor.advance()
            operands = [left]
            if operator.is_infix:
                operands.append(cursor.expression(operator.level + (operator.form == "left")))
                _warn_of_loose_factor(cursor, operator, operands[1])
            left = _as_meant(cursor.apply(operator.head, operands, start))
    return left


def _prefixed(cursor: Cursor, level: int) -> Part:
    start = cursor.index
    if cursor.take("+"):
        return cursor.expression(max(level, Level.SIGN))
    if (operator := cursor.reading.prefix.get(cursor.sign)) is None:
        return operand(cursor)
    cursor.advance()
    return cursor.apply(operator.head, [cursor.expression(max(level, operator.level))], start)


def _operator_here(cursor: Cursor) -> Operator | None:
    operator = cursor.reading.after_operand.get(cursor.sign)
    return operator or (_JUXTAPOSITION if starts_operand(cursor) else None)


def _flat(cursor: Cursor, first: Operator, left: Part, start: int) -> Part:
    operands = [left]
    dots: list[int] = []  # how many factors stand before each sign that may be a dot product
    while (operator := _operator_here(cursor)) is not None and operator.head == first.head:
        sign = cursor.index
        if operator is not _JUXTAPOSITION:
            cursor.advance()
        elif is_token(cursor.node, Kind.NUMBER) and is_token(
            cursor.row[cursor.consumed - 1], Kind.NUMBER
        ):
            raise cursor.error("Two numbers stand side by side. Join them, or put * between.")
        else:
            _check_factor(cursor)
        right = cursor.expression(operator.level + 1)
        if operator.sign == "*" and _is_dot(cursor, sign, operands[-1].term, right.term):
            dots.append(len(operands))
        operands.append(cursor.apply(operator.wraps, [right], sign) if operator.wraps else right)
    if not dots:
        return cursor.apply(first.head, operands, start)
    sides = [_product(operands[a:b]) for a, b in pairwise([0, *dots, len(operands)])]
    return reduce(lambda left, right: cursor.apply(heads.DOT, [left, right], start), sides)


def _product(factors: list[Part]) -> Part:
    first, last = factors[0].span, factors[-1].span
    span = first and last and Span(first.address, first.start, last.end)
    product = Apply(heads.MULTIPLY, [factor.term for factor in factors])
    return factors[0] if len(factors) == 1 else Part(product, span, tuple(factors))


def _is_dot(cursor: Cursor, sign: int, left: Term, right: Term) -> bool:
    """A pasted · beside what may be a vector; any product sign between arrows or bold letters."""

    def is_marked(part: Term) -> bool:
        return isinstance(part, Name) and part.name.endswith(("_vec", "_bold"))

    def may_be_vector(part: Term) -> bool:
        is_defined = cursor.reading.vocabulary.is_users(part.head or repr(part))
        return is_defined or is_marked(part) or part.head in _VECTOR_HEADS

    if is_token(cursor.row[sign], Kind.SYMBOL, "·"):
        return contains(left, may_be_vector) and contains(right, may_be_vector)
    return is_marked(left) and is_marked(right)


def _check_factor(cursor: Cursor) -> None:
    """Print sets things side by side that are not factors."""
    gap = cursor.row[cursor.consumed : cursor.index]
    if sum([space.width for space in gap if isinstance(space, Space)]) >= _WIDE_SPACE:
        raise cursor.error("A wide space parts this from the formula. Give one formula at a time.")
    match cursor.row[cursor.consumed - 1], cursor.node:
        case Token(Kind.NUMBER), Accent(_, (Token(Kind.NUMBER),)):
            raise cursor.error("Scarab does not read recurring decimals. Write a fraction.")
        case Token(Kind.NUMBER), Fraction((Token(Kind.NUMBER),), (Token(Kind.NUMBER),)):
            cursor.note("A number before a fraction multiplies it. For a mixed number, put +.")


def _chain(cursor: Cursor, left: Part, start: int) -> Part:
    """`a < b <= c` is `a < b and b <= c`."""
    links = []
    left_start = start
    while (operator := _operator_here(cursor)) is not None and operator.form == "chain":
        cursor.advance()
        right_start = cursor.index
        right = cursor.expression(operator.level + 1)
        links.append(cursor.apply(operator.head, [left, right], left_start))
        left, left_start = right, right_start
    return links[0] if len(links) == 1 else cursor.apply(heads.AND, links, start)


def _warn_of_loose_factor(cursor: Cursor, operator: Operator, right: Part) -> None:
    if not starts_operand(cursor):
        return
    if operator.head == heads.DIVIDE:
        cursor.note(
            "A factor after a quotient multiplies it: 1/2x is x/2. To divide by it, write 1/(2x)."
        )
    elif (
        operator.head == heads.POWER and isinstance(right.term, Integer) and _after_e(cursor, right)
    ):
        cursor.note("Only the number is in the exponent: e^2x is e² x. For more, write e^(2x).")


def _after_e(cursor: Cursor, exponent: Part) -> bool:
    span: Span | None = exponent.span
    return span is not None and is_token(cursor.row[span.start - 2], Kind.NAME, "e")


def _as_meant(part: Part) -> Part:
    """`1.5 × 10^-3` is one decimal, and × beside a constant is a plain product."""
    match part.term:
        case Apply(heads.CROSS, (Decimal(text), Apply(heads.POWER, (Integer(10), exponent)))):
            if "e" not in text and (power := as_integer(exponent)) is not None:
                return Part(Decimal(f"{text}e{power}"), part.span)
    if part.term.head == heads.CROSS and not all(map(_may_be_vector, part.term.args)):
        return Part(Apply(heads.MULTIPLY, part.term.args), part.span, part.operands)
    return part


def _may_be_vector(term: Term) -> bool:
    return contains(term, lambda p: isinstance(p, Name) or p.head in (heads.LIST, heads.REFERENCE))
