"""The real points at which a formula may fail to be smooth."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor

from flint import arb, fmpq_poly

from scarab.engine.backends.polynomials import to_fmpq
from scarab.engine.calculus.integration.angles import (
    CIRCULAR,
    HYPERBOLIC,
    WAVES,
    as_exponentials,
    sine_and_cosine,
    with_one_angle,
)
from scarab.engine.calculus.integration.expressions import (
    HALF,
    IMAGINARY,
    MINUS_ONE,
    PI,
    POWER,
    ZERO,
    E,
    Expr,
    as_power,
    expanded,
    factors,
    is_radical,
    is_rational,
    parts_of,
    replaced,
    sqrt,
    symbol,
)
from scarab.engine.calculus.integration.fields import Field, any_root, factored, plain
from scarab.engine.calculus.integration.functions import (
    INVERSES,
    apply,
    exp,
    log,
    named,
    read,
    slope,
)
from scarab.engine.calculus.integration.hidden_zeros import hidden_zeros
from scarab.engine.calculus.integration.piecewise import with_steps
from scarab.engine.calculus.integration.search import Sample, calls
from scarab.engine.calculus.integration.univariate import coefficients_in
from scarab.engine.calculus.integration.writing import written
from scarab.engine.checking.balls import Point
from scarab.engine.terms import Name, Term, call, number

_AT_ZERO = frozenset({"log", "abs", "sign", "heaviside", "diracdelta", "ei", "ci", "chi", "li"})
_AT_ZERO |= {"acot", "asec", "acsc", "acoth", "asech", "acsch", "bessely", "besselk", "lowergamma"}
_AT_MINUS_ONE = INVERSES - {"atan", "acot", "asinh", "acsch"}
_AT_ONE = _AT_MINUS_ONE | {"li", "polylog", "hyper", "zeta"}
_AT_WHOLES = {"floor", "ceiling", "gamma", "loggamma", "digamma", "polygamma", "factorial"}
_MOST_PLACES = 400
_MOST_SAMPLED = 8
_HIGHEST_DEGREE = 60
_T = named("?t")


@dataclass(frozen=True)
class Break:
    """It recurs with the period, if it has one."""

    place: Expr
    period: Expr | None = None

    def between(self, low: float, high: float, sample: Sample) -> list[Expr]:
        """Its places in a finite range, and the nearest beyond each end."""
        if self.period is None:
            return [self.place]
        start, step = (float(sample.value(part).real) for part in (self.place, self.period))
        first, last = sorted(((low - start) / step, (high - start) / step))
        if not last - first < _MOST_PLACES:
            raise OverflowError
        return [self.place + k * self.period for k in range(floor(first), ceil(last) + 1)]


def critical_parts(e: Expr, x: Expr) -> list[Expr]:
    """The formulas at whose zeros it may be singular, or have a kink or a jump."""
    found = []
    for part in parts_of(e, x):
        if part.head == POWER:
            base, count = part.args
            found += [] if base is E or (count.is_whole and count.value > 0) else [base]
        elif part.head in _AT_WHOLES:
            found.append(apply("sin", PI * part.args[-1]))
        elif part.args:
            z = part.args[0 if part.head == "diracdelta" else -1]
            places = ((0, _AT_ZERO), (1, _AT_ONE), (-1, _AT_MINUS_ONE))
            found += [z - place for place, names in places if part.head in names]
        if is_radical(part) or part.head == "log":  # a complex argument may cross the cut
            z = part.args[0]
            found += [z - replaced(z, {IMAGINARY: -IMAGINARY})] if is_rational(z, x) else []
    return [part for part in dict.fromkeys(found) if part.has(x)]


def critical_factors(e: Expr, x: Expr) -> list[Expr]:
    """The irreducible factors of its critical parts that can be zero."""
    found = []
    for part in critical_parts(e, x):
        with suppress(ArithmeticError):
            powers = map(as_power, factors(factored(part)))
            found += [base for base, count in powers if base.has(x) and not count.value < 0]
    return list(dict.fromkeys(found))


def has_closed_zeros(g: Expr, x: Expr) -> bool:
    """Whether `zeros` can be relied on to give every real zero of this factor."""
    if (coefficients := coefficients_in(g, x)) is not None:
        return len(coefficients) < 4 or bool(_roots(coefficients)) or g.symbols == x.symbols
    inner = [part for part in Field(x, g).generators[1:] if part.has(x)]
    stand_ins = {part: _T for part in inner if part.head in WAVES or part.args[:1] == (E,)}
    if all(is_radical(part) and is_rational(part.args[0], x) for part in inner):
        return len(inner) == 1 and inner[0].args[1] is HALF and g.symbols == x.symbols
    if len(stand_ins) == len(inner) and all(slope(part.args[-1], x) for part in inner):
        is_one_angle = len({part.args[-1] for part in inner}) == 1
        return is_one_angle and not Field(x, g).ratio(g).top.degrees()[0]
    return g.head == "log" and is_rational(g.args[0], x)


def unsolved_breaks(e: Expr, x: Expr, sample: Sample, low: float, high: float) -> list[Fraction]:
    """The breaks in a range that `breaks_of` misses, at FLINT's current precision."""
    found: list[Fraction] = []
    for g in critical_factors(e, x):
        with suppress(ArithmeticError):
            for zero in () if has_closed_zeros(g, x) else hidden_zeros(g, x, sample, low, high):
                known = breaks_of([e], x, sample)
                near = [p for each in known for p in each.between(float(zero), float(zero), sample)]
                if not any(abs(sample.value(place - zero)) < 1e-20 for place in near):
                    found.append(zero)
    return found


