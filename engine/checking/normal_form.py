"""Proofs that two terms are equal, by exact arithmetic on quotients of polynomials."""

from fractions import Fraction
from math import lcm

from scarab.engine.algebra.constant_terms import is_scalar
from scarab.engine.algebra.gaussian import UNIT, Gaussian, as_gaussian
from scarab.engine.backends.polynomials import Ring
from scarab.engine.errors import ScarabError
from scarab.engine.terms import (
    ONE,
    TWO,
    E,
    I,
    Name,
    Term,
    add,
    as_integer,
    call,
    contains,
    divide,
    fold,
    free_names,
    heads,
    is_packed,
    multiply,
    number,
    rewrite,
    subterms,
    subtract,
    with_operands,
)
from scarab.engine.terms.binding import bound_variable

_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_WAVES = frozenset({*_CIRCULAR, *[f"{name}h" for name in _CIRCULAR]})
_LARGEST_DEGREE = 200  # beyond it, expanding what was written in brief costs more than sampling
_LARGEST_MULTIPLE = 48
_Linear = dict[Term, Gaussian]


def _is_opaque(part: Term) -> bool:
    return is_packed(part) or part.head in ("cases", "diff") or bound_variable(part) is not None


def _degree(part: Term, degrees: list[int]) -> int:
    if part.head == heads.POWER and degrees and part.args[0].head:
        return degrees[0] * abs(as_integer(part.args[1]) or 1)
    if part.head in (heads.MULTIPLY, heads.DIVIDE):
        return sum(degrees)
    return max(degrees, default=1)


def _same_quotient(left: Term, right: Term) -> bool:
    degree = max(fold(side, _degree, stop=is_packed) for side in (left, right))
    if degree > _LARGEST_DEGREE and not (is_packed(left) or is_packed(right)):
        return False
    try:
        ring = Ring([left, right])
        first, second = ring.quotient(left), ring.quotient(right)
        return bool(ring.reduced(first.top * second.bottom - second.top * first.bottom).is_zero())
    except ScarabError:
        return False


def proof_of_equality(left: Term, right: Term) -> str | None:
    """How they were found equal wherever both are defined; None if they were not."""
    if any(contains(side, _is_many_valued) for side in (left, right)):
        return None
    if _same_quotient(left, right):
        return "Both sides have the same normal form, in exact arithmetic."
    forms = _in_exponentials(_split_powers(left), _split_powers(right))
    if forms is not None and _same_quotient(*forms):
        return "Written in exponentials, both sides have the same normal form."
    return None


def _is_many_valued(part: Term) -> bool:
    is_antiderivative = part.head == "integrate" and len(part.args) < 4
    return part.head == heads.PLUS_MINUS or is_antiderivative


def _linear(term: Term) -> _Linear:
    """The term as a sum of Gaussian multiples of other terms."""

    def combine(part: Term, operands: list[_Linear]) -> _Linear:
        if (value := as_gaussian(part)) is not None:
            return {ONE: value}
        if not operands:
            return {part: UNIT}
        if part.head == heads.NEGATE:
            return {key: -value for key, value in operands[0].items()}
        if part.head == heads.DIVIDE:
            if operands[1].keys() != {ONE} or not operands[1][ONE]:
                return {part: UNIT}
            return {key: value / operands[1][ONE] for key, value in operands[0].items()}
        total = operands[0]
        for other in operands[1:]:
            pairs = [*total.items(), *other.items()]
            if part.head == heads.MULTIPLY:
                if len(total) * len(other) > 16:
                    return {part: UNIT}
                pairs = [
                    (_monomial(a, b), x * y) for a, x in total.items() for b, y in other.items()
                ]
            total = {}
            for key, value in pairs:
                total[key] = total.get(key, Gaussian()) + value
        return total

    def stop(part: Term) -> bool:
        return part.head not in heads.ARITHMETIC or part.head == heads.POWER or is_packed(part)

    return fold(term, combine, stop=stop)


def _monomial(left: Term, right: Term) -> Term:
    product = multiply(left, right)
    return multiply(*sorted(product.args, key=repr)) if product.head == heads.MULTIPLY else product


def _exponent(part: Term) -> Term | None:
    """u, if the part is a rational function of exp(u)."""
    if part.head == heads.POWER and part.args[0] is E:
        return part.args[1]
    if (part.head == "exp" or part.head in _WAVES) and len(part.args) == 1:
        return multiply(I, part.args[0]) if part.head in _CIRCULAR else part.args[0]
    return None


def _split_powers(term: Term) -> Term:
    """b^(u + c) as b^c exp(u log b). At b = 0 a power, where defined, is a limit of this."""

    def split(part: Term) -> Term:
        if part.head != heads.POWER or part.args[0] is E or not free_names(part.args[1]):
            return part
        base, linear = part.args[0], _linear(part.args[1])
        constant = linear.pop(ONE, Gaussian())
        if constant.imag or as_gaussian(base) == Gaussian():
            return part
        rest = add(*[multiply(value.term, key) for key, value in linear.items()])
        exponential = call("exp", call(heads.MULTIPLY, rest, call("log", base)))
        return call(heads.MULTIPLY, call(heads.POWER, base, constant.term), exponential)

    return rewrite(term, split, stop=_is_opaque)


def _in_exponentials(left: Term, right: Term) -> tuple[Term, Term] | None:
    """With a new name for exp(u/n) and one for exp(iu/n), for each u in the exponents."""
    exponents = {
        part: _linear(exponent)
        for side in (left, right)
        for part in subterms(side, stop=_is_opaque)
        if (exponent := _exponent(part)) is not None
    }
    if not exponents or any(contains(part, lambda p: not is_scalar(p)) for part in exponents):
        return None
    shares: dict[Term, list[tuple[tuple[Term, bool], Fraction]]] = {
        part: [
            ((key, is_imaginary), share)
            for key, value in linear.items()
            for is_imaginary, share in ((False, value.real), (True, value.imag))
            if share
        ]
        for part, linear in exponents.items()
    }
    scales: dict[tuple[Term, bool], int] = {}
    for unit, share in (pair for pairs in shares.values() for pair in pairs):
        scales[unit] = lcm(scales.get(unit, 1), share.denominator)
    if any(
        abs(share * scales[unit]) > _LARGEST_MULTIPLE for s in shares.values() for unit, share in s
    ):
        return None
    names = {unit: Name(f"?{n}") for n, unit in enumerate(scales)}

    def combine(part: Term, operands: list[Term]) -> Term:
        if part not in shares:
            return with_operands(part, operands)
        factors = [
            call(heads.POWER, names[unit], number(share * scales[unit]))
            for unit, share in shares[part]
        ]
        return _wave(part.head, multiply(*factors))

    def stop(part: Term) -> bool:
        return part in shares or _is_opaque(part)

    return fold(left, combine, stop=stop), fold(right, combine, stop=stop)


def _wave(name: str, exponential: Term) -> Term:
    if name not in _WAVES:
        return exponential
    inverse = call(heads.DIVIDE, ONE, exponential)
    even = divide(add(exponential, inverse), TWO)
    odd = divide(subtract(exponential, inverse), multiply(TWO, I if name in _CIRCULAR else ONE))
    quotients = {
        "sin": (odd, ONE),
        "cos": (even, ONE),
        "tan": (odd, even),
        "cot": (even, odd),
        "sec": (ONE, even),
        "csc": (ONE, odd),
    }
    return divide(*quotients[name[:3]])
