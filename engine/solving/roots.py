"""The roots of a polynomial in one variable: in radicals where they are readable."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, isqrt
from typing import Any

from flint import fmpq_poly

from scarab.engine.algebra.like_terms import joined, product_of
from scarab.engine.algebra.measure import length
from scarab.engine.algebra.radicals import split_root
from scarab.engine.backends.generators import generator, is_algebraic
from scarab.engine.backends.polynomials import Polynomial, primitive, to_fmpq, to_fraction
from scarab.engine.branches.conditions import unequal
from scarab.engine.branches.reasoning import decide
from scarab.engine.scope import Scope
from scarab.engine.solving.field import Field, coefficients_in, normal, tidy
from scarab.engine.solving.values import (
    HALF,
    complex_value,
    equal,
    is_zero_at,
    put,
    settle,
    sign_at,
)
from scarab.engine.terms import (
    ONE,
    PI,
    TWO,
    ZERO,
    E,
    I,
    Integer,
    Name,
    Term,
    add,
    as_rational,
    call,
    contains,
    divide,
    free_names,
    heads,
    multiply,
    negate,
    number,
    power,
    split_sign,
    subterms,
    subtract,
)

_X = Name("x")
UNKNOWN = Name("?root")  # no user's name can be this one


@dataclass(frozen=True, slots=True)
class Root:
    value: Term
    conditions: tuple[Term, ...] = ()


def polynomial_term(coefficients: Sequence[Term], variable: Term) -> Term:
    """From coefficients by rising powers."""
    return joined(
        multiply(part, power(variable, Integer(n)) if n else ONE)
        for n, part in reversed(list(enumerate(coefficients)))
        if part is not ZERO
    )


def rational_roots(dense: Any) -> list[Term]:
    """The distinct roots of an `fmpq_poly`."""
    return [root for factor, _ in dense.factor()[1] for root in irreducible_roots(factor)]


def irreducible_roots(dense: Any) -> list[Term]:
    whole = dense.numer()
    whole = whole / whole.content() * (1 if whole.leading_coefficient() > 0 else -1)
    coefficients = [number(int(part)) for part in whole.coeffs()]
    degree = whole.degree()
    if degree > 2 and (order := int(whole.is_cyclotomic())):
        return [unit_root(Fraction(k, order)) for k in range(order) if gcd(k, order) == 1]
    if (found := _in_radicals(coefficients, Scope())) is not None:
        return found
    polynomial = settle(polynomial_term(coefficients, _X))
    return [call("root_of", polynomial, _X, Integer(k + 1)) for k in range(degree)]


def roots_of(coefficients: Sequence[Term], scope: Scope) -> list[Root] | None:
    """All roots, given that the last coefficient is not zero. None if we have no form for them."""
    values = [as_rational(part) for part in coefficients]
    if None not in values:
        return list(map(Root, rational_roots(_dense(values))))
    found = _in_radicals(coefficients, scope) or _through_norm(coefficients)
    if found is not None:
        return list(map(Root, found))
    return _cardano(coefficients, scope) if len(coefficients) == 4 else None


def _dense(values: Sequence[Any]) -> Any:
    return fmpq_poly([to_fmpq(value) for value in values])


def _in_radicals(coefficients: Sequence[Term], scope: Scope) -> list[Term] | None:
    """Linear or quadratic in a power of x, or of x − a."""
    if len(coefficients) == 2:
        return [tidy(divide(negate(coefficients[0]), coefficients[1]))]
    if len(coefficients) == 3:
        return _quadratic(coefficients, scope)
    shift: Term = ZERO
    if _step(coefficients) == 1 and len(coefficients) <= 13:
        shift, coefficients = _depressed(coefficients)
    step = _step(coefficients)
    inner = _in_radicals(coefficients[::step], scope) if step > 1 else None
    if inner is None:
        return None
    roots = [root for value in inner for root in nth_roots(value, step, scope)]
    return roots if shift is ZERO else [tidy(add(shift, root)) for root in roots]


def _step(coefficients: Sequence[Term]) -> int:
    return gcd(*[n for n, part in enumerate(coefficients) if part is not ZERO])


def _depressed(coefficients: Sequence[Term]) -> tuple[Term, list[Term]]:
    degree = Integer(len(coefficients) - 1)
    shift = tidy(divide(negate(coefficients[-2]), multiply(degree, coefficients[-1])))
    moved = coefficients_in(polynomial_term(coefficients, add(UNKNOWN, shift)), UNKNOWN)
    assert moved is not None
    return shift, moved


def _quadratic(coefficients: Sequence[Term], scope: Scope) -> list[Term]:
    c, b, a = coefficients
    if b is ZERO:
        return nth_roots(tidy(divide(negate(c), a)), 2, scope)
    discriminant = normal(subtract(power(b, TWO), multiply(Integer(4), a, c)), scope)
    root = square_root(discriminant, scope)
    tops = dict.fromkeys([add(negate(b), negate(root)), add(negate(b), root)])
    return [tidy(divide(top, multiply(TWO, a))) for top in tops]


def square_root(value: Term, scope: Scope) -> Term:
    """One of the two square roots, not always the principal one, with squares taken out."""
    if value is ZERO:
        return ZERO
    if not free_names(value):
        return _constant_square_root(value)
    sines = [call("sin", *part.args) for part in subterms(value) if part.head == "cos"]
    field = Field([value, *sines], scope)  # cos² t − 1 is minus a square
    scale = Fraction(1)
    outside, inside = [field.one, field.one], [field.one, field.one]
    for side, part in enumerate(field.quotient(value)):
        content, factors = field.reduced(part).factor()
        scale *= to_fraction(content) ** (-1 if side else 1)
        for factor, count in factors:
            outside[side] *= factor ** (count // 2)
            inside[side] *= factor ** (count % 2)
    out, rest = split_root(abs(scale), 2)
    sign = 1 if scale > 0 else -1
    if inside[0].is_one() and inside[1].is_one():  # √2/2, not √(1/2)
        out, rest = out / rest.denominator, rest * rest.denominator**2
    radicand = field.term(inside[0] * sign * rest.numerator, inside[1] * rest.denominator)
    factor = multiply(number(out), field.term(*outside))
    is_negative = decide(call(heads.LESS, radicand, ZERO), scope)
    is_positive = decide(call(heads.GREATER, radicand, ZERO), scope)
    if is_negative or (_looks_negative(radicand) and not is_positive):
        factor, radicand = multiply(factor, I), normal(negate(radicand))
    return settle(product_of(factor, settle(call("sqrt", _positive_first(radicand)))))


def _looks_negative(term: Term) -> bool:
    """Whether each of its terms has a minus sign, as in −k/m: that is a square of i √(k/m)."""
    return all(split_sign(part)[0] for part in (term.args if term.head == heads.ADD else [term]))


def _positive_first(term: Term) -> Term:
    if term.head != heads.ADD:
        return term
    return add(*sorted(term.args, key=lambda part: split_sign(part)[0]))


def _constant_square_root(value: Term) -> Term:
    if (ratio := as_rational(value)) is not None:
        top, bottom = ratio.as_integer_ratio()
        return settle(
            product_of(settle(call("sqrt", number(top * bottom))), number(Fraction(1, bottom)))
        )
    if sign_at(value) == -1:
        return tidy(multiply(I, _constant_square_root(tidy(negate(value)))))
    field = Field([value])
    top, bottom = field.quotient(value)
    used = field.used(top)
    if len(used) == 1 and bottom.is_one() and used[0].args[1] is HALF:
        # √(a + b√c) needs no nesting when a² − b²c is a square.
        c, parts = as_rational(used[0].args[0]), field.dense(top, used[0]).coeffs()
        a, b = map(to_fraction, parts[:2])
        if c is not None and a > 0 and (norm := _exact_root(a * a - b * b * c)) is not None:
            first, second = (call("sqrt", number((a + d) / 2)) for d in (norm, -norm))
            return tidy(add(first, second if b > 0 else negate(second)))
    content, _ = primitive(top)
    out, _ = split_root(abs(content), 2) if content and bottom.is_one() else (Fraction(1), 0)
    radicand = tidy(divide(value, number(out * out)))
    plain = settle(call("sqrt", value))
    return min(tidy(multiply(number(out), call("sqrt", radicand))), plain, key=length)


def _exact_root(value: Fraction) -> Fraction | None:
    if value < 0:
        return None
    root = Fraction(isqrt(value.numerator), isqrt(value.denominator))
    return root if root * root == value else None


def unit_root(turns: Fraction) -> Term:
    """e^(2πi·turns): as a + bi for the familiar angles."""
    turns -= round(turns)
    angle = product_of(number(2 * turns), PI)
    if turns.denominator in (1, 2, 3, 4, 6, 8, 12):
        return tidy(add(call("cos", angle), multiply(call("sin", angle), I)))
    return power(E, product_of(angle, I))


def nth_roots(value: Term, degree: int, scope: Scope) -> list[Term]:
    if value is ZERO:
        return [ZERO]
    if degree == 2:
        root = square_root(value, scope)
        return [tidy(negate(root)), root]
    offset, modulus = _polar(value)
    size = settle(power(modulus, number(Fraction(1, degree))))
    if offset.denominator == 8:  # the modulus has a square root in it
        square = settle(power(normal(power(modulus, TWO)), number(Fraction(1, degree))))
        size = product_of(call("sqrt", square)) if as_rational(square) else size
    units = [unit_root((k + offset) / degree) for k in range(degree)]
    return [tidy(multiply(size, unit)) for unit in units]


def _polar(value: Term) -> tuple[Fraction, Term]:
    """The turns and the modulus of a constant on an axis or a diagonal; else 0 and the value."""
    for eighths in () if free_names(value) else (4, 2, -2, 1, -1, 3, -3):
        turned = tidy(multiply(value, unit_root(Fraction(-eighths, 8))))
        if sign_at(turned) == 1:
            return Fraction(eighths, 8), turned
        if not contains(value, lambda part: part is I):
            break
    return Fraction(0), value


def _through_norm(coefficients: Sequence[Term]) -> list[Term] | None:
    """With algebraic coefficients: those roots of a rational multiple that are its own."""
    polynomial = polynomial_term(coefficients, UNKNOWN)
    field = Field([polynomial])
    norm = rational_multiple(field, field.quotient(polynomial).top, generator(UNKNOWN))
    if norm is None:
        return None
    return [root for root in rational_roots(norm) if is_zero_at(polynomial, {UNKNOWN: root})]


def rational_multiple(field: Field, polynomial: Polynomial, variable: Term) -> Any:
    """An `fmpq_poly` with all of this one's roots, or None if a coefficient is not algebraic."""
    for monomial, value in field.ring.relations * 2:
        part = field.used(monomial)[0]
        if (is_algebraic(part) or part.args[0].head == "root_of") and part in field.used(
            polynomial
        ):
            polynomial = polynomial.resultant(monomial - value, field.ring.generators.index(part))
    return field.dense(polynomial, variable) if field.used(polynomial) == [variable] else None


