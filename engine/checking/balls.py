"""The value of a term at a point, as a ball that is certain to contain it.

Rational arithmetic stays exact while its numbers are short, so that a point meant to lie on a
cut or a jump does. A ball that is not finite means "undefined, or undecided at this precision".
"""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from typing import Any

from flint import acb, arb, ctx, fmpz

from scarab.engine.algebra.decimals import decimal_parts, decimal_value
from scarab.engine.algebra.gaussian import IMAGINARY_UNIT, NOUGHT, Gaussian, field_operation
from scarab.engine.algebra.number_functions import NUMBER_FUNCTIONS, number_function
from scarab.engine.algebra.radicals import exact_power
from scarab.engine.checking.ball_functions import UNDEFINED, Ball, function_value, is_real, power
from scarab.engine.checking.ball_functions import NoValueError as NoValueError
from scarab.engine.checking.exactness import Settler, exact_ball
from scarab.engine.checking.roots import root_value
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.functions import functions
from scarab.engine.terms import (
    CATALAN,
    EULER_GAMMA,
    FALSE,
    INFINITY,
    ONE,
    PI,
    TRUE,
    Decimal,
    E,
    I,
    Integer,
    Name,
    Term,
    heads,
    subterms,
)

# Each value is a constant term, a Gaussian or a ball. A key is a name, or a subterm whose exact
# value at the point is known.
Point = Mapping[Any, Any]
# A number is a Gaussian or a ball, a relation True, False or None, and a list a list.
Value = Any

_UNDONE = frozenset({"integrate", "sum", "product", "limit", "diff", heads.WHERE})
_SETTLING_ROUNDS = 3
_EXACT_BITS = 20_000
_LARGEST_COUNT = 1_000  # for factorials and their kin to be taken exactly
_COUNTING = frozenset({"factorial", "factorial2", "gamma", "fibonacci", "binomial", "rf", "ff"})
_ORDERS: dict[str, Callable[[Any, Any], bool]] = {
    heads.LESS: operator.lt,
    heads.AT_MOST: operator.le,
    heads.GREATER: operator.gt,
    heads.AT_LEAST: operator.ge,
}
_OPPOSITES = {
    heads.LESS: heads.AT_LEAST,
    heads.AT_MOST: heads.GREATER,
    heads.GREATER: heads.AT_MOST,
    heads.AT_LEAST: heads.LESS,
}


def ball_value(term: Term, point: Point, bits: int) -> Ball:
    """An `acb`. Compute further with it under `flint.ctx.workprec(bits)`."""
    with ctx.workprec(bits):
        return as_ball(number_value(term, point, bits), term)


def number_value(term: Term, point: Point, bits: int) -> Value:
    """A `Gaussian` where the value is known exactly, and otherwise a ball."""
    value = value_of(term, point, bits)
    if not isinstance(value, Gaussian | acb):
        raise NoValueError(term)
    return value


def truth_value(relation: Term, point: Point, bits: int = 128) -> bool | None:
    """Whether a relation holds at the point; None if that cannot be decided."""
    with suppress(NoValueError):
        if isinstance(value := value_of(relation, point, bits), bool):
            return value
        for values in settled_values([relation], point, bits):
            if isinstance(value := values[relation], bool):
                return value
    return None


def value_of(term: Term, point: Point, bits: int) -> Value:
    with ctx.workprec(bits):
        return _values([term], point, {}, None)[term]


def settled_values(terms: Sequence[Term], point: Point, bits: int) -> Iterator[dict[Term, Value]]:
    """The values of all subterms, with what straddles a cut or a jump settled where it can be.

    Each further table is at a precision that settles more, so stop at the first that will do.
    """
    for _ in range(_SETTLING_ROUNDS):
        settler = Settler()
        with ctx.workprec(bits):
            values = _values(terms, point, {}, settler)
        yield values
        if not settler.wanted:
            return
        bits = max(settler.wanted + 128, 2 * bits)


