import pytest

from scarab.engine.calculus import one_sided
from scarab.engine.calculus.sympy_routes import proposed
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Outcome
from scarab.engine.terms import ZERO


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("limit(sin(x)/x, x, 0)", "1"),
        ("limit((1 + a/n)^n, n, inf)", "e^a"),
        ("limit(cases(x^2 if x <= 2, 5x - 7 otherwise), x, 2, side=right)", "3"),
        ("limit(cases(1 if x = 0, 0 otherwise), x, 0)", "0"),
        ("limit(sqrt(-1 + i x), x, 0, side=left)", "-i"),
        ("limit(sqrt(-1 - i e^(-1/x)), x, 0, side=right)", "-i"),
        ("limit(arg(-1 + i x), x, 0, side=left)", "-pi"),
        ("limit(acot(x), x, 0, side=left)", "-pi/2"),
        ("limit(floor(cos(x)), x, 0)", "0"),
        ("limit(x floor(1/x), x, 0)", "1"),
        ("limit(sqrt(x^2 + x) + x, x, -inf)", "-1/2"),
        ("limit(sin(10^90 x)/(10^90 x), x, 0)", "1"),
        ("limit(1/x^2, x, 0)", "inf"),
        ("limit(x*(2 + sin(x)), x, inf)", "inf"),
        ("limit(sin(sqrt(x + 1)) - sin(sqrt(x)), x, inf)", "0"),
        ("limit(binomial(2n, n) sqrt(n)/4^n, n, inf)", "1/sqrt(pi)"),
        ("limit(e^x*(e^(1/x - e^(-x)) - e^(1/x)), x, inf)", "-1"),
        ("limit((f(x + h) - f(x))/h, h, 0)", "f'(x)"),
        ("limit(x/(a + x), x, 0)", "0 | a != 0"),
        ("limit(q^n, n, inf)", "cases(0 if -1 < q < 1, 1 if q = 1, inf if q > 1) | q > -1"),
        ("limit(x^n, x, 0)", "cases(1 if n = 0, 0 if n > 0) | n = 0 or n > 0"),
        ("limit(cancel((x^2 - 1)/(x - 1)), x, 1)", "2"),
        ("limit(sum(k^2/n^3, k, 1, n), n, inf)", "1/3"),
        ("limit([sin(0.5x)/x, x^x], x, 0)", "[0.5, 1]"),
        ("assume n in Integers; limit(sin(pi n), n, inf)", "0"),
        ("assume x > 0; limit(abs(x), x, -1)", "1"),
        ("assume x > 0; limit(abs(x)/x, x, -inf)", "-1"),
        ("assume 0 < x < 1; limit(floor(x), x, 1)", "0"),
        ("limit(harmonic(n) - log(n), n, inf)", "eulergamma"),
        ("limit(sum(sqrt(k), k, 1, n)/n^(3/2), n, inf)", "2/3"),
    ],
)
def test_limit(verified, text, expected):
    assert verified(text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("limit(abs(x)/x, x, 0)", "left is -1, and from the right it is 1"),
        ("limit(log(-1 + i x), x, 0)", "side=left"),
        ("limit(sin(1/x), x, 0)", "oscillating"),
        ("limit(x sin(x)^2, x, inf)", "oscillating"),
        ("limit((-1)^n, n, inf)", "oscillating"),
        ("limit(sum(x^k, k, 0, inf), x, 2)", "fails there"),
        ("limit(x, x, 0, side=up)", "left or right"),
    ],
)
def test_the_error_names_its_cause(outcome_of, text, cause):
    with pytest.raises(ScarabError, match=cause):
        outcome_of(text)


@pytest.mark.parametrize(
    "text",
    ["limit(1/(x sin(x)), x, inf)", "limit(x/(1 + x^2 sin(x)^2), x, inf)", "limit(floor(x), x, a)"],
)
def test_what_has_no_checked_answer_stays_undone(outcome_of, text):
    outcome = outcome_of(text)
    assert outcome.term.head == text.partition("(")[0]
    assert outcome.judgement.verdict == "unchecked"
    assert outcome.notes


def test_a_wrong_candidate_gives_way_to_the_next_route(verified, monkeypatch):
    monkeypatch.setattr(one_sided, "_from_series", lambda *_: Outcome(ZERO))
    assert verified("limit(sin(2x)/x, x, 0)") == "2"


def test_a_route_that_never_ends_gives_way(monkeypatch):
    monkeypatch.undo()

    def endless():
        while True:
            pass

    assert proposed(endless, 0.01) is None


def test_a_base_that_keeps_returning_to_zero_gets_no_limit(outcome_of):
    assert outcome_of("limit(abs(sin(x))^(1/x), x, inf)").term.head == "limit"