def breaks_of(formulas: list[Expr], x: Expr, sample: Sample) -> list[Break]:
    """Those that are real at the sample's parameters. Zeros with no closed form are missed."""
    found: list[Break] = []
    for part in dict.fromkeys(part for e in formulas for part in critical_parts(e, x)):
        with suppress(ArithmeticError):
            found += zeros(part, x, sample)
    return list(dict.fromkeys(found))


def zeros(g: Expr, x: Expr, sample: Sample) -> Iterator[Break]:
    """It may give points at which another branch of the formula is zero."""
    for base, count in map(as_power, factors(factored(g))):
        if base.has(x) and not (count.is_number and count.value < 0):
            yield from (
                zero for zero in _of_factor(base, x, sample) if _is_real(zero.place, sample)
            )


def _is_real(e: Expr, sample: Sample) -> bool:
    value = sample.value(e)
    return bool(value.is_finite() and value.imag.contains(0))


def _of_factor(g: Expr, x: Expr, sample: Sample) -> Iterator[Break]:
    if (coefficients := coefficients_in(g, x)) is not None:
        yield from map(Break, _roots(coefficients))
        return
    field = Field(x, g)
    inner = [generator for generator in field.generators[1:] if generator.has(x)]
    if any(is_radical(part) and part is not g for part in inner):
        value = field.rationalised(field.ratio(g) ** -1, x)
        if (
            (norm := field.polynomial_expr(value.bottom)).has(x)
            and norm is not g
            and not any(is_radical(part) for part in parts_of(norm, x))
        ):
            yield from zeros(norm, x, sample)
            return
    if calls(g, x, HYPERBOLIC):
        yield from zeros(as_exponentials(g, x), x, sample)
    elif inner and all(part.head in CIRCULAR for part in inner):
        yield from _of_waves(g, x, sample)
    elif len(inner) == 1 and not field.ratio(g).top.degrees()[0]:
        top = field.ratio(g).top
        field.generators[field.index(inner[0])] = _T
        for zero in zeros(field.polynomial_expr(top), _T, sample):
            for part in _where_equal(inner[0], zero.place):
                yield from zeros(part, x, sample)


def _where_equal(inner: Expr, value: Expr) -> list[Expr]:
    if inner.head == POWER:
        base, count = inner.args
        if base is E:
            return [] if value is ZERO else [count - log(value)]
        return [base if value is ZERO else base - value ** (1 / count)]
    if inner.head == "log":
        return [inner.args[0] - exp(value)]
    if inner.head == "abs":
        return [inner.args[0] - value, inner.args[0] + value]
    return [inner.args[0] - apply(inner.head[1:], value)] if inner.head in INVERSES else []


