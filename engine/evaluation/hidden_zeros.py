"""Numbers that are zero without looking it, such as log 4 − 2 log 2."""

from functools import lru_cache

from scarab.engine.algebra.constant_terms import is_constant
from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import ZERO, Apply, Term, call, contains, heads, operands_of, split_sign

_LARGEST_TRIED = 200  # nodes
_BITS = (64, 4096)


@lru_cache(maxsize=4096)
def looks_zero(term: Term) -> bool:
    """Whether it is an exact constant that balls cannot tell from zero."""
    if not 1 < term.size <= _LARGEST_TRIED or not contains(term, lambda p: p.head == heads.ADD):
        return False
    if not is_constant(term) or longest_decimal(term):
        return False
    from scarab.engine.checking.balls import ball_value

    try:
        balls = (ball_value(term, {}, bits) for bits in _BITS)
        return all(ball.is_finite() and ball.contains(0) for ball in balls)
    except ScarabError:
        return False


@lru_cache(maxsize=256)
def is_hidden_zero(term: Term) -> bool:
    """Whether that can be proved."""
    if not looks_zero(term):
        return False
    from scarab.engine.checking.balls import truth_value
    from scarab.engine.checking.normal_form import proof_of_equality

    return bool(truth_value(call(heads.EQUAL, term, ZERO), {}) or proof_of_equality(term, ZERO))


def guard_divisor(term: Apply, context: Context) -> None:
    """Polynomial arithmetic would cancel such a number like any name."""
    if term.head == heads.DIVIDE:
        divisor = term.args[1]
    elif term.head == heads.POWER and term.args[1].head == heads.NEGATE:
        if not is_constant(term.args[1]):
            return
        divisor = term.args[0]
    else:
        return
    for factor in filter(looks_zero, operands_of(heads.MULTIPLY, split_sign(divisor)[1])):
        text = term_text(factor)
        if is_hidden_zero(factor):
            raise ScarabError(f"Division by zero: {text} is 0.", factor)
        condition = call(heads.UNEQUAL, factor, ZERO)
        context.require(condition)
        context.flag(condition, f"The divisor {text} cannot be told from zero.")
