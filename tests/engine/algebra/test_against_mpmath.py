"""Rewritings agree with their input under mpmath, on and off the cuts, where their conditions hold.

The evaluator here shares nothing with the kernel's checker.
"""

import itertools
import operator
import random
from functools import cache, reduce

import mpmath as mp
import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from scarab.engine.algebra.identities import identities
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import Constant, Integer, Name, sorted_names

NOISE = mp.mpf(10) ** -45
# Both axes, on each side of ±1 and of ±π/2, and the four quadrants, near and far.
POINTS = ["0", "1", "-1", "2", "-3", "-2/7", "3/5", "17/2", "5i/4", "-7i/3", "i/2", "4i", "-i/5"]
POINTS += ["1/3 + 2i", "-2 + i/5", "-5/3 - 9i/2", "4 - i/7", "pi/2 + i", "-pi/2 - i", "pi/2 - 2i"]
POINTS += ["1 + pi i", "-1 - pi i", "1 + pi i/2", "-2 + pi i/2"]


def snapped(z):
    """Without rounding noise, so that a value on a cut stays on it."""
    z = mp.mpc(z)
    if not mp.isfinite(z) or abs(z) > 1e25 or NOISE <= abs(z) < 1e-25:
        raise ZeroDivisionError
    x, y = (mp.nint(p) if abs(p - mp.nint(p)) < NOISE else p for p in (z.real, z.imag))
    return mp.mpc(x, y) if y else x


def nonzero(z):
    return 1 / z and z


def ordered(compare):
    return lambda a, b: not mp.im(a) and not mp.im(b) and compare(snapped(a - b), 0)


OPERATIONS = {
    "+": lambda *terms: sum(terms),
    "-": operator.neg,
    "*": lambda *factors: reduce(operator.mul, factors),
    "/": operator.truediv,
    "^": lambda z, a: mp.power(z if mp.re(a) > 0 or not a else nonzero(z), a),
    "abs": abs,
    "arg": lambda z: mp.arg(nonzero(z)),
    "unwind": lambda z: mp.ceil(snapped((mp.im(z) - mp.pi) / (2 * mp.pi))),
    "csgn": lambda z: mp.sign(mp.re(z)) or mp.sign(mp.im(z)) or 1,
    "=": lambda a, b: not snapped(a - b),
    "≠": lambda a, b: bool(snapped(a - b)),
    "<": ordered(operator.lt),
    "≤": ordered(operator.le),
    ">": ordered(operator.gt),
    "≥": ordered(operator.ge),
    "∧": lambda *claims: all(claims),
    "∨": lambda *claims: any(claims),
}
CONSTANTS = {"e": mp.e, "i": mp.j, "pi": mp.pi, "true": True, "false": False}


def value(term, point):
    if isinstance(term, Integer):
        return mp.mpf(term.value)
    if isinstance(term, Name | Constant):
        return point[term] if isinstance(term, Name) else CONSTANTS[term.name] * 1
    if term.head == "cases":
        return next(value(c.args[0], point) for c in term.args if value(c.args[1], point))
    if term.head == "∈":
        assert term.args[1] is Name("Reals")
        return not mp.im(value(term.args[0], point))
    function = OPERATIONS.get(term.head) or getattr(mp, term.head)
    result = function(*[value(operand, point) for operand in term.args])
    return result if isinstance(result, bool) else snapped(result)


def defined(term, point):
    try:
        return value(term, point)
    except (ZeroDivisionError, ValueError, OverflowError):
        return None


@cache
def points_for(names, count):
    values = [value(read_term(text), {}) for text in POINTS]
    rows = list(itertools.product(values, repeat=len(names)))
    chosen = random.Random(0).sample(rows, min(count, len(rows)))
    return [dict(zip(names, row, strict=True)) for row in chosen]