def _cardano(coefficients: Sequence[Term], scope: Scope) -> list[Root]:
    shift, (low, middle, _, leading) = _depressed(coefficients)
    third = tidy(divide(middle, multiply(Integer(3), leading)))
    half = tidy(divide(negate(low), multiply(TWO, leading)))
    root = square_root(normal(add(power(half, TWO), power(third, Integer(3))), scope), scope)
    size = power(tidy(add(half, root)), number(Fraction(1, 3)))
    generic = (unequal(third),) if free_names(third) else ()
    roots = []
    for k in range(3):
        first, second = unit_root(Fraction(k, 3)), unit_root(Fraction(-k, 3))
        parts = shift, multiply(first, size), negate(divide(multiply(second, third), size))
        roots.append(Root(settle(add(*parts)), generic))
    if generic:
        cubes = nth_roots(tidy(multiply(TWO, half)), 3, scope)
        roots += [Root(tidy(add(shift, cube)), (equal(third),)) for cube in cubes]
    return roots


def multiplicity(polynomial: Sequence[Term], root: Term, scope: Scope) -> int:
    """How many derivatives vanish there, the polynomial itself included."""
    coefficients, count = list(polynomial), 0
    while len(coefficients) > 1:
        if normal(put(polynomial_term(coefficients, UNKNOWN), {UNKNOWN: root}), scope) is not ZERO:
            break
        coefficients = [multiply(Integer(n), c) for n, c in enumerate(coefficients)][1:]
        count += 1
    return count


def reading_order(value: Term, point: dict[Name, Term] | None = None) -> tuple[float, ...]:
    """Real numbers rising, then the others pair by pair, then what is not a number."""
    found = complex_value(value, point)
    if found is None:
        return (2,)
    imaginary = found.imag if abs(found.imag) > 1e-25 * abs(found) else 0.0
    return bool(imaginary), round(found.real, 13), round(abs(imaginary), 13), imaginary
