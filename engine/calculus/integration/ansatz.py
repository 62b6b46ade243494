"""The Risch–Norman method: guess the antiderivative's shape, and solve for its coefficients."""

from __future__ import annotations

from fractions import Fraction
from itertools import product
from math import prod

from flint import fmpq_mat

from scarab.engine.backends.polynomials import to_fraction
from scarab.engine.calculus.integration.angles import with_one_angle
from scarab.engine.calculus.integration.expressions import (
    HALF,
    ONE,
    E,
    Expr,
    add,
    as_power,
    is_algebraic,
    is_radical,
    is_rational,
    parts_of,
)
from scarab.engine.calculus.integration.fields import Field, MPoly, Ratio, shortest
from scarab.engine.calculus.integration.functions import apply, derivative, log
from scarab.engine.calculus.integration.search import Search

_MOST_UNKNOWNS = 500
_MOST_GENERATORS = 9
_DEEPEST = 3


def risch_norman(f: Expr, x: Expr, search: Search) -> Expr | None:
    if search.depth > _DEEPEST or (search.depth > 1 and is_algebraic(f, x)):
        return None
    for kind in ("", "h"):
        f = (with_one_angle(f, x, kind) or (f,))[0]
    field = _closed_field(f, x)
    if field is None:
        return None
    value = field.rationalised(field.ratio(f), x)
    rates = [field.rationalised(field.ratio(derivative(g, x)), x) for g in field.generators]
    for is_generous in (False, True):
        if (found := _Ansatz(field, value, rates, is_generous).solved()) is not None:
            return found
    return None


def _closed_field(f: Expr, x: Expr) -> Field | None:
    """One that holds the derivatives of its generators."""
    formulas, field = [x, f], Field(x, f, circles=True)
    while len(field.generators) <= _MOST_GENERATORS:
        formulas += [derivative(generator, x) for generator in field.generators]
        wider = Field(*formulas, circles=True)
        if wider.generators == field.generators:
            return wider
        field = wider
    return None


class _Ansatz:
    """A polynomial over a denominator, plus logarithms of the denominator's factors."""

    def __init__(self, field: Field, value: Ratio, rates: list[Ratio], is_generous: bool) -> None:
        self.field, self.value, self.rates, self.is_generous = field, value, rates, is_generous
        self.x = field.generators[0]
        self.poles = [(p, int(k)) for p, k in value.bottom.factor()[1] if self._derived(p)]
        self.bottom = field.one.top
        for pole, count in self.poles:
            self.bottom *= pole ** (count - (not is_generous and not self._is_special(pole)))

    def _derived(self, polynomial: MPoly) -> Ratio:
        result = self.field.number(0)
        for index, rate in enumerate(self.rates):
            if rate and polynomial.degrees()[index] > 0:
                result += rate * Ratio(polynomial.derivative(index))
        return result

    def _is_special(self, pole: MPoly) -> bool:
        """Whether differentiating leaves the order of this pole as it is."""
        base = as_power(self.field.polynomial_expr(pole))[0]
        radicands = [whole.top * whole.bottom for _, _, whole in self.field.relations]
        is_branch = any((radicand % pole).is_zero() for radicand in radicands)
        return base is E or is_branch

    def _monomials(self) -> list[MPoly] | None:
        field, ranges = self.field, []
        limits = {index: degree for index, degree, _ in field.relations}
        sides = self.value.top.degrees(), self.value.bottom.degrees(), self.bottom.degrees()
        for index, (top, bottom, own) in enumerate(zip(*sides, strict=True)):
            generator = field.generators[index]
            grows = generator.has(self.x) and as_power(generator)[0] is not E
            degree = max(top - bottom, 0) + own + grows
            degree += self.is_generous and (index == 0 or generator.head.startswith("sin"))
            ranges.append(range(limits.get(index, int(degree) + 1)))
        if prod(map(len, ranges)) > _MOST_UNKNOWNS:
            return None
        return [field.context.term(exp_vec=exponents) for exponents in product(*ranges)]

    def solved(self) -> Expr | None:
        field, monomials = self.field, self._monomials()
        if monomials is None:
            return None
        logarithms = [pole for pole, _ in self.poles]
        logarithms += [
            field.context.gen(n)
            for n, g in enumerate(field.generators)
            if g.head in ("cos", "cosh")
        ]
        bottom = Ratio(self.bottom)
        damping = self._derived(self.bottom) / bottom
        # All is multiplied by the denominator, and by what the derivatives bring along.
        scale = Ratio(_common([self.value * bottom, damping, *self.rates]))
        columns = [(self._derived(m) - damping * Ratio(m)) * scale for m in monomials]
        columns += [
            field.rationalised(self._derived(p) / Ratio(p)) * bottom * scale for p in logarithms
        ]
        extras = self._special_functions()
        columns += [field.ratio(derivative(e, self.x)) * bottom * scale for e in extras]
        weights = _combination([field.reduced(c) for c in (*columns, self.value * bottom * scale)])
        if weights is None:
            return None
        top = sum((m * w for m, w in zip(monomials, weights, strict=False)), field.one.top * 0)
        functions = [*[log(field.polynomial_expr(p)) for p in logarithms], *extras]
        pairs = zip(functions, weights[len(monomials) :], strict=True)
        rational = Ratio(top, self.bottom)
        apart = field.polynomial_expr(rational.top) / field.expr(Ratio(rational.bottom))
        return add(shortest(apart, field.expr(rational)), *[to_fraction(w) * e for e, w in pairs])

    def _special_functions(self) -> list[Expr]:
        """Ei and li at the generators, in the second try."""
        found = []
        for generator in self.field.generators if self.is_generous else ():
            base, exponent = as_power(generator)
            inner = exponent if base is E else generator.args[0] if generator.head == "log" else ONE
            if inner.has(self.x) and is_rational(inner, self.x):
                found.append(apply("ei" if base is E else "li", inner))
        known = self.field.generators
        return [e for e in found if Field(*known, derivative(e, self.x)).generators == known]


