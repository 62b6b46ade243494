"""Series in a positive offset t, with any coefficients. These may hold `LOG`, which is log t."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy as sp

from scarab.engine.calculus.series.rational import NoSeriesError, TooShortError

Coefficient = Any  # a SymPy expression
Order = Fraction | float  # the float is infinity
LOG = sp.Symbol("log(t)", negative=True)
_DEEPEST_FOR_SIDE = 12  # powers searched for an imaginary part that takes a point off a cut


@dataclass(frozen=True, slots=True)
class Series:
    terms: dict[Fraction, Coefficient]  # by rising power; none is zero
    order: Order = math.inf

    @property
    def lowest(self) -> Order:
        return next(iter(self.terms), self.order)

    @property
    def is_zero(self) -> bool:
        return not self.terms and self.order == math.inf

    @property
    def leading(self) -> tuple[Fraction, Coefficient]:
        if self.is_zero:
            raise NoSeriesError("A part of it is always zero where it must not be.")
        if not self.terms:
            raise TooShortError
        return next(iter(self.terms.items()))

    @property
    def constant(self) -> Coefficient:
        if self.order <= 0:
            raise TooShortError
        return self.terms.get(Fraction(0), sp.S.Zero)

    @property
    def varying(self) -> Series:
        return Series({n: c for n, c in self.terms.items() if n}, self.order)


def normal(value: Coefficient) -> Coefficient:
    if value.is_Atom:
        return value
    value = sp.expand(value, power_base=False, power_exp=False)
    if value.is_number and any(p.exp.is_negative and p.base.is_Add for p in value.atoms(sp.Pow)):
        return sp.expand(sp.radsimp(value))
    if any(p.exp.is_negative and p.base.is_Add for p in value.atoms(sp.Pow)):
        return sp.cancel(value)
    return value


def _vanishes(value: Coefficient) -> bool:
    """Also where only an identity shows it. The check of the whole series guards this guess."""
    if not value.is_Add or not (value.atoms(sp.Function) or not value.is_polynomial()):
        return bool(value == 0)
    names = sorted(value.free_symbols, key=str)
    for sign in (1, -1) if names else (1,):
        point = {
            name: (-1 if name.is_negative else 1 if name.is_nonnegative else sign)
            * (3 + 2 * n if name.is_integer else sp.Rational(37 + 10 * n, 23))
            for n, name in enumerate(names)
        }
        parts = [part.xreplace(point).evalf(60) for part in value.args]
        if not all(part.is_number and part.is_finite for part in parts):
            return False
        if abs(sp.expand(sum(parts))) > 1e-50 * max(map(abs, parts)):
            return False
    return True


def sign_of(value: Coefficient) -> int:
    """Of a real coefficient, for small t."""
    if value.has(LOG):
        top, bottom = sp.fraction(sp.together(value))
        if top.is_polynomial(LOG) and bottom.is_polynomial(LOG):
            top, bottom = (sp.Poly(part.subs(LOG, -LOG), LOG).LC() for part in (top, bottom))
            value = top / bottom
    if value.is_extended_positive or value.is_extended_negative:
        return 1 if value.is_extended_positive else -1
    raise NoSeriesError("It depends on a sign that is not known: assume one.")


class Arithmetic:
    """Keeps `depth` powers past the first of each series, and notes what it relies on."""

    def __init__(self, depth: int, *, along_reals: bool) -> None:
        self.depth, self.along_reals = depth, along_reals
        self.nonzero: list[Coefficient] = []
        self.off_the_cut: list[Coefficient] = []  # must not be negative numbers
        self.is_directional = False  # the result may depend on t being positive
        self.may_be_complex = False

    def made(self, terms: dict[Fraction, Coefficient], order: Order = math.inf) -> Series:
        kept: dict[Fraction, Coefficient] = {}
        for power in sorted(terms):
            if power >= order:
                break
            if kept and power >= next(iter(kept)) + self.depth:
                order = power
                break
            if not _vanishes(value := normal(terms[power])):
                if value.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
                    raise NoSeriesError("A coefficient would be infinite.")
                kept[power] = value
        return Series(kept, order)

    def constant(self, value: Any) -> Series:
        return self.made({Fraction(0): sp.S.One * value})

    def add(self, *parts: Series) -> Series:
        total: dict[Fraction, Coefficient] = {}
        for part in parts:
            for power, value in part.terms.items():
                total[power] = total.get(power, 0) + value
        return self.made(total, min(part.order for part in parts))

    def scaled(self, series: Series, factor: Any, shift: Fraction = Fraction(0)) -> Series:
        terms = {power + shift: value * factor for power, value in series.terms.items()}
        return self.made(terms, series.order + shift)

    def mapped(self, series: Series, change: Callable[[Coefficient], Coefficient]) -> Series:
        return self.made({n: change(value) for n, value in series.terms.items()}, series.order)

    def multiply(self, left: Series, right: Series, below: Order = math.inf) -> Series:
        order = min(left.order + right.lowest, right.order + left.lowest, below)
        reach = left.lowest + right.lowest + self.depth
        products: dict[Fraction, list[Coefficient]] = {}
        for first, a in left.terms.items():
            for second, b in right.terms.items():
                if first + second >= min(order, reach):
                    order = min(order, first + second)
                    break
                products.setdefault(first + second, []).append(a * b)
        return self.made({power: sp.Add(*parts) for power, parts in products.items()}, order)

    def composed(self, taylor: Callable[[int], Coefficient], small: Series) -> Series:
        """The sum of taylor(j) small^j. `taylor` is asked for j = 0, 1, 2… in turn."""
        if small.lowest <= 0:
            raise TooShortError
        parts, raised = [self.constant(taylor(0))], small
        order = min(small.order, small.lowest + self.depth)
        while raised.terms and raised.lowest < order:
            parts.append(self.scaled(raised, taylor(len(parts))))
            raised = self.multiply(raised, small, order)
        return self.add(*parts, Series({}, order))

    def factored(self, series: Series) -> tuple[Fraction, Coefficient, Series]:
        """The v, c and u in c t^v (1 + u)."""
        power, first = series.leading
        if first.free_symbols and not first.has(LOG):
            self.nonzero.append(first)
        rest = Series(dict(list(series.terms.items())[1:]), series.order)
        return power, first, self.scaled(rest, 1 / first, -power)

    def _turns(self, series: Series, small: Series) -> int:
        """1 if the series comes to the negative axis from below, where its argument is near −π."""
        power, first = series.leading
        is_negative = first.is_extended_negative
        self.is_directional |= bool(power or is_negative)
        if is_negative is None and first.free_symbols - {LOG} and not small.is_zero:
            rest = list(series.terms.values())[1:]
            if not (self.along_reals and all(value.is_extended_real for value in rest)):
                self.off_the_cut += [] if first.has(LOG) else [first]
        if not is_negative:
            return 0
        for value in small.terms.values():
            if not _vanishes(height := normal(sp.im(value))):
                return int(sign_of(height) > 0)
        if self.may_be_complex and small.order < math.inf and self.depth < _DEEPEST_FOR_SIDE:
            raise TooShortError
        return 0

    def power(self, base: Series, exponent: Any) -> Series:
        """The exponent is a constant."""
        if exponent.is_Integer and exponent > 0 and (exponent < 4 or not base.terms):
            if not base.terms:
                return Series({}, base.order * int(exponent))
            return base if exponent == 1 else self.multiply(base, self.power(base, exponent - 1))
        if base.is_zero and exponent.is_positive:
            return base
        before = len(self.nonzero)
        power, first, small = self.factored(base)
        if power and not exponent.is_Rational:
            raise NoSeriesError("A power of the variable has an exponent that is not rational.")
        scale = first**exponent
        if exponent.is_integer and exponent.is_nonnegative:
            del self.nonzero[before:]
        elif not exponent.is_integer:
            scale *= sp.exp(-2 * sp.pi * sp.I * exponent * self._turns(base, small))
        unit = self.composed(
            lambda j: sp.ff(exponent, j).expand(func=True) / math.factorial(j), small
        )
        shift = power * Fraction(int(exponent.p), int(exponent.q)) if power else Fraction(0)
        return self.scaled(unit, scale, shift)

    def log(self, series: Series) -> Series:
        power, first, small = self.factored(series)
        start = sp.log(first) + sp.Rational(*power.as_integer_ratio()) * LOG
        start -= 2 * sp.pi * sp.I * self._turns(series, small)
        return self.composed(lambda j: sp.Rational((-1) ** (j + 1), j) if j else start, small)

    def exp(self, series: Series) -> Series:
        if series.terms and series.lowest < 0:
            if not sp.re(series.leading[1]).is_extended_negative:
                raise NoSeriesError("An exponential in it grows or turns faster than any power.")
            self.is_directional = True
            return Series({}, Fraction(2 * self.depth))
        rest, multiple = series.constant.as_independent(LOG, as_Add=True)
        if not (shift := sp.cancel(multiple / LOG)).is_Rational:
            raise NoSeriesError("A power of the variable has an exponent that is not rational.")
        unit = self.composed(lambda j: sp.Rational(1, math.factorial(j)), series.varying)
        return self.scaled(unit, sp.exp(rest), Fraction(int(shift.p), int(shift.q)))

    def sign(self, series: Series) -> int:
        """Of a real series."""
        self.is_directional = True
        return 0 if series.is_zero else sign_of(series.leading[1])
