"""Bounds on a constant: from its ball, and exactly where the ball lies across a cut or a jump."""

from fractions import Fraction
from functools import lru_cache
from math import lcm

from scarab.engine.algebra.constant_terms import is_constant
from scarab.engine.branches import intervals
from scarab.engine.branches.algebraic import is_exactly_zero
from scarab.engine.branches.ends import NIL, PiSum, times_pi
from scarab.engine.branches.intervals import Interval, around, point
from scarab.engine.branches.linear import CONSTANT, Form, linear
from scarab.engine.branches.regions import ANYTHING, Bounds, region
from scarab.engine.checking.balls import NoValueError, ball_value
from scarab.engine.terms import (
    I,
    Term,
    add,
    call,
    heads,
    multiply,
    number,
    power,
    subtract,
)

_PRECISIONS = (128, 1_024)
_FINEST = 12  # the fractions, and fractions of π, that a value is tried against: twelfths
_NARROW = Interval(Fraction(-1, 2**64), Fraction(1, 2**64))


@lru_cache(maxsize=1_024)
def constant_bounds(term: Term) -> Bounds:
    if not is_constant(term):
        return ANYTHING
    found = ANYTHING
    for bits in _PRECISIONS:
        try:
            ball = ball_value(term, {}, bits)
        except NoValueError:
            break
        if ball.is_finite():
            re, im = _pinned(term, "re", around(ball.real)), _pinned(term, "im", around(ball.imag))
            found = region(re, im)
            if all(part.is_zero or part.is_nonzero for part in (re, im)):
                break
    return found


def _pinned(term: Term, part: str, values: Interval) -> Interval:
    """The one value that this part has, if it is a plain one and that can be proved."""
    if values.value is not None or not (values - values).within(_NARROW):
        return values
    guess = _plain_member(values)
    if guess is not None and is_exactly_zero(subtract(call(part, term), number(guess))):
        return point(guess)
    turns = _plain_member(intervals.half_turns(values))
    if turns is not None and _is_angle(getattr(linear(term), part), turns):
        return point(times_pi(turns))
    return values


def _plain_member(values: Interval) -> Fraction | None:
    count = values.scaled(Fraction(_FINEST)).whole().value
    return count / _FINEST if isinstance(count, Fraction) else None


def _is_angle(form: Form, half_turns: Fraction) -> bool:
    """Whether a sum of arguments, known to be very near this multiple of π, is equal to it.

    It is if the product of the numbers, raised so that their angles come to whole half-turns,
    is real.
    """
    rest = form.get(CONSTANT, NIL) - times_pi(half_turns)
    offset = rest * PiSum(((-1, Fraction(1)),))
    angles: list[tuple[Term, Fraction]] = []
    for (atom, part), weight in form.items():
        if (atom, part) == CONSTANT:
            continue
        if not isinstance(weight, Fraction) or len(atom.args) != 1:
            return False
        if (atom.head, part) in (("log", "im"), ("arg", "re")):
            angles.append((atom.args[0], weight))
        elif (atom.head, part) == ("atan", "re") and constant_bounds(atom.args[0]).is_real:
            angles.append((add(number(1), multiply(I, atom.args[0])), weight))
        else:
            return False
    if not isinstance(offset, Fraction):
        return False
    scale = lcm(offset.denominator, *[weight.denominator for _, weight in angles])
    if scale > 2**16:
        return False
    factors = [power(base, number(weight * scale)) for base, weight in angles]
    return bool(factors) and is_exactly_zero(call("im", call(heads.MULTIPLY, number(1), *factors)))
