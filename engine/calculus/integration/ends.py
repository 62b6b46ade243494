"""The value that an antiderivative approaches from one side of a point.

Numbers close to the point choose among the plain outcomes, at one choice of the parameters; what
the choice relied on becomes a condition. Harder cases go to `limit`.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction

from flint import arb, ctx

from scarab.engine import terms
from scarab.engine.calculus.integration.expressions import (
    IMAGINARY,
    ONE,
    PI,
    POWER,
    PRODUCT,
    SUM,
    ZERO,
    E,
    Expr,
    add,
    as_expr,
    as_power,
    expanded,
    factors,
    mul,
    parts_of,
    rebuilt,
    replaced,
    split_constant,
    split_number,
    summands,
)
from scarab.engine.calculus.integration.fields import factored
from scarab.engine.calculus.integration.functions import apply, log, read
from scarab.engine.calculus.integration.search import Sample, calls
from scarab.engine.calculus.integration.univariate import coefficients_in
from scarab.engine.calculus.integration.writing import written
from scarab.engine.checking.ball_functions import Ball
from scarab.engine.checking.balls import Point, truth_value
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.terms import INFINITY, Name, Term, heads

_BITS = 2_400
_NEAR, _NEARER = 200, 400  # the distances from the point are 2 to these negative powers
_AT_INFINITY = {
    "atan": PI / 2,
    "si": PI / 2,
    "erf": ONE,
    "fresnels": ONE / 2,
    "fresnelc": ONE / 2,
}


class NotFoundError(ArithmeticError):
    """No value was found."""


class UnboundedError(ArithmeticError):
    """The formula has no finite limit. `sign` is 1 or -1 if it tends to that infinity, else 0."""

    def __init__(self, sign: int) -> None:
        self.sign = sign


class End:
    """x comes to the place from the side, 1 or -1. A place of None is the infinity on the other."""

    def __init__(
        self, x: Expr, place: Expr | None, side: int, point: Point, context: Context, scale: int = 1
    ) -> None:
        self.x, self.place, self.side, self.context = x, place, side, context
        self.conditions: list[Term] = []
        self.scale = scale
        self.near, self.nearer = (self._sample(point, scale * bits) for bits in (_NEAR, _NEARER))

    def _sample(self, point: Point, bits: int) -> Sample:
        if self.place is None:
            return Sample(point, {self.x: as_expr(-self.side * 2**bits)})
        return Sample(point, {self.x: self.place + Fraction(self.side, 2**bits)})

    def probe(self, e: Expr) -> Ball:
        with ctx.workprec(self.scale * _BITS):
            return self.nearer.value(e)

    def is_settled(self, e: Expr) -> bool:
        """Whether the values close to the point are close to one another."""
        with ctx.workprec(self.scale * _BITS):
            return _is_close(self.near.value(e), self.nearer.value(e), 10)

    def value(self, e: Expr) -> Expr:
        with ctx.workprec(self.scale * _BITS):
            steps = {step: self._plain(step) for step in calls(e, self.x, {"sign", "heaviside"})}
            e = replaced(e, {step: level for step, level in steps.items() if level is not None})
            if (found := self._plain(e)) is not None:
                return found
            values = {part: self._plain(part) for part in summands(expanded(e))}
            rest = add(*[part for part, value in values.items() if value is None])
            done = add(*[value for value in values.values() if value is not None])
            found = self._of_logarithms(rest)
        return done + (self._by_limit(rest) if found is None else found)

    def _plain(self, e: Expr) -> Expr | None:
        if not e.has(self.x):
            return e
        try:
            found = self._from_parts(e)
        except ZeroDivisionError:
            found = None
        if found is not None:
            found = self._on_this_side(e, found)
        return ZERO if found is None and self.vanishes(e) else found or self._of_fraction(e)

    def _from_parts(self, e: Expr) -> Expr | None:
        if e is self.x:
            return self.place
        if e.head in ("sign", "floor", "ceiling", "heaviside"):
            inner, level = self._plain(e.args[0]), self.nearer.value(e)
            if inner is not None and self.nearer.value(apply(e.head, inner)) == level:
                return apply(e.head, inner) if inner.symbols else _whole(level)
            if inner is None:
                self._require_sign(e.args[0], 1 if self.nearer.value(e.args[0]).real > 0 else -1)
            return _whole(level)
        if e.head in (*_AT_INFINITY, "ci", "ei") and abs(z := self.nearer.value(e.args[0])) > 2**20:
            sign = 1 if z.real > 0 else -1
            self._require_sign(e.args[0], sign)
            if e.head in ("si", "ci", "fresnels", "fresnelc"):
                self._require_real(e.args[0])
            return sign * _AT_INFINITY.get(e.head, ZERO)
        mark = len(self.conditions)
        args = [self._plain(part) for part in e.args]
        if any(part is None for part in args) or (e.head == POWER and args[0] is ZERO):
            del self.conditions[mark:]
            return None
        return rebuilt(e.head, [part for part in args if part is not None])

    def _on_this_side(self, e: Expr, value: Expr) -> Expr | None:
        """The value at the point may lie across a cut from those beside it."""
        options = [value]
        if e.head in (POWER, "log", "atanh", "atan", "ei", "ci", "asin", "acos"):
            turns = [k * PI * unit for unit in (IMAGINARY, ONE) for k in (1, -1, 2, -2)]
            options += [value + turn for turn in turns] if e.head != POWER else [-value]
        target = self.nearer.value(e)
        return next((v for v in options if _is_close(self.nearer.value(v), target, 20)), None)

    def _order(self, e: Expr) -> Fraction | None:
        """The power of the distance that the formula behaves like; 0 for a logarithm."""
        sizes = [abs(sample.value(e)) for sample in (self.near, self.nearer)]
        estimate = (sizes[0] / sizes[1]).log_base(2) / (_NEARER - _NEAR) / self.scale
        if not estimate.is_finite() or abs(estimate) > 10**6:
            return None
        return Fraction(float(estimate)).limit_denominator(24)

    def vanishes(self, e: Expr) -> bool:
        """Whether a product tends to 0, by the orders of its factors."""
        order = ZERO
        for wave in filter(self._is_large, calls(e, self.x, {"sin", "cos"})):
            self._require_real(wave.args[0])
        for base, count in map(as_power, factors(split_constant(e, self.x)[1])):
            if base is E and abs(self.nearer.value(count)) > 2**20:
                if self.nearer.value(count).real < 0 and self.nearer.value(e).abs_upper() < 1e-30:
                    self._require_sign(count, -1)
                    return True
                if abs(self.nearer.value(count).real) > 1:
                    return False
            elif base is not E and not (base.head in ("sin", "cos") and self._is_large(base)):
                if (own := self._order(base)) is None or (
                    base.head == SUM and has_varying_order(base, self.x)
                ):
                    return False
                order += own * count
        if not self.nearer.value(order).real > 0:
            return False
        if order.symbols:
            self.conditions.append(positive_real_part(order))
        return True

    def _is_large(self, wave: Expr) -> bool:
        return bool(abs(self.nearer.value(wave.args[0])) > 2**20)

    def _require_real(self, angle: Expr) -> None:
        """A wave is bounded only if the part of its angle that grows is real."""
        for part in summands(expanded(angle)):
            if part.has(self.x):
                names = terms.sorted_names(written(split_constant(part, self.x)[0]))
                self.conditions += [terms.call(heads.MEMBER, n, Name("Reals")) for n in names]

    def _require_sign(self, z: Expr, sign: int) -> None:
        """Of the leading coefficient of something that grows."""
        coefficients = coefficients_in(z, self.x) if self.place is None else None
        if coefficients:
            leading = coefficients[-1] * (-self.side) ** (len(coefficients) - 1)
        else:
            leading, rest = split_constant(z, self.x)
            leading *= 1 if self.nearer.value(rest).real > 0 else -1
        if leading.symbols:
            self.conditions.append(positive_real_part(sign * leading))

    def _of_fraction(self, e: Expr) -> Expr | None:
        """A quotient of polynomials of one degree, at infinity."""
        if self.place is not None or e.head not in (PRODUCT, SUM):
            return None
        leading = []
        for base, count in map(as_power, factors(factored(e))):
            if not (coefficients := coefficients_in(base, self.x)) or count.has(self.x):
                return None
            leading.append((coefficients[-1] * (-self.side) ** (len(coefficients) - 1)) ** count)
        return (
            mul(*leading)
            if _is_close(self.nearer.value(mul(*leading)), self.nearer.value(e), 20)
            else None
        )

    def _of_logarithms(self, e: Expr) -> Expr | None:
        """Logarithms of polynomials whose growths cancel, at infinity."""
        if e is ZERO:
            return ZERO
        total = ZERO
        for weight, rest in (split_constant(part, self.x) for part in summands(e)):
            line = coefficients_in(rest.args[0], self.x) if rest.head == "log" else None
            if not line or self.place is not None:
                return None
            total += weight * log(line[-1] * (-self.side) ** (len(line) - 1))
        return total if _is_close(self.nearer.value(total), self.nearer.value(e), 20) else None

    def _by_limit(self, e: Expr) -> Expr:
        if e.symbols <= self.x.symbols:
            return self._limit(e, [])
        if not self.is_settled(e):
            raise UnboundedError(0) if self.probe(e).is_finite() else NotFoundError
        point = self.near.point
        signs: list[Term] = [
            terms.call(head, name, terms.ZERO)
            for name in terms.sorted_names(written(e))
            for head in (heads.GREATER, heads.LESS)
            if name in point and truth_value(terms.call(head, name, terms.ZERO), point)
        ]
        for given in ([], signs):  # it is finite here, though it may not be for other signs
            with suppress(ArithmeticError):
                return self._limit(e, given)
        raise NotFoundError

    def _limit(self, e: Expr, given: list[Term]) -> Expr:
        from scarab.engine.calculus.limits import limit_of

        variable = self.x.term
        assert isinstance(variable, Name)
        context = self.context.within(self.context.scope.assuming(*given)).aside()
        if self.place is None:
            point, side = (INFINITY if self.side < 0 else terms.negate(INFINITY)), None
        else:
            point, side = written(self.place), "right" if self.side > 0 else "left"
        try:
            found = limit_of(written(e), variable, point, side, context)
        except ScarabError as error:
            raise UnboundedError(0) from error
        if found is None:
            raise NotFoundError
        negative, magnitude = terms.split_sign(found.term)
        if terms.contains(magnitude, lambda part: part is INFINITY):
            raise UnboundedError((-1 if negative else 1) if magnitude is INFINITY else 0)
        if found.term.head == "cases" and not given:
            raise NotFoundError
        self.conditions += [*given, *found.conditions]
        return read(found.term)


def has_varying_order(e: Expr, x: Expr) -> bool:
    """Whether a parameter stands in the exponent of a power that may vanish."""
    powers = [part.args for part in parts_of(e, x) if part.head == POWER]
    return any(base is not E and count.symbols for base, count in powers)


def positive(e: Expr) -> Term:
    """As `n > -1`, or `a > b`."""
    e = expanded(e)
    e = 1 / e if as_power(split_number(e)[1])[1] is -ONE else e
    above = [part for part in summands(e) if part.symbols and split_number(part)[0] > 0]
    left = add(*above) if above else add(*[part for part in summands(e) if part.symbols])
    scale = split_number(summands(left)[0])[0]
    sides = written(left / scale), written((left - e) / scale)
    return terms.call(heads.GREATER if scale > 0 else heads.LESS, *sides)


def positive_real_part(e: Expr) -> Term:
    """As `re(n) > -1`."""
    constant = add(*[part for part in summands(e) if not part.symbols])
    scale, rest = split_number(summands(e - constant)[0])[0], e - constant
    head = heads.GREATER if scale > 0 else heads.LESS
    bound = add(*[part for part in summands(-constant / scale) if IMAGINARY not in factors(part)])
    return terms.call(head, terms.call("re", written(rest / scale)), written(bound))


def _whole(level: Ball) -> Expr | None:
    whole = level.unique_fmpz() if abs(level) < 2**_NEAR else None
    return None if whole is None else as_expr(int(whole))


def _is_close(a: Ball, b: Ball, bits: int) -> bool:
    return bool(abs(a - b) < (abs(b) + 1) * arb(2) ** -bits)