def _of_waves(g: Expr, x: Expr, sample: Sample) -> Iterator[Break]:
    found = with_one_angle(g, x, "")
    if found is None or (rate := slope(found[1], x)) is None:
        return
    g, angle = found
    sine, cosine = sine_and_cosine(angle, "")
    offset = replaced(angle, {x: ZERO})
    if g in (sine, cosine):
        yield Break(expanded(((PI / 2 if g is cosine else ZERO) - offset) / rate), PI / rate)
        return
    half = replaced(g, {sine: 2 * _T / (1 + _T**2), cosine: (1 - _T**2) / (1 + _T**2)})
    if half.has(x) or not is_rational(half, _T):
        return
    angles = [2 * apply("atan", zero.place) for zero in zeros(half, _T, sample)]
    angles += [PI] * (plain(replaced(g, {sine: ZERO, cosine: MINUS_ONE})) is ZERO)
    yield from (Break(expanded((each - offset) / rate), 2 * PI / rate) for each in angles)


def _roots(coefficients: list[Expr]) -> list[Expr]:
    match coefficients:
        case [b, a]:
            return [plain(-b / a)]
        case [c, b, a]:
            return [plain((sign * any_root(b * b - 4 * a * c) - b) / (2 * a)) for sign in (1, -1)]
    degree = len(coefficients) - 1
    if degree < 1 or degree > _HIGHEST_DEGREE:
        return []
    if all(c is ZERO for c in coefficients[1:-1]):
        value = -coefficients[0] / coefficients[-1]
        root = value ** Fraction(1, degree)
        return [root, -root if degree % 2 == 0 else -((-value) ** Fraction(1, degree))]
    if all(c is ZERO for c in coefficients[1::2]):
        return [sign * sqrt(square) for square in _roots(coefficients[::2]) for sign in (1, -1)]
    if not all(c.is_number for c in coefficients):
        return []
    found = fmpq_poly([to_fmpq(c.value) for c in coefficients]).complex_roots()
    t = Name("t")
    polynomial = written(sum((c * symbol(t) ** k for k, c in enumerate(coefficients)), ZERO))
    real = sum(root.imag.is_zero() for root, _ in found)
    return [symbol(call("root_of", polynomial, t, number(k + 1))) for k in range(real)]


def between_breaks(e: Expr, x: Expr, sample: Sample) -> list[Fraction]:
    """A number in each stretch between its breaks; of periodic ones, in the first few."""
    places = set()
    for each in breaks_of([e], x, sample)[:_MOST_SAMPLED]:
        for k in range(-2, 3) if each.period else (0,):
            places.add(float(sample.value(each.place + k * (each.period or ZERO)).real))
    rising = sorted(place for place in places if abs(place) < 1e100)
    rising = [2 * min(rising[0], -1), *rising, 2 * max(rising[-1], 1)] if rising else []
    inner = [a + (b - a) * 0.4137 for a, b in pairwise(rising) if b - a > 1e-9 * abs(a)]
    return [Fraction(f"{place:.12g}") for place in inner]


def numeric_breaks(body: Term, variable: Name, point: Point, low: arb, high: arb) -> list[arb]:
    """The breaks strictly between two numbers, rising, at FLINT's current precision."""
    x, sample = symbol(variable), Sample(point, {})
    found: list[arb] = []
    f = read(with_steps(body, variable), variable)
    for each in breaks_of([f], x, sample):
        if each.period is None or (low.is_finite() and high.is_finite()):
            for place in each.between(float(low), float(high), sample):
                value = sample.value(place).real
                if low < value < high and not any(value.overlaps(other) for other in found):
                    found.append(value)
    for zero in unsolved_breaks(f, x, sample, float(low), float(high)):
        found.append(arb(to_fmpq(zero)).mid())
    return sorted(found, key=float)
