"""Functions and powers at constants: `log(-2)`, `e^(i pi)`, `sin(pi/6)`, `sin(0.5)`.

A table gives the commonest values. SymPy is imported only when the arguments have a shape at
which the function may have a closed form, and Arb has to confirm what it proposes.
"""

from __future__ import annotations

from fractions import Fraction
from math import log
from typing import TYPE_CHECKING

from scarab.engine.algebra.constant_terms import is_constant
from scarab.engine.algebra.gaussian import Gaussian, as_gaussian, require_digits
from scarab.engine.algebra.like_terms import joined, scaled, split_powers
from scarab.engine.algebra.number_functions import NUMBER_FUNCTIONS
from scarab.engine.algebra.radicals import radical
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.complex_constants import complex_value, surd_arithmetic
from scarab.engine.evaluation.inexact import has_decimal, rounded_value
from scarab.engine.knowledge.functions import functions
from scarab.engine.outcome import NOT_VERIFIED, Judgement, Outcome, Verdict
from scarab.engine.terms import (
    INFINITY,
    ONE,
    PI,
    ZERO,
    Apply,
    E,
    I,
    Term,
    as_rational,
    call,
    contains,
    free_names,
    heads,
    is_packed,
    negate,
    number,
    rewrite,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_CIRCULAR = frozenset({"sin", "cos", "tan", "cot", "sec", "csc"})
_PERIODIC = _CIRCULAR | {f"{name}h" for name in _CIRCULAR} | {"exp", "sinc"}
_INVERSE = frozenset({f"a{name}{kind}" for name in _CIRCULAR for kind in ("", "h")})
_AT_ZERO = {
    **dict.fromkeys(("sin", "tan", "sinh", "tanh", "asin", "atan", "asinh", "atanh", "erf"), ZERO),
    **dict.fromkeys(("cos", "sec", "cosh", "sech", "exp", "sinc", "erfc"), ONE),
}
_KNOWN: dict[Term, Term] = {
    **{call(name, ZERO): value for name, value in _AT_ZERO.items()},
    call("log", ONE): ZERO,
    call("log", E): ONE,
    call("exp", ONE): E,
    call("acos", ONE): ZERO,
    call("atan", ONE): scaled(Fraction(1, 4), [PI]),
}
# The square of the sine, by the angle in units of π.
_SINE_SQUARED = {
    Fraction(0): Fraction(0),
    Fraction(1, 6): Fraction(1, 4),
    Fraction(1, 4): Fraction(1, 2),
    Fraction(1, 3): Fraction(3, 4),
    Fraction(1, 2): Fraction(1),
}
# Functions with closed forms at whole or half numbers, however large, and the largest to try.
_GROWING = frozenset(
    {"gamma", "factorial", "factorial2", "loggamma", "digamma", "polygamma", "zeta", "harmonic"}
    | {"bernoulli", "beta", "uppergamma", "lowergamma", "binomial", "rf", "ff", "polylog"}
)
_POLYNOMIALS = frozenset(
    {"legendre", "chebyshevt", "chebyshevu", "hermite", "laguerre", "assoc_laguerre"}
    | {"gegenbauer", "jacobi"}
)
_STEPS = frozenset({"floor", "ceiling", "csgn", "unwind"})  # whole, even at a decimal
_STEP_BITS = 1_024
_ROOTS = frozenset({heads.POWER, "sqrt", "root"})
_LARGEST_ORDER = 10_000
_LARGEST_SIZE = 200
_CONFIRMED = Judgement(Verdict.CHECKED, "Ball arithmetic gives both sides the same value.", 1)


def exact_value(term: Apply, context: Context) -> Term | None:
    """The value of a function or power at constants, or None if it stays as written."""
    if term.size > _LARGEST_SIZE or is_packed(term):
        return None
    if (value := surd_arithmetic(term)) is not None or free_names(term):
        return value
    if not (term.head in heads.ARITHMETIC or term.head in functions()):
        return None
    if contains(term, lambda part: part is INFINITY):
        finite = rewrite(term, lambda part: ONE if part is INFINITY else part)
        is_plain = term is negate(INFINITY) or not is_constant(finite)
        return None if is_plain else _at_infinity(term, context)
    if (term.head != heads.POWER and term.head in heads.ARITHMETIC) or not is_constant(term):
        return None
    if term.head in _STEPS and (whole := _whole_value(term)) is not None:
        return whole
    if any(map(has_decimal, term.args)):
        return rounded_value(term, context)
    if (value := _from_tables(term) or complex_value(term)) is not None:
        return value
    return _from_sympy(term, context) if _may_have_closed_form(term) else None


def _whole_value(term: Term) -> Term | None:
    """A ball that lies between two jumps gives the value exactly."""
    from scarab.engine.checking.balls import NoValueError, number_value

    try:
        value = number_value(term, {}, _STEP_BITS)
        if not isinstance(value, Gaussian) and value.is_finite() and value.rad() > 2:
            return term  # too many digits to be worth writing out unasked
    except NoValueError:
        return None
    if isinstance(value, Gaussian):
        return value.term
    is_known = value.is_exact() and value.is_finite() and abs(value) < 2**_STEP_BITS
    whole = value.unique_fmpz() if is_known else None
    return None if whole is None else number(int(whole))


def _undefined(term: Term) -> ScarabError:
    from scarab.engine.notation.formatter import term_text

    return ScarabError(f"{term_text(term)} is undefined.", term)


def _from_tables(term: Term) -> Term | None:
    if term in _KNOWN:
        return _KNOWN[term]
    if term.head == "log" and len(term.args) == 1:
        return _logarithm(term)
    if term.head == "log":
        return _whole_logarithm(term)
    if term.head in ("asin", "acos", "atan") and (value := _inverse_value(term)) is not None:
        return value
    if term.head == "tan" and (turns := _multiple_of_pi(term.args[0])) is not None:
        return _tangent(term, turns)
    if term.head in ("sin", "cos") and (turns := _multiple_of_pi(term.args[0])) is not None:
        return _sine(turns if term.head == "sin" else turns + Fraction(1, 2))
    return None


def _logarithm(term: Term) -> Term | None:
    (argument,) = term.args
    if argument.head == heads.POWER and argument.args[0] is E and as_rational(argument.args[1]):
        return argument.args[1]
    value = as_gaussian(argument)
    if value is not None and not value:
        raise ScarabError("The logarithm of zero is undefined.", term)
    if value is None or value.real > 0 or (value.real and value.imag):
        return None
    modulus = abs(value.real or value.imag)
    turns = Fraction(1) if value.real else value.imag / modulus / 2
    return joined([ZERO if modulus == 1 else call("log", number(modulus)), scaled(turns, [PI, I])])


def _whole_logarithm(term: Term) -> Term | None:
    """A rational logarithm to a rational base, as of 8 to base 4."""
    value, base = map(as_rational, term.args)
    if base in (0, 1) or value == 0:
        raise _undefined(term)
    if term.args[1] is E:
        natural = call("log", term.args[0])
        return _from_tables(natural) or natural
    if value is None or base is None or min(value, base) < 0:
        return None
    top, bottom = (log(x.numerator) - log(x.denominator) for x in (value, base))
    if not bottom or abs(top / bottom) > _LARGEST_ORDER:
        return None
    ratio = Fraction(top / bottom).limit_denominator(12)
    is_exact = Gaussian(base) ** ratio.numerator == Gaussian(value) ** ratio.denominator
    return number(ratio) if is_exact else None


def _multiple_of_pi(angle: Term) -> Fraction | None:
    coefficient, powers = split_powers(angle)
    return coefficient if powers == {PI: 1} else None


def _sine(turns: Fraction) -> Term | None:
    square = _SINE_SQUARED.get(min(turns % 1, -turns % 1))
    if not square:
        return None if square is None else ZERO
    sign = 1 if turns % 2 < 1 else -1
    if square == 1:
        return number(sign)
    return scaled(Fraction(sign, 2), [radical(number(4 * square), Fraction(1, 2))])


def _tangent(term: Term, turns: Fraction) -> Term | None:
    square = _SINE_SQUARED.get(min(turns % 1, -turns % 1))
    if square == 1:
        raise _undefined(term)
    if not square:
        return None if square is None else ZERO
    ratio, sign = square / (1 - square), 1 if turns % 1 < Fraction(1, 2) else -1
    root = radical(number(ratio.numerator * ratio.denominator), Fraction(1, 2))
    return scaled(Fraction(sign, ratio.denominator), [root])


def _inverse_value(term: Term) -> Term | None:
    """asin, acos and atan at the values that the table of sines gives."""
    scale, powers = split_powers(term.args[0])
    square = scale**2
    for base, count in powers.items():
        if (value := as_rational(base)) is None or value <= 0 or count.denominator != 2:
            return None
        square *= value**count.numerator
    square = square / (1 + square) if term.head == "atan" else square
    turns = next((angle for angle, known in _SINE_SQUARED.items() if known == square), None)
    if turns is None:
        return None
    turns *= -1 if scale < 0 else 1
    turns = Fraction(1, 2) - turns if term.head == "acos" else turns
    return scaled(turns, [PI]) if turns else ZERO


def _may_have_closed_form(term: Term) -> bool:
    head, first = term.head, term.args[0]
    values = [as_gaussian(operand) for operand in term.args]
    if head in _ROOTS and first is not E:
        is_root = head != heads.POWER or values[1] is None or values[1].integer is None
        base = values[0]
        return is_root and base is not None and (base.real < 0 or base.norm in (0, 1))
    if head in _PERIODIC or head == heads.POWER:
        inner = _INVERSE | {"log"}
        return first is ZERO or contains(term, lambda part: part is PI or part.head in inner)
    if head == "log":
        if contains(first, lambda part: part is I):
            return False  # `complex_value` has looked
        return contains(first, lambda part: part is E or part.head in ("exp", heads.NEGATE))
    if head in _INVERSE:
        special = (0, Fraction(1, 4), 1, 4)
        if values[0] is None:
            return contains(first, lambda part: part.head in _PERIODIC | {"sqrt"})
        return values[0].norm in special
    if head in _GROWING or head in _POLYNOMIALS:
        reals = [value.real for value in values if value is not None]
        if any(abs(real) > _LARGEST_ORDER for real in reals):
            return False
        orders = reals[:1] if head in _POLYNOMIALS or head == "polylog" else reals
        return bool(orders) and all(order.denominator <= 2 for order in orders)
    if head in ("re", "im", "conj", "abs", "arg"):
        return False  # `complex_value` has looked
    if head in NUMBER_FUNCTIONS or head in ("atan2", "lambertw"):
        return True
    return head != "root_of" and term.args[-1] in (ZERO, ONE)


def _proposal(term: Term) -> Term | None:
    import sympy

    from scarab.engine.backends.sympy_terms import from_sympy, to_sympy

    try:
        value = to_sympy(term)
        if term.head == "factorial":
            value = value.rewrite(sympy.gamma)
        if value.has(sympy.nan, sympy.zoo, sympy.AccumBounds):
            raise _undefined(term)
        if term.head in _ROOTS | {"exp"} and value.is_finite:
            rectangular = sympy.expand_complex(value)
            if not rectangular.has(sympy.sin, sympy.cos, sympy.re, sympy.im, sympy.arg):
                value = rectangular
            elif value.has(sympy.Pow):
                return None
        if value.is_Rational:
            require_digits(max(value.p.bit_length(), value.q.bit_length()) * 0.302)
    except (ValueError, TypeError, ArithmeticError, NotImplementedError):
        return None
    try:
        return from_sympy(value)
    except LimitError:
        raise
    except ScarabError:
        return None  # SymPy's answer uses a function that the language lacks


def _at_infinity(term: Term, context: Context) -> Term | None:
    value = _proposal(term)
    if value is None or value is term:
        return None
    return context.record(Outcome(value, judgement=NOT_VERIFIED))


def _from_sympy(term: Term, context: Context) -> Term | None:
    from scarab.engine.checking.balls import agreement

    value = _proposal(term)
    if value is None or value is term:
        return None
    if contains(value, lambda part: part is INFINITY):
        raise _undefined(term)
    if term.head == "factorial" and value.head == "gamma":
        return None
    if term.head not in _ROOTS | {"log"} and contains(value, lambda part: part.head == term.head):
        return None  # the same function at another point is no value
    agrees = agreement(term, value, {})
    if agrees is False:
        return None
    return context.record(Outcome(value, judgement=_CONFIRMED if agrees else NOT_VERIFIED))
