"""The value of a constant term, right to the last bit of a double."""

from fractions import Fraction

from scarab.engine.checking.balls import ball_value
from scarab.engine.errors import ScarabError
from scarab.engine.terms import Term

_GOOD_BITS = 64


def constant_value(term: Term) -> tuple[Fraction, Fraction]:
    """Its real and imaginary parts. One that 4,096 bits cannot tell from zero is zero."""
    for bits in (128, 512, 4096):
        ball = ball_value(term, {}, bits)
        parts = (ball.real, ball.imag)
        if all(part.is_zero() or part.rel_accuracy_bits() > _GOOD_BITS for part in parts):
            break
    if not ball.is_finite() or not ball.rad() < 1e-20 * abs(ball).lower() + 1e-320:
        raise ScarabError("This constant has no value that could be found.", term)
    if not abs(ball) < 1e308:
        raise ScarabError("This constant is too large for floating point.", term)
    if not ball.contains(0) and abs(ball) < 1e-308:
        raise ScarabError("This constant is too small for floating point.", term)
    real, imaginary = (Fraction(0 if part.contains(0) else float(part)) for part in parts)
    return real, imaginary
