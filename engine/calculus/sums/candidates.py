"""Closed forms of sums and products, as SymPy and a short table propose them. None is checked."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import sympy as sp

from scarab.engine.algebra.measure import length
from scarab.engine.backends.sympy_terms import from_sympy, to_sympy
from scarab.engine.calculus.sympy_routes import proposed
from scarab.engine.outcome import Outcome
from scarab.engine.terms import Term, free_names, heads, operands_of

if TYPE_CHECKING:
    from scarab.engine.calculus.sums.ranges import Range
    from scarab.engine.scope import Scope

_Route = Callable[[Any, Any, Any, Any], Any]
_TIDYING_SECONDS = 2.0
_MOST_LEFT_OUT = 50  # first terms that a range may lack, to be subtracted from a known sum


def candidates(whole: Range, scope: Scope) -> Iterator[Outcome]:
    """The shortest form from each route comes first. `conditions` are those that it names."""
    for route in _FOR_SUMS if whole.is_sum else _FOR_PRODUCTS:
        found = proposed(partial(_asked, route, whole, scope))
        if found is not None:
            value, condition = found
            forms = [proposed(partial(_tidied, way, value), _TIDYING_SECONDS) for way in _WAYS]
            for form in sorted(dict.fromkeys(filter(None, forms)), key=length):
                if whole.index not in free_names(form) - free_names(whole.term):
                    yield Outcome(form, condition)


def _asked(route: _Route, whole: Range, scope: Scope) -> tuple[Any, tuple[Term, ...]] | None:
    body, index, first, last = (to_sympy(part, scope) for part in whole.term.args)
    k = sp.Dummy("k", integer=True, nonnegative=True if first.is_nonnegative else None)
    value = route(body.subs(index, k), k, first, last)
    if value is None:
        return None
    value, condition = sp.piecewise_fold(value), sp.true
    if isinstance(value, sp.Piecewise) and value.has(sp.Sum):
        value, condition = value.args[0]
    if value.has(sp.Sum, sp.Product, sp.nan, sp.zoo, sp.oo, -sp.oo, sp.AccumBounds):
        return None
    needs = proposed(lambda: from_sympy(condition))
    return value, operands_of(heads.AND, needs) if needs and condition != sp.true else ()


def _plain(value: Any) -> Any:
    value = value.replace(sp.exp_polar, sp.exp)
    value = value.replace(sp.lerchphi, lambda *args: sp.expand_func(sp.lerchphi(*args)))
    value = value.replace(sp.exp_polar, sp.exp)
    return value.subs(sp.Catalan, sp.zeta(2, sp.S(1) / 4, evaluate=False) / 8 - sp.pi**2 / 8)


def _each_case(way: Callable[[Any], Any], value: Any) -> Any:
    if isinstance(value, sp.Piecewise):
        return sp.Piecewise(*[(way(part), condition) for part, condition in value.args])
    return way(value)


def _tidied(way: Callable[[Any], Any], value: Any) -> Term:
    return from_sympy(sp.powsimp(_each_case(way, _plain(value)), combine="exp", deep=True))


_WAYS: tuple[Callable[[Any], Any], ...] = (
    sp.simplify,
    sp.expand_mul,
    sp.factor,
    lambda value: sp.factor(sp.expand_func(value)),
    lambda value: value,
)


def _only_if(value: Any, condition: Any) -> Any:
    """As SymPy says it: in the other case, a sum stays undone."""
    k = sp.Dummy()
    return sp.Piecewise((value, condition), (sp.Sum(1 / k, (k, 1, sp.oo)), True))


def _geometric(body: Any, k: Any, first: Any, last: Any) -> Any:
    ratio = sp.powsimp(sp.expand_power_exp(body.subs(k, k + 1)) / sp.expand_power_exp(body))
    if (ratio := sp.simplify(ratio) if ratio.has(k) and not body.is_Add else ratio).has(k):
        return None
    start, count = body.subs(k, first), last - first + 1
    if last == sp.oo:
        return start / (1 - ratio)
    value = start * (1 - ratio**count) / (1 - ratio)
    return sp.Piecewise((start * count, sp.Eq(ratio, 1)), (value, True))


def _telescoping(body: Any, k: Any, first: Any, last: Any) -> Any:
    """g(k + 1) − g(k), which logarithms of quotients and roots in a denominator may hide."""
    opened = body.replace(sp.log, lambda z: sp.expand_log(sp.log(sp.factor(z)), force=True))
    opened = opened.replace(sp.fibonacci, lambda n: sp.fibonacci(n + 2) - sp.fibonacci(n + 1))
    parts, total = list(sp.Add.make_args(sp.expand_mul(sp.radsimp(opened)))), sp.S.Zero
    for start in list(parts):
        for step in (1, 2, 3):
            partner = -start.subs(k, k + step)
            if start in parts and partner in parts:
                parts = [part for part in parts if part not in (start, partner)]
                total += sum(start.subs(k, k + shift) for shift in range(step))
    if parts:
        return None
    far = sp.limit(total, k, sp.oo) if last == sp.oo else total.subs(k, last + 1)
    return total.subs(k, first) - far


def _by_partial_fractions(body: Any, k: Any, first: Any, last: Any) -> Any:
    if last == sp.oo or not body.is_rational_function(k):
        return None
    total = sp.S.Zero
    for part in sp.Add.make_args(sp.apart(body, k)):
        constant, rest = sp.factor(part).as_independent(k, as_Add=False)
        base, exponent = rest.as_base_exp()
        if part.is_polynomial(k):
            total += _summed(part, k, first, last)
        elif sp.degree(base, k) == 1:
            ends = [(base / base.diff(k)).subs(k, end) for end in (last, first - 1)]
            high, low = (sp.harmonic(end, -exponent) for end in ends)
            total += constant * base.diff(k) ** exponent * (high - low)
        else:
            return None
    return total


def _by_poles(body: Any, k: Any, first: Any, last: Any) -> Any:
    """A rational function with simple poles gives digammas; an even one, cotangents."""
    if last != sp.oo or not body.is_rational_function(k):
        return None
    top, bottom = sp.fraction(sp.cancel(body))
    poles = sp.roots(bottom, k, cubics=False, quartics=False)
    if len(poles) != sp.degree(bottom, k):
        return None
    residues = {pole: (top / bottom.diff(k)).subs(k, pole) for pole in poles}
    if first in (0, 1) and 0 not in poles and sp.cancel(body - body.subs(k, -k)) == 0:
        both_ways = -sum(sp.pi * value * sp.cot(sp.pi * pole) for pole, value in residues.items())
        return (both_ways + (1 - 2 * first) * body.subs(k, 0)) / 2
    if any(pole.has(sp.I) for pole in poles):
        return None
    return -sum(value * sp.digamma(first - pole) for pole, value in residues.items())


def _fourier(body: Any, k: Any, first: Any, last: Any) -> Any:
    """sin(kx) over an odd power of k, or cos(kx) over an even one, is Bernoulli's polynomial."""
    waves = [wave for wave in body.atoms(sp.sin, sp.cos) if wave.has(k)]
    if (first, last) != (1, sp.oo) or len(waves) != 1 or (x := waves[0].args[0] / k).has(k):
        return None
    for turn, sign in ((0, 1), (sp.pi, (-1) ** k)):
        constant, exponent = sp.simplify(body * sign / waves[0]).as_coeff_exponent(k)
        is_odd = isinstance(waves[0], sp.sin)
        if not constant.has(k) and exponent.is_Integer and exponent < 0 and exponent % 2 == is_odd:
            n, angle = -exponent, x + turn
            scale = (-1) ** (n // 2 + 1) * (2 * sp.pi) ** n / (2 * sp.factorial(n))
            if angle.is_number:
                angle -= 2 * sp.pi * sp.floor(angle / (2 * sp.pi))
            value = sp.expand(constant * scale * sp.bernoulli(n, angle / (2 * sp.pi)))
            return value if x.is_number else _only_if(value, (x > -turn) & (x < 2 * sp.pi - turn))
    return None


def _summed(body: Any, k: Any, first: Any, last: Any) -> Any:
    return sp.summation(body, (k, first, last))


def _shifted(body: Any, k: Any, first: Any, last: Any) -> Any:
    """From 0, term by term, and with the factorials simplified."""
    moved = sp.expand_mul(sp.combsimp(body.subs(k, k + first)))
    parts = [sp.summation(part, (k, 0, last - first)) for part in sp.Add.make_args(moved)]
    return sp.Add(*parts)


def _by_powers(body: Any, k: Any, first: Any, last: Any) -> Any:
    """c z^k/k^s gives a polylogarithm, and c/(a k + b)^s a value of zeta."""
    if last != sp.oo or not first.is_Integer:
        return None
    constant, z, powers = sp.S.One, sp.S.One, {}
    for factor in sp.Mul.make_args(sp.powsimp(body, combine="base")):
        base, exponent = factor.as_base_exp()
        if not factor.has(k):
            constant *= factor
        elif not base.has(k) and not (rate := exponent.diff(k)).has(k):
            constant, z = constant * base ** exponent.subs(k, 0), z * base**rate
        elif not exponent.has(k) and base.diff(k).is_positive and not base.diff(k).has(k):
            powers[base] = -exponent
        else:
            return None
    if len(powers) != 1:
        return None
    ((base, order),) = powers.items()
    if z == 1:
        start = sp.expand(base.subs(k, first) / base.diff(k))
        value = sp.zeta(order, start)
        if start == sp.S.Half:
            value = (2**order - 1) * sp.zeta(order)
        elif start.is_Integer and 1 < start < _MOST_LEFT_OUT:
            value = sp.zeta(order) - sum(n**-order for n in range(1, start))
        return _only_if(constant * value / base.diff(k) ** order, sp.re(order) > 1)
    if base != k or not 1 <= first < _MOST_LEFT_OUT or order.is_nonpositive:
        return None
    before = sum(body.subs(k, n) for n in range(1, first))
    if z == -1 and order != 1:
        value = constant * (2 ** (1 - order) - 1) * sp.zeta(order) - before
        return _only_if(value, sp.re(order) > 0)
    return constant * sp.expand_func(sp.polylog(order, z)) - before


def _by_exponentials(body: Any, k: Any, first: Any, last: Any) -> Any:
    """Sines and cosines as sums of geometric factors."""
    waves = (sp.sin, sp.cos, sp.sinh, sp.cosh)
    if not body.has(*waves):
        return None
    opened = sp.expand(
        body.replace(lambda p: isinstance(p, waves) and p.has(k), lambda p: p.rewrite(sp.exp))
    )
    total = sp.S.Zero
    for part in sp.Add.make_args(opened):
        ratio = sp.simplify(part.subs(k, k + 1) / part)
        if not ratio.has(k) and ratio != 1:
            beyond = 0 if last == sp.oo else part.subs(k, last + 1)
            value = (part.subs(k, first) - beyond) / (1 - ratio)
        else:
            value = _by_powers(part, k, first, last) or _summed(part, k, first, last)
        total += value.args[0][0] if isinstance(value, sp.Piecewise) else value
    # Taken for real parameters, the real part is a formula that the check may find to hold for all.
    real = {name: sp.Dummy(real=True) for name in total.free_symbols if not name.is_real}
    plain = sp.re(sp.expand_complex(total.xreplace(real))).xreplace({d: n for n, d in real.items()})
    return total if body.has(sp.I) or plain.has(sp.re, sp.im, sp.arg) else plain


def _multiplied(body: Any, k: Any, first: Any, last: Any) -> Any:
    return None if last == sp.oo else sp.product(body, (k, first, last))


def _by_gamma(body: Any, k: Any, first: Any, last: Any) -> Any:
    """The product of a rational function that tends to 1, from its zeros and poles."""
    if last != sp.oo or not body.is_rational_function(k):
        return None
    value = sp.S.One
    for side, sign in zip(sp.fraction(sp.cancel(body)), (-1, 1), strict=True):
        roots = sp.roots(side, k)
        if sum(roots.values()) != sp.degree(side, k):
            return None
        value *= sp.Mul(*[sp.gamma(first - root) ** (sign * n) for root, n in roots.items()])
    return sp.gammasimp(value)


_FOR_SUMS: tuple[_Route, ...] = (
    *(_geometric, _by_powers, _fourier, _summed, _telescoping),
    *(_by_partial_fractions, _by_poles, _shifted, _by_exponentials),
)
_FOR_PRODUCTS: tuple[_Route, ...] = (_multiplied, _by_gamma)
