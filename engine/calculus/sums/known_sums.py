"""Candidates for sums and products of waves, logarithms, harmonic and Fibonacci numbers."""

from typing import Any

import sympy as sp

_MOST_LEFT_OUT = 50


def only_if(value: Any, condition: Any) -> Any:
    """As SymPy says it: in the other case, a sum stays undone."""
    k = sp.Dummy()
    return sp.Piecewise((value, condition), (sp.Sum(1 / k, (k, 1, sp.oo)), True))


def _lone(body: Any, k: Any, *kinds: Any) -> Any:
    """The one call of these kinds that depends on the index."""
    found = [part for part in body.atoms(*kinds) if part.has(k)]
    return found[0] if len(found) == 1 else None


def _bernoulli_wave(order: Any, angle: Any) -> Any:
    if angle.is_number:
        angle -= 2 * sp.pi * sp.floor(angle / (2 * sp.pi))
    scale = (-1) ** (order // 2 + 1) * (2 * sp.pi) ** order / (2 * sp.factorial(order))
    return scale * sp.bernoulli(order, angle / (2 * sp.pi))


def fourier(body: Any, k: Any, first: Any, last: Any) -> Any:
    """sin(kx) over an odd power of k, or cos(kx) over an even one, is Bernoulli's polynomial."""
    if last != sp.oo or (wave := _lone(body, k, sp.sin, sp.cos)) is None:
        return None
    x = wave.args[0].subs(k, first)
    count, m = sp.cancel(wave.args[0] / x), sp.Dummy(positive=True)
    step = count.diff(k)
    if step not in (1, 2) or count.free_symbols != {k}:
        return None
    for turn, sign in ((0, 1), (sp.pi, (-1) ** (k - first + 1)))[: 3 - step]:
        size = sp.simplify(body * sign / wave).subs(k, first + (m - 1) / step)
        constant, exponent = sp.factor(size).as_coeff_exponent(m)
        if constant.has(m) or not exponent.is_Integer or exponent >= 0:
            continue
        if exponent % 2 == isinstance(wave, sp.sin):
            value = _bernoulli_wave(-exponent, x + turn)
            value -= _bernoulli_wave(-exponent, 2 * x) * 2**exponent if step == 2 else 0
            value = sp.expand(constant * value)
        elif exponent == -1 and step == 1:
            value = -constant * sp.log(2 * sp.sin((x + turn) / 2))
        else:
            return None
        return value if x.is_number else only_if(value, (x > -turn) & (x < 2 * sp.pi / step - turn))
    return None


def of_waves(body: Any, k: Any, first: Any, last: Any) -> Any:
    """Sines or cosines of angles in arithmetic progression."""
    if last == sp.oo or (wave := _lone(body, k, sp.sin, sp.cos)) is None:
        return None
    step, angle = wave.args[0].diff(k), wave.args[0]
    if (body / wave).has(k) or step.has(k) or sp.sin(step / 2) == 0:
        return None
    middle = wave.func(sp.factor(angle.subs(k, (first + last) / 2)))
    return (
        body / wave * middle * sp.sin(sp.factor((last - first + 1) * step / 2)) / sp.sin(step / 2)
    )


def by_zeta_derivative(body: Any, k: Any, first: Any, last: Any) -> Any:
    """A power of log k over a power of k."""
    if last != sp.oo or first not in (1, 2) or not body.has(sp.log(k)):
        return None
    rest, order = body.subs(sp.log(k), s := sp.Dummy()).as_coeff_exponent(s)
    constant, exponent = rest.as_coeff_exponent(k)
    if constant.has(k, s) or exponent.has(k, s) or not (order.is_Integer and order > 0):
        return None
    value = constant * (-1) ** order * sp.Subs(sp.Derivative(sp.zeta(s), s, order), s, -exponent)
    return only_if(value, sp.re(-exponent) > 1)


def of_arctangents(body: Any, k: Any, first: Any, last: Any) -> Any:
    """atan(a(k + s) + b) − atan(ak + b), written as one arctangent."""
    if (angle := _lone(body, k, sp.atan)) is None or (body / angle).has(k):
        return None
    a, b = sp.Dummy(positive=True), sp.Dummy(real=True)
    for step in (1, 2):
        gap = sp.numer(
            sp.together(angle.args[0] - a * step / (1 + (a * k + b) * (a * (k + step) + b)))
        )
        for found in sp.solve(sp.Poly(gap, k).coeffs(), [a, b], dict=True):
            rising: Any = sum(sp.atan(found[a] * (k + n) + found[b]) for n in range(step))
            far = step * sp.pi / 2 if last == sp.oo else rising.subs(k, last + 1)
            return body / angle * (far - rising.subs(k, first))
    return None


def of_harmonic_numbers(body: Any, k: Any, first: Any, last: Any) -> Any:
    """By parts, or by Euler's formula for harmonic(k)/k^s."""
    if not body.has(sp.harmonic(k)) or (weight := sp.cancel(body / sp.harmonic(k))).has(
        sp.harmonic
    ):
        return None
    if not first.is_Integer or not 0 <= first < _MOST_LEFT_OUT:
        return None
    before = sum(body.subs(k, n) for n in range(1, first))
    constant, exponent = weight.as_coeff_exponent(k)
    if last == sp.oo and not constant.has(k) and exponent.is_Integer and (s := -exponent) > 1:
        pairs = sum(sp.zeta(n + 1) * sp.zeta(s - n) for n in range(1, s - 1))
        return constant * ((s + 2) * sp.zeta(s + 1) - pairs) / 2 - before
    j = sp.Dummy(integer=True, positive=True)
    # harmonic(k) is the sum of 1/j, so the two sums change places.
    rest = general_case(sp.summation(weight, (k, j, last)))
    parts = sp.Add.make_args(sp.expand(sp.simplify(rest) / j))
    return sum(general_case(sp.summation(part, (j, 1, last))) for part in parts) - before


def general_case(value: Any) -> Any:
    value = sp.piecewise_fold(value)
    return value.args[0][0] if isinstance(value, sp.Piecewise) else value


def of_fibonacci_numbers(body: Any, k: Any, first: Any, last: Any) -> Any:
    """An antidifference among the products of F(k) and F(k + 1), with the term's own factor."""
    if not body.has(sp.fibonacci, sp.lucas):
        return None
    u, v = sp.Dummy(), sp.Dummy()

    def opened(index: Any) -> Any:
        step, shift = index.diff(k), index.subs(k, 0)
        if not (step.is_Integer and 0 < step < 4 and shift.is_Integer):
            raise ValueError(index)
        stride = sp.Matrix([[v - u, u], [u, v]]) ** step * sp.Matrix([[0, 1], [1, 1]]) ** shift
        return stride[0, 1]

    plain = body.replace(sp.lucas, lambda n: sp.fibonacci(n - 1) + sp.fibonacci(n + 1))
    factor, plain = sp.factor(plain.replace(sp.fibonacci, opened)).as_independent(
        u, v, as_Add=False
    )
    growth = sp.Mul(*[f for f in sp.Mul.make_args(factor) if not f.is_polynomial(k)])
    ratio, plain = sp.simplify(growth.subs(k, k + 1) / growth), plain * sp.cancel(factor / growth)
    if ratio.has(k) or not plain.is_polynomial(u, v, k):
        return None
    degree = sp.Poly(plain, u, v).total_degree()
    shapes = [
        u**n * v ** (degree - n) * k**m
        for n in range(degree + 1)
        for m in range(sp.degree(plain, k) + 1)
    ]
    weights = [sp.Dummy() for _ in shapes]
    trial: Any = sum(map(sp.Mul, weights, shapes))
    gap = ratio * trial.subs({u: v, v: u + v, k: k + 1}, simultaneous=True) - trial - plain
    for found in sp.solve(sp.Poly(gap, u, v, k).coeffs(), weights, dict=True):
        total = growth * trial.subs(found).subs(dict.fromkeys(weights, 0))
        start = total.subs({u: sp.fibonacci(first), v: sp.fibonacci(first + 1), k: first})
        if last == sp.oo:
            return -start if ratio.is_number else only_if(-start, _is_small(ratio, degree))
        near = {u: sp.fibonacci(last + 1), v: sp.fibonacci(last + 2), k: last + 1}
        lower = near | {v: sp.fibonacci(last) + sp.fibonacci(last + 1)}
        return min((sp.expand(total.subs(end)) for end in (near, lower)), key=sp.count_ops) - start
    return None


def _is_small(ratio: Any, degree: int) -> Any:
    return sp.Abs(ratio) < sp.expand(((sp.sqrt(5) - 1) / 2) ** degree)


def by_doubling(body: Any, k: Any, first: Any, last: Any) -> Any:
    """Products of cos u where u halves or doubles, and of 1 + u where u is squared."""
    beyond = last + 1
    if isinstance(body, sp.cos):
        u = body.args[0]
        ratio = sp.simplify(u.subs(k, k + 1) / u)
        if ratio == sp.S.Half:
            top = 2 * u.subs(k, first)
            if last == sp.oo:
                return sp.sin(top) / top
            return sp.sin(top) / (2 ** (beyond - first) * sp.sin(u.subs(k, last)))
        if ratio == 2 and last != sp.oo:
            return sp.sin(u.subs(k, beyond)) / (2 ** (beyond - first) * sp.sin(u.subs(k, first)))
    base, exponent = (body - 1).as_base_exp()
    if base.has(k) or sp.simplify(exponent.subs(k, k + 1) / exponent) != 2:
        return None
    below = 2 - body.subs(k, first)
    if last == sp.oo:
        return only_if(1 / below, sp.Abs(base) < 1)
    return (2 - body.subs(k, beyond)) / below
