"""The series of each function at the series of its argument, on the side of a cut that it is on."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cache, reduce
from typing import TYPE_CHECKING, Any

import sympy as sp

from scarab.engine.backends.sympy_terms import from_sympy, to_sympy
from scarab.engine.calculus.series.general import LOG, Arithmetic, Series
from scarab.engine.calculus.series.order_terms import Centre
from scarab.engine.calculus.series.rational import NoSeriesError
from scarab.engine.knowledge.functions import functions
from scarab.engine.reading import read_term
from scarab.engine.terms import (
    FALSE,
    TRUE,
    Apply,
    E,
    I,
    Name,
    Term,
    call,
    contains,
    free_names,
    heads,
    substitute,
    subtract,
)
from scarab.engine.terms.binding import bound_variable

if TYPE_CHECKING:
    from scarab.engine.scope import Scope

# Functions that are always expanded through others. The arguments are z and w.
_ALWAYS = {
    ("sqrt", 1): "z^(1/2)",
    ("root", 2): "z^(1/w)",
    ("exp", 1): "e^z",
    ("log", 2): "log(z)/log(w)",
    ("cot", 1): "cos(z)/sin(z)",
    ("sec", 1): "1/cos(z)",
    ("csc", 1): "1/sin(z)",
    ("coth", 1): "1/tanh(z)",
    ("sech", 1): "1/cosh(z)",
    ("csch", 1): "1/sinh(z)",
    ("sinc", 1): "sin(z)/z",
    ("acot", 1): "atan(1/z)",
    ("asec", 1): "acos(1/z)",
    ("acsc", 1): "asin(1/z)",
    ("acoth", 1): "atanh(1/z)",
    ("asech", 1): "acosh(1/z)",
    ("acsch", 1): "asinh(1/z)",
    ("factorial", 1): "gamma(z + 1)",
    ("binomial", 2): "gamma(z + 1)/(gamma(w + 1) gamma(z - w + 1))",
    ("beta", 2): "gamma(z) gamma(w)/gamma(z + w)",
    ("harmonic", 1): "digamma(z + 1) + eulergamma",
    ("erfc", 1): "1 - erf(z)",
    ("arg", 1): "im(log(z))",
    ("atan2", 2): "im(log(w + i z))",
    ("frac", 1): "z - floor(z)",
    ("ceiling", 1): "-floor(-z)",
    ("mod", 2): "z - w floor(z/w)",
    ("unwind", 1): "-floor((pi - im(z))/(2 pi))",
}
# And those that are so at infinity, at a pole, or on a cut.
_WHERE_SINGULAR = {
    "tan": "sin(z)/cos(z)",
    "tanh": "sinh(z)/cosh(z)",
    "asin": "-i log(i z + sqrt(1 - z^2))",
    "acos": "pi/2 - asin(z)",
    "atan": "i*(log(1 - i z) - log(1 + i z))/2",
    "asinh": "log(z + sqrt(z^2 + 1))",
    "acosh": "log(z + sqrt(z + 1) sqrt(z - 1))",
    "atanh": "(log(1 + z) - log(1 - z))/2",
    "gamma": "gamma(z + 1)/z",
    "digamma": "digamma(z + 1) - 1/z",
}
# What is at least zero on the function's cuts.
_CUTS = {
    "asin": lambda z: z**2 - 1,
    "acos": lambda z: z**2 - 1,
    "atanh": lambda z: z**2 - 1,
    "atan": lambda z: -(z**2) - 1,
    "asinh": lambda z: -(z**2) - 1,
    "acosh": lambda z: 1 - z,
}
_PARTS = {"re": sp.re, "im": sp.im, "conj": sp.conjugate}
_STEPS = frozenset({"abs", "sign", "csgn", "heaviside", "floor", "min", "max"})
_SIGNS = {"=": (0,), "≠": (-1, 1), "<": (-1,), "≤": (-1, 0), ">": (1,), "≥": (0, 1)}
_Z, _W = Name("z"), Name("w")
_read = cache(read_term)


class Expander(Arithmetic):
    def __init__(self, centre: Centre, depth: int, scope: Scope, *, along_reals: bool) -> None:
        super().__init__(depth, along_reals=along_reals)
        self.variable, self.scope = centre.variable, scope
        self.unknown_functions: set[str] = set()
        step = sp.Integer(centre.direction)
        if centre.is_infinite:
            start = {Fraction(-1): step}
        else:
            start = {Fraction(0): to_sympy(centre.point, scope), Fraction(1): step}
        self._known: dict[Term, Series] = {centre.variable: self.made(start)}

    def expanded(self, term: Term) -> Series:
        if term not in self._known:
            self.may_be_complex |= contains(term, lambda part: part is I)
            self._known[term] = self._expanded(term)
        return self._known[term]

    def _varies(self, term: Term) -> bool:
        return self.variable in free_names(term) or contains(term, lambda part: part.head == "O")

    def _expanded(self, term: Term) -> Series:
        head, args = term.head, term.args
        if not self._varies(term):
            return self.constant(to_sympy(term, self.scope))
        if head == "O":
            return Series({}, self.expanded(args[0]).leading[0])
        if head in heads.ARITHMETIC:
            return self._arithmetic(term)
        if head == "binomial" and not self._varies(args[1]) and args[1].head == "":
            product = sp.expand_func(to_sympy(term, self.scope))
            if not product.has(sp.binomial):
                return self.expanded(from_sympy(product))
        if (head, len(args)) in _ALWAYS:
            return self._through(_ALWAYS[head, len(args)], term)
        if head == "cases":
            chosen = next((case for case in args if self.holds(case.args[1])), None)
            if chosen is None:
                raise NoSeriesError("None of its cases applies there.")
            return self.expanded(chosen.args[0])
        if head == "log":
            return self.log(self.expanded(args[0]))
        if head in _PARTS:
            self.is_directional = True
            return self.mapped(self.expanded(args[0]), _PARTS[head])
        if head in _STEPS:
            return self._stepped(term)
        if head == "integrate" and len(args) == 4:
            return self._integral(term)
        if not heads.is_function(head) or bound_variable(term) is not None or head == "diff":
            raise NoSeriesError("A part of it cannot be expanded.", term)
        return self._analytic(term)

    def _through(self, formula: str, term: Term) -> Series:
        values = dict(zip((_Z, _W), term.args, strict=False))
        return self.expanded(substitute(_read(formula), values))

    def _arithmetic(self, term: Term) -> Series:
        if term.head == heads.POWER:
            base, exponent = term.args
            if base is E:
                return self.exp(self.expanded(exponent))
            if not self._varies(exponent):
                return self.power(self.expanded(base), to_sympy(exponent, self.scope))
            return self.exp(self.multiply(self.expanded(exponent), self.log(self.expanded(base))))
        parts = [self.expanded(part) for part in term.args]
        if term.head == heads.ADD:
            return self.add(*parts)
        if term.head == heads.NEGATE:
            return self.scaled(parts[0], -1)
        if term.head == heads.DIVIDE:
            parts[1] = self.power(parts[1], sp.S.NegativeOne)
        return reduce(self.multiply, parts)

    def _integral(self, term: Term) -> Series:
        """Over a range that shrinks to a point: the integral of f(end) end′, for each end."""
        body, variable, *ends = term.args
        series = [self.expanded(end) for end in ends]
        is_shrinking = (
            all(s.lowest >= 0 for s in series) and series[0].constant == series[1].constant
        )
        if (
            not is_shrinking
            or not isinstance(variable, Name)
            or self.variable in free_names(body) - {variable}
        ):
            raise NoSeriesError("An integral in it cannot be expanded.", term)
        parts = []
        for sign, end, path in zip((-1, 1), ends, series, strict=True):
            if not path.varying.is_zero:
                speed = Series(
                    {n - 1: sp.Rational(n) * c for n, c in path.varying.terms.items()},
                    path.order - 1,
                )
                slope = self.multiply(self.expanded(substitute(body, {variable: end})), speed)
                if slope.lowest <= -1 or any(c.has(LOG) for c in slope.terms.values()):
                    raise NoSeriesError("An integral in it is singular there.", term)
                raised = {n + 1: sign * c / sp.Rational(n + 1) for n, c in slope.terms.items()}
                parts.append(self.made(raised, slope.order + 1))
        return self.add(self.constant(0), *parts)

    def holds(self, condition: Term) -> bool:
        if condition in (TRUE, FALSE):
            return condition is TRUE
        if condition.head == heads.NOT:
            return not self.holds(condition.args[0])
        if condition.head in heads.CONNECTIVES:
            return (all if condition.head == heads.AND else any)(map(self.holds, condition.args))
        if condition.head not in _SIGNS:
            raise NoSeriesError("It is not known which of its cases applies there.")
        return self.sign(self.expanded(subtract(*condition.args))) in _SIGNS[condition.head]

    def _stepped(self, term: Term) -> Series:
        self.is_directional = True
        if term.head in ("min", "max"):
            relation = heads.LESS if term.head == "min" else heads.GREATER
            best = reduce(lambda a, b: a if self.holds(call(relation, a, b)) else b, term.args)
            return self.expanded(best)
        inner = self.expanded(term.args[0])
        if term.head == "floor":
            if inner.lowest < 0 or (start := inner.constant).free_symbols or not start.is_real:
                raise NoSeriesError("A floor in it may jump there without end.")
            is_below = start.is_integer and self.sign(inner.varying) < 0
            return self.constant(sp.floor(start) - int(bool(is_below)))
        if term.head == "heaviside":
            return self.constant(sp.Rational(self.sign(inner) + 1, 2))
        if term.head == "csgn":
            real = self.mapped(inner, sp.re)
            return self.constant(self.sign(real) or self.sign(self.mapped(inner, sp.im)))
        if term.head == "sign":
            return self._through("z/abs(z)", term)
        values = list(inner.terms.values())
        if len(values) == 1 and inner.order == math.inf:
            return self.mapped(inner, sp.Abs)
        if not self.may_be_complex and all(value.is_extended_real for value in values):
            first = inner.leading[1]
            if first.free_symbols - {LOG}:
                self.nonzero.append(first)
                return self.scaled(inner, sp.sign(first))
            return self.scaled(inner, self.sign(inner))
        power, first, small = self.factored(inner)
        unit = self.add(self.constant(1), small)
        size = self.power(self.multiply(unit, self.mapped(unit, sp.conjugate)), sp.S.Half)
        return self.scaled(size, sp.Abs(first), power)

    def _analytic(self, term: Term) -> Series:
        moving = [n for n, part in enumerate(term.args) if self._varies(part)]
        if len(moving) > 1 or term.args[moving[0]].head == heads.LIST:
            raise NoSeriesError(f"Several arguments of {term.head} vary.")
        if term.head not in functions():
            self.unknown_functions.add(term.head.partition("'")[0])
        inner = self.expanded(term.args[moving[0]])
        if inner.terms and inner.lowest < 0:
            return self._at_infinity(term, inner)
        start = inner.constant
        if start.has(LOG):
            raise NoSeriesError(f"The argument of {term.head} grows like a logarithm.")
        slot = Name("?slot")
        operands = [slot if n in moving else part for n, part in enumerate(term.args)]
        function, z = to_sympy(Apply(term.head, operands), self.scope), sp.Symbol(slot.name)
        is_on_cut = term.head in _CUTS and _CUTS[term.head](start).is_nonnegative
        if term.head in _WHERE_SINGULAR and (is_on_cut or _is_singular(function.subs(z, start))):
            return self._through(_WHERE_SINGULAR[term.head], term)
        derivatives = [function]

        def taylor(count: int) -> Any:
            if count:
                derivatives.append(derivatives[-1].diff(z))
            if _is_singular(value := derivatives[-1].subs(z, start)):
                raise _SingularError
            return value / math.factorial(count)

        self.is_directional |= term.head not in ("sin", "cos", "tan", "sinh", "cosh", *_CUTS)
        try:
            return self.composed(taylor, inner.varying)
        except _SingularError:
            return self._by_sympy(function, z, start, term.args[moving[0]], inner.varying)

    def _by_sympy(self, function: Any, z: Any, start: Any, argument: Term, small: Series) -> Series:
        """At a singular point of a special function."""
        step, count = sp.Symbol(_W.name + "?", positive=True), math.ceil(self.depth / small.lowest)
        if function == sp.zeta(z) and start == 1:
            found, count = 1 / step + sp.EulerGamma, 1
        else:
            try:
                found = function.subs(z, start + step).series(step, 0, count).removeO()
            except (NotImplementedError, ValueError, sp.PoleError):
                found = sp.nan
        if _is_singular(found) or found.has(function.func(*function.subs(z, start + step).args)):
            raise NoSeriesError(f"No series of {function.func} is known at this point.")
        offset = subtract(argument, from_sympy(start))
        known = self.expanded(substitute(from_sympy(found), {Name(step.name): offset}))
        return self.add(known, Series({}, small.lowest * count))

    def _at_infinity(self, term: Term, inner: Series) -> Series:
        name, (power, first) = term.head, inner.leading
        if name in _CUTS:
            return self._through(_WHERE_SINGULAR[name], term)
        if name in ("tanh", "erf") and (first.is_extended_positive or first.is_extended_negative):
            return self.add(self.constant(self.sign(inner)), Series({}, Fraction(2 * self.depth)))
        if name not in ("loggamma", "digamma") or not first.is_extended_positive:
            raise NoSeriesError(f"The argument of {name} grows without bound.")
        count = math.ceil(self.depth / -power / 2) + 1
        z, steps = sp.Symbol(_Z.name), range(2, 2 * count + 2, 2)
        stirling = (z - sp.S.Half) * sp.log(z) - z + sp.log(2 * sp.pi) / 2
        stirling += sum(sp.bernoulli(n) / (n * (n - 1) * z ** (n - 1)) for n in steps)
        formula = from_sympy(stirling if name == "loggamma" else stirling.diff(z).expand())
        known = self.expanded(substitute(formula, {_Z: term.args[0]}))
        self.is_directional = True
        return self.add(known, Series({}, -power * (2 * count + 1)))


class _SingularError(Exception):
    """A derivative has no value at the point."""


def _is_singular(value: Any) -> bool:
    return bool(value.has(sp.nan, sp.zoo, sp.oo, -sp.oo))