def agreement(left: Term, right: Term, point: Point, bits: int = 192) -> bool | None:
    """False if the values certainly differ, True if they agree to half the bits, else None."""
    with suppress(NoValueError), ctx.workprec(bits):
        first, second = ball_value(left, point, bits), ball_value(right, point, bits)
        if first.is_finite() and second.is_finite():
            if not first.overlaps(second):
                return False
            return bool(abs(first - second) < (abs(first) + 1) * arb(2) ** (-bits // 2)) or None
    return None


def as_ball(value: Value, term: Term) -> Ball:
    if isinstance(value, Gaussian):
        return exact_ball(value)
    if not isinstance(value, acb):
        raise NoValueError(term)
    return value


def is_undone(term: Term) -> bool:
    """Calculus that was left as it is, down to a known function's derivative by one argument."""
    function, _, orders = term.head.partition("'")
    return term.head in _UNDONE or ("," in orders and function in functions())


def is_whole_node(term: Term) -> bool:
    """Whether its value is found otherwise than from the values of its operands."""
    return is_undone(term) or term.head in ("root_of", heads.MEMBER)


def _values(
    terms: Sequence[Term], point: Point, values: dict[Term, Value], settler: Settler | None
) -> dict[Term, Value]:
    for part in (p for term in terms for p in subterms(term, stop=is_whole_node)):
        if part in values:
            continue
        operands: list[Value] = []
        if part in point:
            value = point[part]
            if isinstance(value, Term):
                values[part] = _values([value], {}, {}, settler)[value]
                if settler:
                    settler.alias(part, value)
                continue
        elif part.head == heads.MEMBER:
            element, domain = part.args
            value = _membership(_values([element], point, values, settler)[element], domain)
        elif part.head == "root_of":
            value = root_value(part, ctx.prec)
        elif is_undone(part):
            from scarab.engine.checking.undone import undone_value

            value = undone_value(part, point, ctx.prec)
        elif part.head:
            operands = [values[operand] for operand in part.args]
            value = node_value(part, operands)
            if settler and value is None and part.head in heads.RELATIONS:
                value = _settled_relation(part, operands, settler)
        else:
            value = _leaf(part)
        values[part] = settler.refined(part, operands, value) if settler else value
    return values


def _settled_relation(relation: Term, sides: list[Value], settler: Settler) -> bool | None:
    balls = [as_ball(side, relation) for side in sides]
    if not all(ball.is_finite() for ball in balls):
        return None
    if relation.head in _ORDERS and not all(map(is_real, balls)):
        return None
    return _compared(relation, settler.difference(relation, *sides), NOUGHT)


def _leaf(term: Term) -> Value:
    if isinstance(term, Integer):
        return Gaussian.of(term.value)
    if isinstance(term, Decimal):
        if (value := decimal_value(term)) is not None:
            return Gaussian(value)
        digits, exponent = decimal_parts(term)
        return acb(fmpz(digits)) * acb(10) ** exponent
    constants: dict[Term, Callable[[], Value]] = {
        I: lambda: IMAGINARY_UNIT,
        PI: acb.pi,
        EULER_GAMMA: lambda: acb(arb.const_euler()),
        CATALAN: lambda: acb(arb.const_catalan()),
        E: lambda: acb(arb.const_e()),
        INFINITY: lambda: acb(arb.pos_inf()),
        TRUE: lambda: True,
        FALSE: lambda: False,
    }
    if term not in constants:
        raise NoValueError(term)
    return constants[term]()


def node_value(term: Term, operands: list[Value]) -> Value:
    head = term.head
    if head in (heads.LIST, heads.IF):
        return operands
    if head == "cases":
        return _first_case(term, operands)
    if head in heads.CONNECTIVES:
        return _connected(head, operands)
    if head in heads.RELATIONS:
        return _compared(term, *operands)
    if operands and all(isinstance(v, Gaussian) and v.bits < _EXACT_BITS for v in operands):
        try:
            if (exact := _exact(head, operands)) is not None:
                return exact
        except ScarabError:
            return UNDEFINED
    balls = [
        [as_ball(entry, term) for entry in value]
        if isinstance(value, list)
        else as_ball(value, term)
        for value in operands
    ]
    if head not in heads.ARITHMETIC:
        result = function_value(head, balls)
    else:
        result = _arithmetic(term, [as_ball(ball, term) for ball in balls])
    if result is None:
        raise NoValueError(term)
    return result


def _exact(head: str, values: list[Gaussian]) -> Gaussian | None:
    if head == "sqrt":
        head, values = heads.POWER, [values[0], Gaussian.of(2).reciprocal()]
    if head == heads.POWER:
        base, exponent = values
        if exponent.imag or abs(exponent.real.numerator) * base.bits > _EXACT_BITS:
            return None
        found = exact_power(base, exponent.real)
        return found[0] if found and found[1] is ONE else None
    if head in heads.ARITHMETIC:
        is_short = head == heads.ADD or sum(value.bits for value in values) < 4 * _EXACT_BITS
        return field_operation(head, values) if is_short else None
    if head in _COUNTING and any(v.norm > _LARGEST_COUNT**2 or v.bits > 64 for v in values):
        return None
    return number_function(head, values) if head in NUMBER_FUNCTIONS else None


def _arithmetic(term: Term, balls: list[Ball]) -> Ball:
    if term.head == heads.NEGATE:
        return -balls[0]
    if not all(ball.is_finite() for ball in balls):
        return UNDEFINED
    if term.head == heads.POWER:
        return balls[1].exp() if term.args[0] is E else power(*balls)
    if term.head == heads.DIVIDE:
        return balls[0] / balls[1]
    return reduce(operator.add if term.head == heads.ADD else operator.mul, balls)


def _first_case(term: Term, branches: list[Value]) -> Value:
    if any(branch.head != heads.IF for branch in term.args):
        raise NoValueError(term)
    for value, holds in branches:
        if holds is not False:
            return value if holds is True else UNDEFINED
    return UNDEFINED


def _connected(head: str, truths: list[Value]) -> bool | None:
    truths = [truth if isinstance(truth, bool) else None for truth in truths]
    if head == heads.NOT:
        return None if truths[0] is None else not truths[0]
    deciding = head == heads.OR
    return deciding if deciding in truths else None if None in truths else not deciding


def _compared(relation: Term, left: Value, right: Value) -> bool | None:
    """An inequality between numbers that are not both real is false."""
    head = relation.head
    if isinstance(left, Gaussian) and isinstance(right, Gaussian):
        if head in _ORDERS:
            return not (left.imag or right.imag) and _ORDERS[head](left.real, right.real)
        return (left == right) == (head == heads.EQUAL)
    left, right = as_ball(left, relation), as_ball(right, relation)
    if head not in _ORDERS:
        if not (left.is_finite() and right.is_finite()) or not (left == right or left != right):
            return None
        return bool(left == right) == (head == heads.EQUAL)
    if not (is_real(left) and is_real(right)):
        return False if left.imag != 0 or right.imag != 0 else None
    if _ORDERS[head](left.real, right.real):
        return True
    return False if _ORDERS[_OPPOSITES[head]](left.real, right.real) else None


def _membership(value: Value, domain: Term) -> bool | None:
    name = domain.name if isinstance(domain, Name) else ""
    if isinstance(value, Gaussian):
        return {
            "Complexes": True,
            "Reals": not value.imag,
            "Rationals": not value.imag,
            "Integers": value.integer is not None,
            "Naturals": value.integer is not None and value.real >= 0,
        }.get(name)
    if not isinstance(value, acb) or not value.is_finite():
        return None
    if name == "Complexes" or (name == "Reals" and is_real(value)):
        return True
    if name in ("Integers", "Naturals") and not value.contains_integer():
        return False
    return False if name in ("Reals", "Rationals") and value.imag != 0 else None
