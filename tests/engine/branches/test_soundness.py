"""Whatever is inferred from assumptions holds, under mpmath, at a point that meets them."""

from fractions import Fraction

import mpmath as mp
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from scarab.engine.branches.corrections import reduce_corrections
from scarab.engine.branches.ends import PiSum
from scarab.engine.branches.reasoning import bounds, decide, is_contradictory
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import Integer, Name, call, heads

TINY = mp.mpf(10) ** -40
NAMES = [Name("x"), Name("y")]
VALUES = "0 1 -1 2 -2 3 1/2 -1/2 -7/3 pi -pi pi/2 i -i 2i pi*i -pi*i 1+i -1+i -1-i 1/3-2i -4+i/5"
LEAVES = [*NAMES * 5, *map(read_term, ["1", "2", "-1", "1/2", "3", "i", "pi", "e", "0"])]
PLAIN = (
    "sqrt exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan "
    "asinh acosh atanh asec acsc asech acsch acot acoth re im arg conj sign gamma erf floor"
)


class UndefinedError(Exception):
    pass


def snapped(x):
    """Rounding noise is removed, so that a point on a cut or a jump stays on it."""
    for unit in (1, mp.pi):
        nearest = mp.nint(x / unit * 2) * unit / 2
        if abs(x - nearest) < TINY:
            return nearest
        if abs(x - nearest) < 1e-12:
            raise UndefinedError
    return x


def nonzero(z):
    if z == 0:
        raise UndefinedError
    return z


def poles(function, divisor):
    return lambda z: function(z) if nonzero(cleaned(divisor(z))) else None


FUNCTIONS = {
    **{name: getattr(mp, name) for name in PLAIN.split()},
    "tan": poles(mp.tan, mp.cos),
    "sec": poles(mp.sec, mp.cos),
    "cot": poles(mp.cot, mp.sin),
    "csc": poles(mp.csc, mp.sin),
    "tanh": poles(mp.tanh, mp.cosh),
    "sech": poles(mp.sech, mp.cosh),
    "coth": poles(mp.coth, mp.sinh),
    "csch": poles(mp.csch, mp.sinh),
    "arg": lambda z: mp.arg(nonzero(z)),
    "abs": abs,
    "ceiling": mp.ceil,
    "unwind": lambda z: mp.ceil(snapped((mp.im(z) - mp.pi) / (2 * mp.pi))),
    "csgn": lambda z: 1 if (mp.re(z), mp.im(z)) >= (0, 0) else -1,
    heads.NEGATE: lambda z: -z,
}
OPERATIONS = {
    heads.ADD: lambda *zs: mp.fsum(zs),
    heads.MULTIPLY: lambda *zs: mp.fprod(zs),
    heads.DIVIDE: lambda a, b: a / b,
    heads.POWER: lambda a, b: a**b,
}


def cleaned(z):
    if not mp.isfinite(z) or abs(z) > 60:
        raise UndefinedError
    real, imaginary = snapped(mp.re(z)), snapped(mp.im(z))
    return mp.mpc(real, imaginary) if imaginary else real


def value(term, point):
    if isinstance(term, Integer):
        return mp.mpf(term.value)
    if not term.args:
        return {"i": mp.j, "pi": +mp.pi, "e": +mp.e, **point}[term.name]
    operands = [value(part, point) for part in term.args]
    try:
        result = (FUNCTIONS | OPERATIONS)[term.head](*operands)
    except (ZeroDivisionError, ValueError) as error:
        raise UndefinedError from error
    can_vanish = term.head not in (heads.POWER, "exp", "gamma") or operands[0] == 0
    if not can_vanish and abs(result) < 1e-12:
        raise UndefinedError
    return cleaned(result)


def holds(claim, point):
    if claim.head == heads.NOT:
        return not holds(claim.args[0], point)
    left = value(claim.args[0], point)
    if claim.head == heads.MEMBER:
        is_whole = left == mp.nint(mp.re(left))
        return {"Reals": not mp.im(left), "Integers": is_whole}[claim.args[1].name]
    right = value(claim.args[1], point)
    gap = cleaned(left - right)
    if claim.head in (heads.EQUAL, heads.UNEQUAL):
        return (gap == 0) == (claim.head == heads.EQUAL)
    if mp.im(left) or mp.im(right):
        return False
    return {"<": gap < 0, "≤": gap <= 0, ">": gap > 0, "≥": gap >= 0}[claim.head]


