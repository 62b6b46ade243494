"""Each kind of check accepts the right candidate, and rejects one that is wrong."""

import pytest
from flint import ctx

from scarab.engine.checking.approach import Approach, Remainder, judge_limit, judge_series
from scarab.engine.checking.balls import ball_value
from scarab.engine.checking.laplace_integral import judge_pair
from scarab.engine.checking.summation import bounded_sum, judge_sum
from scarab.engine.reading import read_term as read
from scarab.engine.terms import ZERO, Name

X = Name("x")


@pytest.mark.parametrize(
    ("term", "point", "side", "right", "wrong"),
    [
        ("sin(x)/x", "0", "1", "1", "1 + 10^-30"),
        ("sqrt(-1 + i x)", "0", "-1", "-i", "i"),
        ("1/x", "0", "-1", "-inf", "inf"),
        ("1/log(x)", "inf", "1", "0", "1/50"),
        ("atan(x)", "inf", "1", "pi/2", "inf"),
        ("(1 + a/x)^x", "inf", "1", "e^a", "e^abs(a)"),
    ],
)
def test_limits(term, point, side, right, wrong):
    approach = Approach(X, read(point), read(side))
    assert judge_limit(read(term), approach, read(right), []).verdict == "checked"
    assert judge_limit(read(term), approach, read(wrong), []).verdict == "refuted"


@pytest.mark.parametrize(
    ("term", "right", "wrong"),
    [
        ("sin(x)", "x - x^3/6", "x - x^3/6 + x^3/10^9"),
        ("sqrt(x) e^x", "sqrt(x)*(1 + x + x^2/2 + x^3/6)", "sqrt(x)*(1 + x + x^2/2)"),
        ("x sqrt(a^2 + x^3)", "x sqrt(a^2)", "a x"),
    ],
)
def test_series(term, right, wrong):
    def verdict(known):
        remainder = Remainder(read(term), read(known), read("x^4"), 4)
        return judge_series(remainder, Approach(X, ZERO), [read("a != 0")]).verdict

    assert (verdict(right), verdict(wrong)) == ("checked", "refuted")


@pytest.mark.parametrize(
    ("term", "claims", "right", "wrong"),
    [
        ("sum(k, k, 1, n)", ["n in Naturals"], "n*(n + 1)/2", "n*(n - 1)/2"),
        ("product(k, k, 1, n)", ["n in Naturals"], "n!", "n"),
        ("sum(1/k^2, k, 1, inf)", [], "pi^2/6", "pi^2/6 + 10^-15"),
        ("sum(x^k/k!, k, 0, inf)", [], "e^x", "e^re(x)"),
        ("sum(1/k^(3/2), k, 1, inf)", [], "zeta(3/2)", "2.612"),
        ("product(1 - 1/k^2, k, 2, inf)", [], "1/2", "0.5001"),
    ],
)
def test_sums(term, claims, right, wrong):
    claims = list(map(read, claims))
    assert judge_sum(read(term), read(right), claims).verdict == "checked"
    assert judge_sum(read(term), read(wrong), claims).verdict == "refuted"


@pytest.mark.parametrize(
    ("term", "value"), [("sum(x^k, k, 0, inf)", "1/(1 - x)"), ("sum((-1)^k, k, 0, inf)", "1/2")]
)
def test_a_value_claimed_where_the_sum_diverges_is_refuted(term, value):
    assert judge_sum(read(term), read(value), []).verdict == "refuted"


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("sum(1/k^3, k, 1, inf)", "zeta(3)"),
        ("sum((-1)^(k + 1)/k, k, 1, inf)", "log(2)"),
        ("sum(1/(k^2 + 400), k, 0, inf)", "(1 + 20 pi coth(20 pi))/800"),
        ("sum((-40)^k/k!, k, 0, inf)", "e^-40"),
    ],
)
def test_the_bounded_ball_is_narrow_and_holds_the_sum(term, value):
    with ctx.workprec(600):
        ball = bounded_sum(read(term), {}, 300)
        assert ball.overlaps(ball_value(read(value), {}, 600))
        assert ball.rel_accuracy_bits() > 150


@pytest.mark.parametrize(
    ("function", "right", "wrong"),
    [
        ("sin(t)", "1/(s^2 + 1)", "s/(s^2 + 1)"),
        ("heaviside(t - 2)", "e^(-2s)/s", "1/s"),
        ("1/sqrt(t)", "sqrt(pi/s)", "1.7724/sqrt(s)"),
    ],
)
def test_laplace_pairs(function, right, wrong):
    def verdict(image):
        return judge_pair(read(function), Name("t"), read(image), Name("s"), []).verdict

    assert (verdict(right), verdict(wrong)) == ("checked", "refuted")