def compared(before, after, conditions, count=40, *, total=True):
    """How many points were tried. With `total`, `after` must be defined wherever `before` is."""
    tried = 0
    with mp.workdps(70):
        for point in points_for(tuple(sorted_names(before)), count):
            want = defined(before, point)
            if want is None or not all(defined(condition, point) for condition in conditions):
                continue
            got = defined(after, point)
            if got is None and not (total and all(abs(z) < 4.2 for z in point.values())):
                continue
            where = f"{term_text(before)} -> {term_text(after)} at {mp.nstr(list(point.values()))}"
            assert got is not None, where
            assert abs(got - want) < 1e-18 * (1 + abs(want)), where
            tried += 1
    return tried


@pytest.mark.parametrize("name", identities())
def test_each_identity_holds(name):
    identity = identities()[name]
    assert compared(identity.left, identity.right, identity.provided, 80, total=False) >= 8
    if identity.textbook is not None:
        assert compared(identity.left, identity.textbook, identity.needs, 600, total=False) >= 2


@pytest.mark.parametrize("name", [n for n, one in identities().items() if one.textbook])
def test_each_correction_is_needed(name):
    identity = identities()[name]
    with pytest.raises(AssertionError):
        compared(identity.left, identity.textbook, identity.provided, 200, total=False)


FUNCTIONS = "log log sqrt sqrt exp sin cos tan sinh cosh tanh asin acos atan acosh atanh conj abs"
SHAPES = ["({} + {})", "({} - {})", "({}*{})", "({}*{})", "({}/{})"]
SHAPES += ["(log({}) + log({}))", "(2*log({}) - log({})/2)", "(sqrt({})*sqrt({}))", "log({}*{})"]
SHAPES += ["sqrt({}/{})", "(atan({}) + atan({}))", "(sin({})*cos({}))", "sqrt({}^2*{})"]
EXPONENTS = ["2", "3", "(-1)", "(1/2)", "(1/3)", "(-3/2)", "y", "i"]
FORMULAS = st.recursive(
    st.sampled_from(["x", "x", "y", "(-x)", "(2*x)", "(x - 1)", "(i*x)", "2", "(-3)", "i", "pi"]),
    lambda inner: st.one_of(
        st.builds("{}({})".format, st.sampled_from(FUNCTIONS.split()), inner),
        st.builds(str.format, st.sampled_from(SHAPES), inner, inner),
        st.builds("({}^{})".format, inner, st.sampled_from(EXPONENTS)),
    ),
    max_leaves=4,
)
BY_IDENTITIES = ["expand_log", "combine_log", "expand_power", "combine_power", "expand_trig"]
BY_IDENTITIES += ["reduce_trig"]
CALLS = [f"{name}({{}}{form})" for name in BY_IDENTITIES for form in ("", ", form=textbook")]
CALLS += [f"rewrite({{}}, {name})" for name in ("exp", "log", "sin", "tan", "atan", "acos")]
CALLS += [f"{name}({{}})" for name in ("simplify", "expand", "factor", "cancel", "together")]
CALLS += [f"{name}({{}})" for name in ("rationalize", "rect", "polar")]
CALLS += [f"{name}({{}}, x)" for name in ("collect", "apart", "horner", "complete_square")]
ASSUMPTIONS = [(), (), ("x in Reals", "y in Reals"), ("x > 0",), ("x < 0", "y > 0")]


def check_rewritings(formula, assumed):
    claims = [read_term(text) for text in assumed]
    before = read_term(formula)
    claims = [claim for claim in claims if {*sorted_names(claim)} <= {*sorted_names(before)}]
    seen = set()
    for template in CALLS:
        context = Context(Scope().assuming(*claims))
        try:
            after = context.evaluate(read_term(template.format(formula)))
        except ScarabError:
            continue
        needed = (*claims, *context.findings.conditions)
        if after is not before and (after, needed) not in seen:
            seen.add((after, needed))
            try:
                compared(before, after, needed)
            except AssertionError as failure:
                raise AssertionError(f"{template} given {assumed}: {failure}") from None


@settings(
    phases=[Phase.generate],
    max_examples=60,
    derandomize=True,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
@given(FORMULAS, st.sampled_from(ASSUMPTIONS))
def test_every_rewriting_agrees_with_its_input(formula, assumed):
    check_rewritings(formula, assumed)