def contains(interval, x):
    def size(end):
        if isinstance(end, PiSum):
            return sum(size(factor) * mp.pi**power for power, factor in end.parts)
        return mp.mpf(end.numerator) / end.denominator if isinstance(end, Fraction) else end

    below, above = x - size(interval.low), size(interval.high) - x
    margins = [
        TINY**1.5 * (1 if is_open else -1) for is_open in (interval.low_open, interval.high_open)
    ]
    return below > margins[0] and above > margins[1]


def grown(parts):
    return st.builds(call, st.sampled_from(sorted(FUNCTIONS)), parts) | st.builds(
        call, st.sampled_from(sorted(OPERATIONS)), parts, parts
    )


leaves = st.sampled_from(LEAVES)
terms = st.recursive(leaves, grown, max_leaves=4)
constants = st.sampled_from([read_term(text) for text in VALUES.split()])
parts_of_names = st.builds(
    call, st.sampled_from(["re", "im", "abs", "arg"]), st.sampled_from(NAMES)
)
sides = st.sampled_from(NAMES) | parts_of_names | grown(leaves) | terms
claims = st.builds(
    call, st.sampled_from(sorted(heads.RELATIONS)), sides, constants | leaves
) | st.builds(
    call, st.just(heads.MEMBER), sides, st.sampled_from([Name("Reals"), Name("Integers")])
)


def true_at(claim, point):
    """The claim, turned round or denied if that makes it true."""
    try:
        turned = call(claim.head, *claim.args[::-1]) if claim.head in heads.RELATIONS else claim
        return next(c for c in (claim, turned, call(heads.NOT, claim)) if holds(c, point))
    except UndefinedError:
        return None


def assert_sound(formula, scope, point):
    try:
        z = value(formula, point)
        reduced = value(reduce_corrections(formula, scope), point)
    except UndefinedError:
        return
    known = bounds(formula, scope)
    assert contains(known.re, mp.re(z))
    assert contains(known.im, mp.im(z))
    assert contains(known.abs, abs(z))
    assert z == 0 or contains(known.arg, mp.arg(z))
    assert not known.is_integer or z == mp.nint(z)
    assert not known.is_even or z % 2 == 0
    assert not known.is_odd or z % 2 == 1
    assert abs(reduced - z) < TINY


@settings(
    max_examples=150, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
@given(
    constants,
    constants,
    st.lists(claims, min_size=2, max_size=6),
    st.lists(terms, min_size=3, max_size=3),
    claims,
)
def test_inferences_hold_at_a_point(x, y, candidates, formulas, question):
    with mp.workdps(100):
        point = {"x": value(x, {}), "y": value(y, {})}
        assumed = [claim for c in candidates if (claim := true_at(c, point))]
        scope = Scope().assuming(*assumed)
        assert not is_contradictory(assumed)
        for formula in formulas:
            assert_sound(formula, scope, point)
        if true_at(question, point):
            assert decide(question, scope) in (None, holds(question, point))


@pytest.mark.parametrize(
    "assumption",
    [
        *["x in Reals", "x > 0", "x <= 0", "x >= 1", "x <= -1", "-1 <= x <= 1", "-pi < x <= pi"],
        *["re(x) > 0", "re(x) <= 0", "re(x) = 0", "im(x) >= 0", "im(x) < 0", "abs(x) <= 1"],
        *["re(x) = 0 and im(x) >= 1", "re(x) <= 0 and im(x) <= 0", "-pi <= im(x) <= pi"],
        *["0 <= arg(x) <= pi/2", "arg(x) >= pi/2", "x in Integers", "x/2 in Integers"],
    ],
)
def test_each_function_on_each_kind_of_region(assumption):
    scope = Scope().assuming(read_term(assumption))
    x = NAMES[0]
    written = "x^2 x^3 1/x x^(1/3) x^(-1/2) x^x 2^x (-1)^x x^2-2*x+1 x^3-x x*csgn(x) x^3-3*x+1"
    formulas = [*[call(head, x) for head in FUNCTIONS], *map(read_term, written.split())]
    with mp.workdps(100):
        points = [{"x": value(read_term(text), {})} for text in VALUES.split()]
        inside = [p for p in points if all(true_at(c, p) is c for c in scope.assumptions)]
        assert inside
        for point in inside:
            for formula in formulas:
                assert_sound(formula, scope, point)
