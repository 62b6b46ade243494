"""Exact values off the real line, such as log(1 + i), e^(iπ/3), acos 2 and (1 + i√3)³."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING

from scarab.engine.algebra.gaussian import as_gaussian
from scarab.engine.algebra.identities import as_power
from scarab.engine.algebra.like_terms import split_powers, summands
from scarab.engine.algebra.radicals import square_radicand
from scarab.engine.terms import (
    PI,
    ZERO,
    E,
    I,
    Integer,
    Term,
    as_integer,
    as_rational,
    call,
    contains,
    free_names,
    heads,
    is_packed,
    multiply,
    negate,
    subterms,
)

if TYPE_CHECKING:
    from scarab.engine.algebra.complex_parts import Plane

_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_PERIODIC = frozenset({*_CIRCULAR, *[f"{name}h" for name in _CIRCULAR]})
_LARGEST_SURD = 120  # nodes
_HIGHEST_POWER = 64


def _plane() -> Plane:
    from scarab.engine.algebra.complex_parts import Plane
    from scarab.engine.algebra.rewriter import Form, Rewriter
    from scarab.engine.scope import Scope

    return Plane(Rewriter(Scope(), Form.FREE))


def _has_i(term: Term) -> bool:
    return contains(term, lambda part: part is I)


@lru_cache(maxsize=1024)
def complex_value(term: Term) -> Term | None:
    """For a call or a power at exact constants: its value, or None if this has none to offer."""
    whole = as_power(term)
    if whole.head == heads.POWER:
        return _power(term, *whole.args)
    if len(term.args) != 1:
        return None
    argument = term.args[0]
    if term.head in ("re", "im", "conj", "abs", "arg"):
        from scarab.engine.algebra.part_functions import worked_out

        return worked_out(term, _plane().rewriter)
    if term.head in _PERIODIC and split_powers(argument)[1].get(I) == 1:
        from scarab.engine.algebra.trigonometry import without_i

        return without_i(term, _plane().rewriter)
    if term.head == "log" and _has_i(argument):
        plane = _plane()
        angle = plane.argument(argument)
        is_plain = not contains(angle, lambda part: heads.is_function(part.head))
        return plane.rectangular(term) if is_plain and angle is not ZERO else None
    if (value := as_rational(argument)) is not None and _leaves_the_reals(term.head, value):
        if term.head == "asin" and value < 0:  # by symmetry, which gives the shorter logarithm
            term = negate(call("asin", negate(argument)))
        return _plane().rectangular(term)
    return None


def _leaves_the_reals(head: str, value: Fraction) -> bool:
    return value < 1 if head == "acosh" else head in ("asin", "acos", "atanh") and abs(value) > 1


def _power(term: Term, base: Term, exponent: Term) -> Term | None:
    if base is E:
        turning = [split_powers(part) for part in summands(exponent) if _has_i(part)]
        is_special = len(turning) == 1 and turning[0][1] == {PI: 1, I: 1}
        if not is_special or turning[0][0].denominator not in (1, 2, 3, 4, 6):
            return None
        return _plane().rectangular(term)
    unit, value = as_gaussian(base), as_gaussian(exponent)
    if unit and value and unit.norm == 1 and not (unit.real and unit.imag) and not value.real:
        return _plane().rectangular(term)
    return None


def _is_surd(term: Term) -> bool:
    """Whether it is made of rationals, i and square roots of rationals, by + − × and /."""
    if term.size > _LARGEST_SURD or is_packed(term) or free_names(term):
        return False
    return all(
        isinstance(part, Integer)
        or part is I
        or square_radicand(part)
        or (part.head in heads.ARITHMETIC and part.head != heads.POWER)
        for part in subterms(term, stop=lambda part: part.head == "sqrt")
    )


def _is_complex_surd(term: Term) -> bool:
    """A sum such as 1 + i√3, with any rational factor."""
    if not term.args or not _is_surd(term) or not _has_i(term):
        return False
    return contains(term, lambda p: p.head == heads.ADD and contains(p, lambda q: q.head == "sqrt"))


def surd_arithmetic(term: Term) -> Term | None:
    """Multiply, divide and raise complex numbers that hold square roots, in a product too."""
    if term.head == heads.POWER:
        exponent = as_integer(term.args[1])
        folds = exponent and abs(exponent) <= _HIGHEST_POWER and _is_complex_surd(term.args[0])
        return _plane().rectangular(term) if folds else None
    if term.head == heads.DIVIDE:
        top, bottom = term.args
        is_sum_below = bottom.head == heads.ADD and _is_surd(bottom) and _has_i(bottom)
        folds = is_sum_below and _is_surd(top) and any(map(_is_complex_surd, term.args))
        return _plane().rectangular(term) if folds else None
    if term.head != heads.MULTIPLY or not any(map(_is_complex_surd, term.args)):
        return None
    numbers = [factor for factor in term.args if _is_surd(factor)]
    others = [factor for factor in term.args if factor not in numbers]
    if sum(as_rational(factor) is None for factor in numbers) < 2:
        return None
    return multiply(_plane().rectangular(multiply(*numbers)), *others)
