"""Algebraic numbers: their minimal polynomials, and the fields that they generate.

Resultants give a polynomial that has the number as a root. Balls then rule out all its irreducible
factors but one, so the choice is as exact as the algebra.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, lru_cache, reduce
from itertools import count
from typing import Any, TypeVar

from flint import acb, acb_poly, ctx, fmpq_mat, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from scarab.engine.algebra.gaussian import DIVISION_BY_ZERO
from scarab.engine.algebra.like_terms import joined, product_of, split_powers, sum_of, summands
from scarab.engine.algebra.rational import expanded
from scarab.engine.backends.polynomials import to_fmpq, to_fraction
from scarab.engine.checking.balls import ball_value
from scarab.engine.checking.roots import polynomial_of
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.limits import deep_recursion
from scarab.engine.rings.extensions import Extension, dense, grouped, sparse
from scarab.engine.solving.values import settle
from scarab.engine.terms import (
    ONE,
    PI,
    TWO,
    E,
    I,
    Integer,
    Term,
    add,
    as_integer,
    as_rational,
    call,
    divide,
    heads,
    multiply,
    number,
    power,
    subtract,
)

T = TypeVar("T")
Dense = Any  # an fmpq_poly

MAX_DEGREE = 2_000
_PRECISIONS = (128, 1_024, 8_192, 65_536)
_PLANE = fmpq_mpoly_ctx.get(("x", "y"), "lex")
_X, _Y = _PLANE.gens()


class NotAlgebraicError(ScarabError):
    """Its form does not show a number to be algebraic."""


def only_zero(candidates: Sequence[T], value: Callable[[T, int], Any]) -> T:
    """The one candidate whose value is zero, given that there is just one."""
    for bits in _PRECISIONS:
        if len(candidates) > 1:
            with ctx.workprec(bits):
                candidates = [each for each in candidates if value(each, bits).contains(0)]
    if len(candidates) != 1:
        raise ScarabError("This number could not be told from its conjugates. Simplify it first.")
    return candidates[0]


def value_at(polynomial: Dense, term: Term, bits: int) -> Any:
    return acb_poly([acb(c) for c in polynomial.coeffs()])(ball_value(term, {}, bits))


@lru_cache(maxsize=1024)
def minimal_polynomial(term: Term) -> Dense:
    """The monic one, over the rationals."""
    if (value := as_rational(term)) is not None:
        return fmpq_poly([-to_fmpq(value), 1])
    with deep_recursion():
        factors = [factor for factor, _ in _vanishing(term).factor()[1]]
    found = only_zero(factors, lambda factor, bits: value_at(factor, term, bits))
    return found / found.leading_coefficient()


def is_algebraic_number(term: Term) -> bool:
    try:
        minimal_polynomial(term)
    except NotAlgebraicError:
        return False
    return True


def _vanishing(term: Term) -> Dense:
    head, operands = term.head, term.args
    if term is I:
        return fmpq_poly([1, 0, 1])
    if head == "root_of":
        return polynomial_of(term)
    if head == "conj":
        return minimal_polynomial(operands[0])
    if head == heads.NEGATE:
        return minimal_polynomial(operands[0])(fmpq_poly([0, -1]))
    if head in (heads.ADD, heads.MULTIPLY, heads.DIVIDE):
        return _of_operation(term)
    if head == "exp" or (head == heads.POWER and operands[0] is E):
        return _cyclotomic(operands[-1], {PI: 1, I: 1}, term)
    if head == "cos":
        return _eliminated(_cyclotomic(operands[0], {PI: 1}, term), _Y**2 - 2 * _X * _Y + 1)
    if head == heads.POWER and (exponent := as_rational(operands[1])) is not None:
        return _of_power(minimal_polynomial(operands[0]), exponent)
    if (plainer := _by_definition(term)) is not None:
        return minimal_polynomial(plainer)
    raise _not_algebraic(term)


def _not_algebraic(term: Term) -> NotAlgebraicError:
    from scarab.engine.domains.base import quoted

    if term is PI or term is E:
        return NotAlgebraicError(f"{quoted(term)} is transcendental, not algebraic.", term)
    return NotAlgebraicError(f"{quoted(term)} is not written as an algebraic number.", term)


def _by_definition(term: Term) -> Term | None:
    if not term.args:
        return None
    z = term.args[0]
    if term.head == "sin" and split_powers(z)[1] == {PI: 1}:
        return call("cos", product_of(number(Fraction(1, 2) - split_powers(z)[0]), PI))
    return {
        "sqrt": power(z, divide(ONE, TWO)),
        "root": power(z, divide(ONE, term.args[-1])),
        "tan": divide(call("sin", z), call("cos", z)),
        "cot": divide(call("cos", z), call("sin", z)),
        "sec": divide(ONE, call("cos", z)),
        "csc": divide(ONE, call("sin", z)),
        "re": divide(add(z, call("conj", z)), TWO),
        "im": divide(subtract(z, call("conj", z)), multiply(TWO, I)),
        "abs": call("sqrt", call("re", multiply(z, call("conj", z)))),
    }.get(term.head)


def _require_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise LimitError(f"This number's degree may be too large: the limit is {MAX_DEGREE:,}.")


def _cyclotomic(angle: Term, unit: dict[Term, int], whole: Term) -> Dense:
    half_turns, factors = split_powers(angle)
    if factors != unit:
        raise _not_algebraic(whole)
    _require_degree((half_turns / 2).denominator)
    return fmpq_poly(fmpz_poly.cyclotomic((half_turns / 2).denominator))


def _eliminated(in_y: Dense, relation: Any) -> Dense:
    _require_degree(in_y.degree() * relation.degrees()[0])
    return fmpq_poly(dense(sparse(in_y.coeffs(), _PLANE).resultant(relation, 1), 0))


def _of_operation(term: Term) -> Dense:
    *earlier, last = term.args
    left = minimal_polynomial(call(term.head, *earlier) if len(earlier) > 1 else earlier[0])
    right = minimal_polynomial(last)
    if term.head != heads.ADD and not right[0]:
        if term.head == heads.DIVIDE:
            raise ScarabError(DIVISION_BY_ZERO, term)
        return right
    _require_degree(left.degree() * right.degree())
    powers = list(enumerate(left.coeffs()))
    if term.head == heads.MULTIPLY:
        return _eliminated(right, sum(c * _X**n * _Y ** (left.degree() - n) for n, c in powers))
    first = _X - _Y if term.head == heads.ADD else _X * _Y
    return _eliminated(right, sum(c * first**n for n, c in powers))


def _of_power(base: Dense, exponent: Fraction) -> Dense:
    if exponent < 0 and not base[0]:
        raise ScarabError(DIVISION_BY_ZERO)
    base = fmpq_poly(base.coeffs()[::-1]) if exponent < 0 else base
    _require_degree(exponent.denominator)
    raised = sparse(_raised(fmpq_poly([0, 1]), abs(exponent.numerator), base).coeffs(), _PLANE)
    return _eliminated(base, _X**exponent.denominator - raised)


def _raised(value: Dense, exponent: int, modulus: Dense) -> Dense:
    result = fmpq_poly([1])
    for bit in bin(exponent)[2:]:
        result = result * result * (value if bit == "1" else 1) % modulus
    return result


class NumberField:
    """The field that some numbers generate. An element is a polynomial in `primitive`."""

    def __init__(self, generators: Sequence[Term]) -> None:
        self.primitive: Term = Integer(0)
        self.modulus = fmpq_poly([0, 1])
        self._monomials: list[Term] = [ONE]  # a basis, in the generators
        self._known: dict[Term, Dense | None] = {}
        self._change: Any = None
        for generator in generators:
            self._adjoin(generator)

    @property
    def degree(self) -> int:
        return int(self.modulus.degree())

    def _adjoin(self, generator: Term) -> None:
        step = max(self.factor_at(generator))
        if step == 1:
            return
        sums = (add(self.primitive, multiply(Integer(k), generator)) for k in count(1))
        self.primitive = next(
            total for total in sums if minimal_polynomial(total).degree() == self.degree * step
        )
        self.modulus = minimal_polynomial(self.primitive)
        powers = [power(generator, Integer(n)) for n in range(1, step)]
        self._monomials += [multiply(old, new) for new in powers for old in self._monomials]
        self._known.clear()

    def factor_at(self, term: Term) -> dict[int, Dense]:
        """The number's minimal polynomial over this field: a coefficient for each power."""
        rational = sparse(minimal_polynomial(term).coeffs(), _PLANE, 0)
        factors = [rational]
        if self.degree > 1:
            factors = [f for f, _ in Extension(_PLANE, self.modulus.coeffs()).factors(rational)]

        def value(factor: dict[int, Dense], bits: int) -> Any:
            point = ball_value(term, {}, bits)
            return sum(value_at(c, self.primitive, bits) * point**n for n, c in factor.items())

        candidates = [
            {n: fmpq_poly(dense(c)) for (n,), c in grouped(factor, [0]).items()}
            for factor in factors
        ]
        return only_zero(candidates, value)

    def element(self, term: Term) -> Dense | None:
        """None if the number is algebraic and not in this field."""
        if (value := as_rational(term)) is not None:
            return fmpq_poly([to_fmpq(value)])
        if term not in self._known:
            found = fmpq_poly([0, 1]) if term is self.primitive else self._by_arithmetic(term)
            if found is None and self.degree % minimal_polynomial(term).degree() == 0:
                factor = self.factor_at(term)
                found = -factor.get(0, fmpq_poly()) if max(factor) == 1 else None
            self._known[term] = found
        return self._known[term]

    def _by_arithmetic(self, term: Term) -> Dense | None:
        exponent = as_integer(term.args[1]) if term.head == heads.POWER else 1
        if term.head not in heads.ARITHMETIC or exponent is None:
            return None
        values: list[Dense] = [self.element(operand) for operand in term.args]
        if any(value is None for value in values):
            return None
        if term.head == heads.POWER:
            base = values[0] if exponent >= 0 else self._inverse(values[0])
            return _raised(base, abs(exponent), self.modulus)
        if term.head in (heads.ADD, heads.NEGATE):
            return sum(values) if term.head == heads.ADD else -values[0]
        if term.head == heads.DIVIDE:
            values[1] = self._inverse(values[1])
        return reduce(lambda left, right: left * right % self.modulus, values)

    def _inverse(self, value: Dense) -> Dense:
        if value.is_zero():
            raise ScarabError(DIVISION_BY_ZERO)
        return value.xgcd(self.modulus)[1]

    def term(self, value: Dense) -> Term:
        """In the generators, as `1 + sqrt(6)`."""
        if self._change is None:
            rows = [self._coordinates(self.element(monomial)) for monomial in self._monomials]
            self._change = fmpq_mat(rows).inv()
        weights = (fmpq_mat([self._coordinates(value)]) * self._change).entries()
        pairs = zip(weights, self._monomials, strict=True)
        parts = [
            product_of(number(to_fraction(weight)), piece)
            for weight, monomial in pairs
            for piece in (summands(_plain(monomial)) if weight else ())
        ]
        return joined(sorted(summands(sum_of(parts)), key=lambda part: as_rational(part) is None))

    def _coordinates(self, value: Dense) -> list[Any]:
        return [value[n] for n in range(self.degree)]


@cache
def _plain(monomial: Term) -> Term:
    return settle(expanded(settle(monomial)))


@lru_cache(maxsize=64)
def number_field(*generators: Term) -> NumberField:
    return NumberField(generators)