def _common(values: list[Ratio]) -> MPoly:
    common = values[0].bottom
    for value in values:
        common *= value.bottom / common.gcd(value.bottom)
    return common


def _combination(columns: list[Ratio]) -> list[MPoly] | None:
    """The rational weights with which the other columns add up to the last one."""
    common = _common(columns)
    entries = [(column.top * (common / column.bottom)).to_dict() for column in columns]
    rows = {m: n for n, m in enumerate(dict.fromkeys(m for entry in entries for m in entry))}
    if len(rows) > 8 * _MOST_UNKNOWNS:
        return None
    matrix = fmpq_mat(len(rows), len(columns))
    for place, entry in enumerate(entries):
        for monomial, coefficient in entry.items():
            matrix[rows[monomial], place] = coefficient
    echelon, rank = matrix.rref()
    last = len(columns) - 1
    weights, place = [matrix[0, 0] * 0] * last, 0
    for row in range(rank):
        while not echelon[row, place]:
            place += 1
        if place == last:
            return None
        weights[place] = echelon[row, last]
    return weights


def inverse_tangent(f: Expr, x: Expr, search: Search) -> Expr | None:
    """f is u'/(a + b u^2), for a u made of one root and a power of x. Samples give a and b."""
    roots = [part.args[0] ** HALF for part in parts_of(f, x) if is_radical(part)]
    for u in (x**k / root for root in dict.fromkeys(roots) for k in (1, -1, 2)):
        ratio = derivative(u, x) / f
        pairs = [(sample.value(u) ** 2, sample.value(ratio)) for sample in search.natural[:3]]
        if len(pairs) < 3:
            return None
        b = (pairs[1][1] - pairs[0][1]) / (pairs[1][0] - pairs[0][0])
        a = pairs[0][1] - b * pairs[0][0]
        if abs(a + b * pairs[2][0] - pairs[2][1]) < 1e-20:
            first, second = (Fraction(float(z.real)).limit_denominator(1000) for z in (a, b))
            t = search.fresh(u)
            found = search.substituted(1 / (first + second * t**2), t)
            if found is not None and search.holds(found, f, x):
                return found
    return None
