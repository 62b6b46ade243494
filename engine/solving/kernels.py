"""Equations that hold the unknown in several places: under roots, in exponents, in logarithms.

A kernel is a generator that depends on the unknown. Each method here leaves fewer of them.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from flint import fmpz

from scarab.engine.algebra.like_terms import split_powers
from scarab.engine.backends.generators import generator
from scarab.engine.backends.polynomials import Polynomial
from scarab.engine.branches.conditions import unequal
from scarab.engine.reading import read_term
from scarab.engine.solving.cases import NOT_COVERED, Search, Step, UnsolvedError
from scarab.engine.solving.field import Field, coefficients_in, normal, tidy
from scarab.engine.solving.inverses import (
    exponential,
    in_range_of_root,
    real_range,
    undo,
    undo_exponential,
)
from scarab.engine.solving.roots import nth_roots
from scarab.engine.solving.trigonometric import (
    CIRCULAR,
    common_measure,
    split_constant,
    trigonometric_steps,
)
from scarab.engine.solving.values import equal, settle
from scarab.engine.terms import (
    ONE,
    TWO,
    ZERO,
    E,
    Integer,
    Name,
    Term,
    add,
    as_rational,
    call,
    divide,
    free_names,
    heads,
    multiply,
    negate,
    number,
    power,
    rewrite,
    split_sign,
    substitute,
    subtract,
)

_HYPERBOLIC = frozenset({"sinh", "cosh", "tanh"})
_AS_LOGARITHM = {
    "asin": "-i log(i z + sqrt(1 - z^2))",
    "acos": "pi/2 + i log(i z + sqrt(1 - z^2))",
    "atan": "i*(log(1 - i z) - log(1 + i z))/2",
    "asinh": "log(z + sqrt(z^2 + 1))",
    "acosh": "log(z + sqrt(z + 1) sqrt(z - 1))",
    "atanh": "(log(1 + z) - log(1 - z))/2",
}


def steps_for(
    field: Field, polynomial: Polynomial, kernels: list[Term], unknown: Name, search: Search
) -> list[Step]:
    """Raises UnsolvedError if no method fits."""
    names = [kernel.args[0].head if kernel.args[1] is ONE else "" for kernel in kernels]
    growing = [kernel for kernel in kernels if _is_exponential(kernel, unknown)]
    if all(name in CIRCULAR for name in names):
        return trigonometric_steps(field, polynomial, kernels, unknown, search)
    if roots := [kernel for kernel in kernels if _root_degree(kernel)]:
        return _without_root(field, polynomial, max(roots, key=lambda k: k.depth), search)
    if _HYPERBOLIC.intersection(names):
        return [Step(rewrite(field.ring.term(polynomial), lambda p: _by_exponentials(p, unknown)))]
    if len(growing) == len(kernels):
        return _exponentials(field, polynomial, kernels, unknown, search)
    if all(name == "log" for name in names):
        return _logarithms(field, polynomial, kernels, search)
    if set(kernels) == {*growing, generator(unknown)}:
        return _lambert(field, polynomial, growing, unknown, search)
    for kernel in filter(_undoes_its_argument, kernels):
        line = field.coefficients(polynomial, kernel)
        if len(line) == 2 and not free_names(field.ring.term(line[1])):
            value = field.term(-line[0], line[1])
            bounds = real_range(kernel.args[0].head, call("re", value))
            steps = undo(kernel, value, unknown, search)
            return [Step(step.rest, (*step.conditions, *bounds)) for step in steps]
    if all(name in _AS_LOGARITHM or name == "log" for name in names):
        return _inverse_functions(field.ring.term(polynomial), unknown, search)
    raise UnsolvedError


def _undoes_its_argument(kernel: Term) -> bool:
    """As in log(e^x) and asin(sin x)."""
    outer, exponent = kernel.args
    if exponent is not ONE or len(outer.args) != 1:
        return False
    inner = outer.args[0]
    is_exponential = inner.head == "exp" or (inner.head == heads.POWER and inner.args[0] is E)
    return is_exponential if outer.head == "log" else outer.head == f"a{inner.head}"


def _inverse_functions(term: Term, unknown: Name, search: Search) -> list[Step]:
    """Through their logarithms. What holds throughout a region is left as it was written."""
    field = Field([plain := rewrite(term, lambda p: _by_logarithms(p, unknown))], search.scope)
    top = field.quotient(plain).top
    kernels = [part for part in field.used(top) if unknown in free_names(part)]
    if len(kernels) < 2:
        return [Step(plain)]
    steps = _logarithms(field, top, kernels, search)
    return [Step(ZERO, (equal(term),)) if step.rest is ZERO else step for step in steps]


def _by_logarithms(part: Term, unknown: Name) -> Term:
    if part.head not in _AS_LOGARITHM or unknown not in free_names(part):
        return part
    return substitute(read_term(_AS_LOGARITHM[part.head]), {Name("z"): part.args[0]})


def _is_exponential(kernel: Term, unknown: Name) -> bool:
    return unknown not in free_names(kernel.args[0])


def _root_degree(kernel: Term) -> int:
    exponent = as_rational(kernel.args[1])
    return exponent.denominator if exponent and exponent.numerator == 1 and exponent != 1 else 0


def _without_root(field: Field, polynomial: Polynomial, root: Term, search: Search) -> list[Step]:
    degree, stand_in = _root_degree(root), search.variable()
    parts = [field.ring.term(part) for part in field.coefficients(polynomial, root)]
    given = add(*[multiply(part, power(stand_in, Integer(n))) for n, part in enumerate(parts) if n])
    given, defining = add(given, parts[0]), subtract(power(stand_in, Integer(degree)), root.args[0])
    both = Field([given, defining], search.scope)
    tops = [both.quotient(term).top for term in (given, defining)]
    rest = both.ring.reduced(tops[0].resultant(tops[1], both.ring.index(stand_in)))
    if not both.is_zero(rest):
        search.may_invent = True
        return [Step(both.ring.term(rest))]
    # Every value solves it for one of the roots, as in √(x²) = x. It remains to say which root.
    if len(parts) == 2 and not free_names(parts[1]):
        value = tidy(divide(negate(parts[0]), parts[1]))
        return [Step(ZERO, (in_range_of_root(value, degree, search),))]
    return [Step(ZERO, (equal(field.ring.term(polynomial)),))]


def _by_exponentials(part: Term, unknown: Name) -> Term:
    if part.head not in _HYPERBOLIC or unknown not in free_names(part):
        return part
    up = power(E, part.args[0])
    odd, even = subtract(up, divide(ONE, up)), add(up, divide(ONE, up))
    top, bottom = {"sinh": (odd, TWO), "cosh": (even, TWO), "tanh": (odd, even)}[part.head]
    return divide(top, bottom)


def monomials_of(
    field: Field, polynomial: Polynomial, kernels: list[Term]
) -> Iterator[tuple[list[int], Term]]:
    """The powers of the kernels in each of its terms, and the coefficient."""
    if not kernels:
        yield [], field.ring.term(polynomial)
        return
    for n, part in enumerate(field.coefficients(polynomial, kernels[0])):
        if not part.is_zero():
            for powers, coefficient in monomials_of(field, part, kernels[1:]):
                yield [n, *powers], coefficient


def _by_exponent(
    field: Field, polynomial: Polynomial, kernels: list[Term], unknown: Name
) -> dict[Term, Term]:
    """The polynomial as a sum of coefficients times e to these exponents."""
    found: dict[Term, Term] = {}
    pieces = [(kernel.args[0], *split_constant(kernel.args[1], unknown)) for kernel in kernels]
    for powers, coefficient in monomials_of(field, polynomial, kernels):
        exponent: Term = ZERO
        for n, (base, varying, constant) in zip(powers, pieces, strict=True):
            exponent = add(exponent, multiply(Integer(n), varying, _log_of(base)))
            coefficient = multiply(coefficient, power(base, multiply(Integer(n), constant)))
        exponent = normal(exponent)
        exponent = next((e for e in found if normal(subtract(e, exponent)) is ZERO), exponent)
        found[exponent] = normal(add(found.get(exponent, ZERO), coefficient))
    return {exponent: part for exponent, part in found.items() if part is not ZERO}


def _log_of(base: Term) -> Term:
    """log 12 is 2 log 2 + log 3, so that powers of related bases are seen to be related."""
    value = as_rational(base)
    if value is None or value <= 0 or max(value.as_integer_ratio()) > 10**12:
        return settle(call("log", base))
    return add(
        *[
            multiply(number(sign * count), call("log", Integer(int(prime))))
            for sign, part in zip((1, -1), value.as_integer_ratio(), strict=True)
            for prime, count in fmpz(part).factor()
        ]
    )


def _exponentials(
    field: Field, polynomial: Polynomial, kernels: list[Term], unknown: Name, search: Search
) -> list[Step]:
    parts = _by_exponent(field, polynomial, kernels, unknown)
    if len(parts) < 2:
        return [Step(next(iter(parts.values()), ZERO))]
    first = next(iter(parts))
    gaps = [normal(subtract(exponent, first)) for exponent in parts]
    if len(parts) == 2:
        low, high = parts.values()
        if not (free_names(low) or free_names(high)):
            return undo_exponential(E, gaps[1], tidy(divide(negate(low), high)), search)
    if (measure := common_measure(gaps)) is None:
        raise UnsolvedError
    unit, multiples = measure
    if split_sign(unit)[0]:
        unit, multiples = negate(unit), [-multiple for multiple in multiples]
    kernel = exponential(unit)
    if len([p for p in split_powers(kernel)[1] if unknown in free_names(p)]) != 1:
        kernel = power(E, unit)
    powers = [power(kernel, number(multiple - min(multiples))) for multiple in multiples]
    return [Step(add(*map(multiply, parts.values(), powers)))]


def _logarithms(
    field: Field, polynomial: Polynomial, kernels: list[Term], search: Search
) -> list[Step]:
    monomials = list(monomials_of(field, polynomial, kernels))
    if any(sum(powers) > 1 for powers, _ in monomials):
        raise UnsolvedError
    weights = {powers.index(1): part for powers, part in monomials if any(powers)}
    constant = add(*[part for powers, part in monomials if not any(powers)])
    measure = common_measure(list(weights.values()))
    if measure is None:
        raise UnsolvedError
    unit, multiples = measure
    if not search.holds(unequal(unit)):
        search.gaps.append(NOT_COVERED)
    pairs = zip(weights, multiples, strict=True)
    product = multiply(*[power(kernels[n].args[0].args[0], number(k)) for n, k in pairs])
    rest = normal(subtract(product, exponential(divide(negate(constant), unit))), search.scope)
    if rest is ZERO:  # true but for multiples of 2πi
        return [Step(ZERO, (equal(field.ring.term(polynomial)),))]
    search.may_invent = True
    return [Step(rest, (unequal(unit),))]


def _lambert(
    field: Field, polynomial: Polynomial, growing: list[Term], unknown: Name, search: Search
) -> list[Step]:
    """e^(px) = c (x + b)^k, whose solutions are the branches of Lambert's W."""
    parts = _by_exponent(field, polynomial, growing, unknown)
    if len(parts) != 2:
        raise UnsolvedError
    (low, below), (high, above) = parts.items()
    line = coefficients_in(subtract(high, low), unknown)
    shape = _power_of_line(normal(divide(negate(below), above)), unknown)
    if line is None or len(line) != 2 or shape is None:
        raise UnsolvedError
    (scale, shift, degree), rate = shape, line[1]
    conditions = tuple(unequal(part) for part in (scale, rate) if free_names(part))
    if not all(map(search.holds, conditions)):
        search.gaps.append(NOT_COVERED)
    slope = tidy(divide(negate(rate), number(degree)))
    steps = []
    for root in nth_roots(
        tidy(power(scale, number(1 if degree > 0 else -1))), abs(degree), search.scope
    ):
        argument = tidy(divide(multiply(slope, exponential(multiply(slope, shift))), root))
        is_real = search.is_real(unknown) and search.is_real(slope) and search.is_real(shift)
        for branch in ((), (negate(ONE),)) if is_real else ((search.integer(),),):
            value = divide(call("lambertw", argument, *branch), slope)
            steps.append(Step(add(unknown, shift, negate(value)), conditions))
    return steps


def _power_of_line(term: Term, unknown: Name) -> tuple[Term, Term, int] | None:
    """c, b and k, if the term is c (x + b)^k."""
    field = Field([term, unknown])
    lines = [
        (factor, sign * int(count))
        for sign, part in zip((1, -1), field.quotient(term), strict=True)
        for factor, count in part.factor()[1]
        if generator(unknown) in field.used(factor)
    ]
    if len(lines) != 1 or len(parts := field.coefficients(lines[0][0], generator(unknown))) != 2:
        return None
    shift, degree = field.term(*parts), lines[0][1]
    return normal(divide(term, power(add(unknown, shift), number(Fraction(degree))))), shift, degree
