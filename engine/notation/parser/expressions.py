"""Operators, by the precedence that the table gives them."""

from functools import reduce
from itertools import pairwise

from scarab.engine.notation.nodes import Accent, Fence, Font, Fraction, Kind, Token, is_token
from scarab.engine.notation.operators import Level, Operator
from scarab.engine.notation.parser.cursor import Cursor, Part
from scarab.engine.notation.parser.names import starts_operand
from scarab.engine.notation.parser.operands import operand
from scarab.engine.notation.parser.ranges import interval
from scarab.engine.notation.places import Span
from scarab.engine.terms import Apply, Decimal, Integer, Name, Term, as_integer, contains, heads
from scarab.engine.terms.vector_forms import is_marked_vector, is_written_vector

_JUXTAPOSITION = Operator("", heads.MULTIPLY, Level.PRODUCT, "flat")
_VECTOR_HEADS = frozenset({heads.LIST, heads.CROSS, heads.REFERENCE, "cross", "grad", "curl"})
_VECTOR_HEADS |= {"laplacian", "advect"}
_ONE_AT_A_TIME = "A wide space parts this from the formula. Give one formula at a time."
_NEAR = 8  # factors before a dot that are looked at


def expression(cursor: Cursor, level: int) -> Part:
    start = cursor.index
    left = _prefixed(cursor, level)
    while (operator := _operator_here(cursor)) is not None and operator.level >= level:
        if operator.form == "flat":
            left = _flat(cursor, operator, left, start)
        elif operator.form == "chain":
            left = _chain(cursor, left, start)
        elif operator.head == heads.CROSS and _may_hold_vector(cursor, left.term):
            left = _crossed(cursor, left, start)
        elif operator.sign == "∈" and (bounds := interval(cursor, left, start)) is not None:
            left = bounds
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
    signs: dict[int, int] = {}  # where each product sign stands, by the number of factors before it
    while (operator := _operator_here(cursor)) is not None and operator.head == first.head:
        sign = cursor.index
        if _parts_relations(cursor):
            raise cursor.error(_ONE_AT_A_TIME)
        if operator is not _JUXTAPOSITION:
            cursor.advance()
        elif is_token(cursor.node, Kind.NUMBER) and is_token(
            cursor.row[cursor.consumed - 1], Kind.NUMBER
        ):
            raise cursor.error("Two numbers stand side by side. Join them, or put * between.")
        else:
            _check_factor(cursor)
        right = cursor.expression(operator.level + 1)
        if operator.sign == "*":
            signs[len(operands)] = sign
        operands.append(cursor.apply(operator.wraps, [right], sign) if operator.wraps else right)
    dots = [
        count
        for count, end in pairwise([*signs, len(operands)])
        if _is_dot(cursor, signs[count], operands[:count][-_NEAR:], operands[count:end])
    ]
    if not dots:
        return cursor.apply(first.head, operands, start)
    sides = [_product(operands[a:b]) for a, b in pairwise([0, *dots, len(operands)])]
    return reduce(lambda left, right: cursor.apply(heads.DOT, [left, right], start), sides)


def _product(factors: list[Part]) -> Part:
    first, last = factors[0].span, factors[-1].span
    span = first and last and Span(first.address, first.start, last.end)
    product = Apply(heads.MULTIPLY, [factor.term for factor in factors])
    return factors[0] if len(factors) == 1 else Part(product, span, tuple(factors))


def _may_hold_vector(cursor: Cursor, term: Term) -> bool:
    def may_be_vector(part: Term) -> bool:
        is_defined = cursor.reading.vocabulary.is_users(part.head or repr(part))
        is_unit = isinstance(part, Name) and part.name.endswith("_hat")
        is_known = isinstance(part, Name) and is_written_vector(part, vectors)
        return is_defined or is_unit or is_known or part.head in _VECTOR_HEADS

    vectors = cursor.reading.vocabulary.vectors
    return contains(term, may_be_vector)


def _is_dot(cursor: Cursor, sign: int, before: list[Part], after: list[Part]) -> bool:
    """A pasted · between what may be vectors, or any product sign between what shows as such."""
    left, right = (_product(side).term for side in (before, after))
    if is_token(cursor.row[sign], Kind.SYMBOL, "·"):
        return _may_hold_vector(cursor, left) and _may_hold_vector(cursor, right)
    if is_marked_vector(before[-1].term) and is_marked_vector(after[0].term):
        return True
    vectors = cursor.reading.vocabulary.vectors
    is_gradient = any(is_token(n, Kind.SYMBOL, "∇") for n in cursor.row[sign + 1 : sign + 2])
    if cursor.reading.is_plain and not is_gradient:
        return False
    sides = [left] if after[0].term.head == "grad" else [left, right]
    # The smaller first, or each level of a nest would walk all that it holds.
    return all(is_written_vector(side, vectors) for side in sorted(sides, key=lambda s: s.size))


def _crossed(cursor: Cursor, left: Part, start: int) -> Part:
    """As in books, r×mv is r×(mv), and u·v×w is u·(v×w)."""
    is_triple = (
        left.term.head == heads.DOT and cursor.consumed > start + 1 and len(left.operands) == 2
    )
    cursor.advance()
    factors = [cursor.expression(Level.PRODUCT + 1)]
    while _operator_here(cursor) is _JUXTAPOSITION:
        _check_factor(cursor)
        factors.append(cursor.expression(Level.PRODUCT + 1))
    if not is_triple:
        return _as_meant(cursor.apply(heads.CROSS, [left, _product(factors)], start))
    first, second = left.operands
    inner = second.span.start if second.span else start
    crossed = _as_meant(cursor.apply(heads.CROSS, [second, _product(factors)], inner))
    return cursor.apply(heads.DOT, [first, crossed], start)


def _check_factor(cursor: Cursor) -> None:
    """Print sets things side by side that are not factors."""
    if cursor.is_after_wide_space:
        raise cursor.error(_ONE_AT_A_TIME)
    match cursor.row[cursor.consumed - 1], cursor.node:
        case Token(Kind.NUMBER), Accent(_, (Token(Kind.NUMBER),)):
            raise cursor.error("Scarab does not read recurring decimals. Write a fraction.")
        case Token(Kind.NUMBER), Fraction((Token(Kind.NUMBER),), (Token(Kind.NUMBER),)):
            cursor.note("A number before a fraction multiplies it. For a mixed number, put +.")
        case Token(Kind.NAME, "Delta"), Token(Kind.NAME) if cursor.touches:
            cursor.note("Δ is a name of its own, so Δx is Δ times x. For one name, write Δ_x.")
        case Token(Kind.NAME, "d", Font.UPRIGHT), Token(Kind.NAME):
            cursor.note("Outside an integral or a derivative, dx is d times x.")


def _parts_relations(cursor: Cursor) -> bool:
    """Whether the minus here starts a second formula, as in `y = x    -1 < x`."""
    if cursor.touches or cursor.sign != "-" or not cursor.is_after_wide_space:
        return False
    return any(is_token(n, Kind.SYMBOL, *heads.RELATIONS) for n in cursor.row[cursor.index :])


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
    if not starts_operand(cursor) or cursor.sign in ("∇", "∂"):
        return
    if operator.head == heads.DIVIDE and not isinstance(cursor.row[cursor.consumed - 1], Fence):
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
