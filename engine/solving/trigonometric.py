"""Equations in several trigonometric functions, brought down to one function of one angle."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import comb, gcd, lcm

from scarab.engine.algebra.like_terms import joined, summands
from scarab.engine.algebra.rational import expanded
from scarab.engine.backends.generators import generator
from scarab.engine.backends.polynomials import Polynomial
from scarab.engine.solving.cases import Search, Step, UnsolvedError
from scarab.engine.solving.field import Field, normal, tidy
from scarab.engine.solving.inverses import as_fraction
from scarab.engine.solving.roots import polynomial_term
from scarab.engine.solving.values import complex_value, equal, generic_point, names_in, put, settle
from scarab.engine.terms import (
    ONE,
    PI,
    TWO,
    ZERO,
    Integer,
    Name,
    Term,
    add,
    call,
    divide,
    free_names,
    multiply,
    negate,
    number,
    power,
    rewrite,
    subtract,
)

CIRCULAR = frozenset({"sin", "cos", "tan", "cot"})
_LARGEST_MULTIPLE = 60
_SINE, _COSINE = Name("?sine"), Name("?cosine")


def split_constant(term: Term, unknown: Name) -> tuple[Term, Term]:
    """The part that varies with the unknown, and the rest."""
    parts = summands(expanded(settle(term)))
    varying = [part for part in parts if unknown in free_names(part)]
    return joined(varying), joined(part for part in parts if part not in varying)


def common_measure(terms: Sequence[Term]) -> tuple[Term, list[int]] | None:
    """A term of which each is a whole multiple, and those multiples."""
    first = next((term for term in terms if term is not ZERO), None)
    if first is None:
        return None
    ratios = [_ratio(term, first) for term in terms]
    known = [ratio for ratio in ratios if ratio is not None]
    if len(known) < len(terms):
        return None
    unit = Fraction(gcd(*[r.numerator for r in known]), lcm(*[r.denominator for r in known]))
    multiples = [int(ratio / unit) for ratio in known]
    if max(map(abs, multiples)) > _LARGEST_MULTIPLE:
        return None
    return tidy(multiply(number(unit), first)), multiples


def _ratio(term: Term, other: Term) -> Fraction | None:
    ratio = normal(divide(term, other))
    if not (names := names_in(ratio)):
        return as_fraction(ratio)
    # x log 4 over x log 2 + x log 3 may still hold a name, and yet be constant.
    value = complex_value(ratio, generic_point(names))
    guess = Fraction(value.real).limit_denominator(60) if value else None
    is_right = guess and normal(subtract(term, multiply(number(guess), other))) is ZERO
    return guess if is_right else None


def trigonometric_steps(
    field: Field, polynomial: Polynomial, kernels: list[Term], unknown: Name, search: Search
) -> list[Step]:
    calls = [kernel.args[0] for kernel in kernels]
    if (steps := _equal_angles(field, polynomial, kernels, search)) is not None:
        return steps
    parts = [split_constant(function.args[0], unknown) for function in calls]
    if (measure := common_measure([varying for varying, _ in parts])) is None:
        raise UnsolvedError
    angle, multiples = measure
    forms = {
        function: _in_one_angle(function.head, multiple, phase)
        for function, multiple, (_, phase) in zip(calls, multiples, parts, strict=True)
    }
    whole = field.ring.term(polynomial)
    whole = settle(rewrite(whole, lambda part: forms.get(part, part), stop=forms.__contains__))
    circle = Field([whole, _SINE, _COSINE], search.scope)
    sine, cosine = (circle.variables[generator(name)] for name in (_SINE, _COSINE))
    top = circle.quotient(whole).top
    if circle.is_zero(_without_square(circle, top, _SINE, 1 - cosine**2)):
        return [Step(ZERO)]
    return [
        s for f in circle.factors(top) for s in _on_circle(circle, f, angle, search, sine, cosine)
    ]


def _equal_angles(
    field: Field, polynomial: Polynomial, kernels: list[Term], search: Search
) -> list[Step] | None:
    """sin u = ±cos v and the like say that the angles are equal or opposite."""
    if len(kernels) != 2:
        return None
    first, second = (field.variables[kernel] for kernel in kernels)
    if polynomial not in (first - second, first + second, second - first):
        return None
    is_sum = polynomial == first + second
    (f, u), (g, v) = ((kernel.args[0].head, kernel.args[0].args[0]) for kernel in kernels)
    u, v = (
        subtract(divide(PI, TWO), given) if name in ("sin", "cot") else given
        for name, given in ((f, u), (g, v))
    )
    if {f, g} <= {"tan", "cot"}:
        return [Step(add(u, v if is_sum else negate(v), negate(multiply(PI, search.integer()))))]
    if not {f, g} <= {"sin", "cos"}:
        return None
    v = add(v, PI) if is_sum else v
    return [Step(add(u, w, multiply(TWO, PI, search.integer()))) for w in (negate(v), v)]


def _in_one_angle(name: str, multiple: int, phase: Term) -> Term:
    """The function of `multiple` times the angle plus `phase`, by de Moivre's theorem."""
    size = abs(multiple)
    parts = [
        multiply(
            number(comb(size, k) * (-1) ** (k // 2)),
            power(_SINE, Integer(k)) if k else ONE,
            power(_COSINE, Integer(size - k)) if k < size else ONE,
        )
        for k in range(size + 1)
    ]
    c, s = add(*parts[::2]), multiply(number(1 if multiple > 0 else -1), add(*parts[1::2]))
    sine = add(multiply(s, call("cos", phase)), multiply(c, call("sin", phase)))
    cosine = subtract(multiply(c, call("cos", phase)), multiply(s, call("sin", phase)))
    forms = {"sin": sine, "cos": cosine, "tan": divide(sine, cosine), "cot": divide(cosine, sine)}
    return forms[name]


def _without_square(
    field: Field, polynomial: Polynomial, name: Name, square: Polynomial
) -> Polynomial:
    variable = field.variables[generator(name)]
    parts = enumerate(field.coefficients(polynomial, generator(name)))
    return sum(part * square ** (n // 2) * variable ** (n % 2) for n, part in parts)


def _on_circle(
    field: Field,
    polynomial: Polynomial,
    angle: Term,
    search: Search,
    sine: Polynomial,
    cosine: Polynomial,
) -> list[Step]:
    functions = {_SINE: call("sin", angle), _COSINE: call("cos", angle)}
    forms = [
        _without_square(field, polynomial, _SINE, 1 - cosine**2),
        _without_square(field, polynomial, _COSINE, 1 - sine**2),
    ]
    for form in forms:
        if not {generator(_SINE), generator(_COSINE)} <= set(field.used(form)):
            return [Step(put(field.ring.term(form), functions))]
    for form in forms:
        factors = field.factors(form)
        if len(factors) > 1 and all(f.total_degree() < polynomial.total_degree() for f in factors):
            return [s for f in factors for s in _on_circle(field, f, angle, search, sine, cosine)]
    whole, slope = field.ring.term(polynomial), search.variable()
    places = [field.ring.index(name) for name in functions]
    degrees = [sum(int(powers[place]) for place in places) for powers in polynomial.monoms()]
    square = add(ONE, power(slope, TWO))
    missed: Term  # zero at the one point of the circle where the tangent has no value
    point: tuple[Term, Term]
    if len({degree % 2 for degree in degrees}) == 1:
        # Even or odd throughout, so it is a polynomial in the tangent, but where cos is 0.
        padded = sum(
            field.ring.context.from_dict({powers: value})
            * (sine**2 + cosine**2) ** ((max(degrees) - degree) // 2)
            for (powers, value), degree in zip(polynomial.terms(), degrees, strict=True)
        )
        form = put(field.ring.term(padded), {_SINE: slope, _COSINE: ONE})
        tangent, missed, point = call("tan", angle), functions[_COSINE], (ONE, ZERO)
    else:
        halves = divide(multiply(TWO, slope), square), divide(subtract(TWO, square), square)
        form = put(whole, dict(zip(functions, halves, strict=True)))
        tangent = call("tan", tidy(divide(angle, TWO)))
        missed, point = add(functions[_COSINE], ONE), (ZERO, negate(ONE))
    line = Field([form, slope], search.scope)
    parts = [
        line.term(part) for part in line.coefficients(line.quotient(form).top, generator(slope))
    ]
    there = normal(put(whole, dict(zip(functions, point, strict=True))))
    return [Step(polynomial_term(parts, tangent)), Step(missed, (equal(there),))]
