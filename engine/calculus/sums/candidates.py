"""Closed forms of sums and products, as SymPy and a short table propose them. None is checked."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, product
from typing import TYPE_CHECKING, Any

import sympy as sp
from sympy.simplify.fu import TR8

from scarab.engine.algebra.measure import length
from scarab.engine.backends.sympy_terms import from_sympy, to_sympy
from scarab.engine.calculus.sums import known_sums as known
from scarab.engine.calculus.sums.known_sums import only_if
from scarab.engine.calculus.sums.rational_terms import by_poles, by_residue_classes, by_symmetry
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
    quarters = {sp.zeta(2, sp.S(n) / 4): sp.pi**2 + (16 - 8 * n) * sp.Catalan for n in (1, 3)}
    return value.replace(sp.exp_polar, sp.exp).subs(quarters)


def _each_case(way: Callable[[Any], Any], value: Any) -> Any:
    if isinstance(value, sp.Piecewise):
        return sp.Piecewise(*[(way(part), condition) for part, condition in value.args])
    return way(value)


def _tidied(way: Callable[[Any], Any], value: Any) -> Term:
    return from_sympy(sp.powsimp(_each_case(way, _plain(value)), combine="exp", deep=True))


def _as_binomial(value: Any) -> Any:
    """It has a value at whole numbers where a quotient of gammas has none."""
    if not value.has(sp.gamma, sp.factorial):
        return value
    plain = sp.gammasimp(value)
    top, bottom = (side.atoms(sp.gamma) for side in sp.fraction(plain))
    for whole, (first, second) in product(sp.ordered(top), combinations(sp.ordered(bottom), 2)):
        if sp.expand(first.args[0] + second.args[0] - whole.args[0]) == 1:
            return (
                plain * first * second / whole * sp.binomial(whole.args[0] - 1, first.args[0] - 1)
            )
    return value


_WAYS: tuple[Callable[[Any], Any], ...] = (
    _as_binomial,
    sp.simplify,
    sp.expand_mul,
    sp.factor,
    lambda value: sp.factor(sp.expand_func(value)),
    lambda value: value,
)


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
        return only_if(constant * value / base.diff(k) ** order, sp.re(order) > 1)
    if base != k or not 1 <= first < _MOST_LEFT_OUT or order.is_nonpositive:
        return None
    before = sum(body.subs(k, n) for n in range(1, first))
    if z == -1 and order != 1:
        value = constant * (2 ** (1 - order) - 1) * sp.zeta(order) - before
        return only_if(value, sp.re(order) > 0)
    return constant * sp.expand_func(sp.polylog(order, z)) - before


def _as_power_series(body: Any, k: Any, first: Any, last: Any) -> Any:
    """With a name for the ratio of its exponentials, SymPy knows more of them."""
    growth = sp.Mul(*[f for f in sp.Mul.make_args(body) if isinstance(f, sp.exp) and f.has(k)])
    z, start = sp.Dummy(), growth.subs(k, 0)
    total = known.general_case(_summed(sp.cancel(body / growth) * start * z**k, k, first, last))
    return total.replace(
        lambda part: part.is_Pow and part.base == z,
        lambda part: sp.powsimp(growth.subs(k, part.exp) / start),
    ).subs(z, growth.subs(k, 1) / start)


def _term_by_term(body: Any, k: Any, first: Any, last: Any) -> Any:
    """Once powers of waves are reduced and factorials are cancelled."""
    plain = TR8(body) if body.has(sp.sin, sp.cos) else sp.gammasimp(body)
    if plain == body:
        return None
    if plain.is_rational_function(k) and last == sp.oo:
        return by_poles(plain, k, first, last)
    total = sp.S.Zero
    for part in sp.Add.make_args(sp.expand_mul(plain)):
        routes = (known.of_waves, known.fourier, _by_powers, _of_polynomial)
        values = (route(part, k, first, last) for route in routes)
        if (value := next((v for v in values if v is not None), None)) is None:
            return None
        total += value
    return total


def _of_polynomial(body: Any, k: Any, first: Any, last: Any) -> Any:
    return _summed(body, k, first, last) if body.is_polynomial(k) else None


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
            value = _by_powers(part, k, first, last) or _as_power_series(part, k, first, last)
        total += known.general_case(value)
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


def _of_logarithms(body: Any, k: Any, first: Any, last: Any) -> Any:
    """The logarithm of a product. Beside other terms, it is the limit of the partial sums."""
    parts = sp.Add.make_args(body)
    logarithms = [part for part in parts if part.has(sp.log)]
    end = sp.Dummy(integer=True, positive=True) if last == sp.oo and len(parts) > 1 else last
    total = sp.S.Zero
    for part in logarithms:
        constant, inner = part.as_independent(k, as_Add=False)
        if not isinstance(inner, sp.log):
            return None
        route = _by_gamma if end == sp.oo else _multiplied
        total += constant * sp.log(sp.simplify(route(sp.factor(inner.args[0]), k, first, end)))
    if not logarithms:
        return None
    total += _summed(body - sum(logarithms), k, first, end)
    return total if end == last else sp.limit(total, end, sp.oo)


def _of_like_powers(body: Any, k: Any, first: Any, last: Any) -> Any:
    constant, rest = sp.powsimp(body).as_independent(k, as_Add=False)
    base, exponent = rest.as_base_exp()
    if base != k or exponent.has(k) or last == sp.oo:
        return None
    return constant * (sp.harmonic(last, -exponent) - sp.harmonic(first - 1, -exponent))


def _by_exponents(body: Any, k: Any, first: Any, last: Any) -> Any:
    """A product of powers of one base."""
    base, exponent = body.as_base_exp()
    return None if base.has(k) else base ** _summed(exponent, k, first, last)


def _by_pairs(body: Any, k: Any, first: Any, last: Any) -> Any:
    """Two factors at a time, so that (−1)^k has its value."""
    if last != sp.oo or not first.is_Integer:
        return None
    pair = sp.Mul(*[body.subs(k, 2 * k + first + n) for n in (0, 1)])
    plain = pair.replace(lambda p: p.is_Pow and p.base == -1, lambda p: p.subs(k, 0))
    return None if plain == pair else _by_gamma(plain, k, sp.S.Zero, last)


_FOR_SUMS: tuple[_Route, ...] = (
    *(_geometric, _by_powers, known.fourier, known.of_waves, by_symmetry, by_residue_classes),
    *(known.of_harmonic_numbers, known.of_fibonacci_numbers, known.of_arctangents),
    *(known.by_zeta_derivative, _term_by_term),
    *(_summed, _telescoping, _of_logarithms, _by_partial_fractions, by_poles, _of_like_powers),
    *(_shifted, _by_exponentials),
)
_FOR_PRODUCTS: tuple[_Route, ...] = (
    *(_multiplied, _by_gamma, known.by_doubling, _by_exponents, _by_pairs),
)
