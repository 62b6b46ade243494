import pytest

from scarab.engine.checking.summation import estimated_value, judge_sum
from scarab.engine.errors import ScarabError
from scarab.engine.reading import read_term


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sum(i^2, i, 1, 10)", "385"),
        ("sum(k, k, 5, 1)", "0"),
        ("sum(k, k, n, n + 2)", "3*n + 3"),
        ("sum(k^3, k, 1, 10^6)", "250000500000250000000000"),
        ("g(n) := sum(n k, k, 1, 3); g(k)", "6*k"),
        ("y := k^2; sum(y, k, 1, 3)", "14"),
        ("sum(diff(x^3, x, k)/k!, k, 0, 2)", "x^3 + 3*x^2 + 3*x"),
        ("sum(i^2, i, 0, n - 1)", "n*(n - 1)*(2*n - 1)/6 | n >= 0 | n in Integers"),
        ("sum((-1)^k binomial(n, k), k, 0, n)", "0 | n >= 1 | n in Integers"),
        ("sum(log(1 + 1/k), k, 1, n)", "log(n + 1) | n >= 0 | n in Integers"),
        ("sum(x^k, k, 0, inf)", "1/(1 - x) | abs(x) < 1"),
        ("sum(x^k/k^2, k, 1, inf)", "polylog(2, x) | abs(x) <= 1"),
        ("sum(e^(-a k), k, 0, inf)", "1/(1 - e^(-a)) | re(a) > 0"),
        ("sum(1/k^s, k, 1, inf)", "zeta(s) | re(s) > 1"),
        ("sum(cos(k x)/2^k, k, 0, inf)", "2*(cos(x) - 2)/(4*cos(x) - 5) | x in Reals"),
        ("sum((-1)^k/(2k + 1), k, 0, inf)", "pi/4"),
        ("sum(sin(k)/k, k, 1, inf)", "pi/2 - 1/2"),
        ("sum(1/2^abs(k), k, -inf, inf)", "3"),
        ("sum(1/(k log(k)), k, 2, inf)", "inf"),
        ("sum(-2^k, k, 0, inf)", "-inf"),
        ("product(k, k, 1, 0)", "1"),
        ("product(k, k, 1, n)", "n! | n >= 0 | n in Integers"),
        ("product(4k^2/(4k^2 - 1), k, 1, inf)", "pi/2"),
        ("product(1 - 1/k, k, 1, inf)", "0"),
    ],
)
def test_sum_or_product(verified, text, expected):
    assert verified(text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sum(1/(k - 2), k, 1, 4)", "k = 2"),
        ("sum(log(k), k, 0, 3)", "k = 0"),
        ("sum(1/(k - 300)^2, k, 1, inf)", "k = 300"),
        ("sum((-1)^k, k, 0, inf)", "diverges"),
        ("sum(sin(k), k, 1, inf)", "diverges"),
        ("sum(k, k, -inf, inf)", "diverges"),
        ("sum(k, k, 1, 2.5)", "whole numbers"),
    ],
)
def test_the_error_names_its_cause(outcome_of, text, cause):
    with pytest.raises(ScarabError, match=cause):
        outcome_of(text)


@pytest.mark.parametrize(
    "text", ["sum(k! x^k, k, 0, inf)", "sum(1/k^k, k, 1, inf)", "sum(diff(x^5, x, k), k, 0, n)"]
)
def test_what_has_no_checked_answer_stays_undone(outcome_of, text):
    outcome = outcome_of(text)
    assert outcome.term.head == text.partition("(")[0]
    assert outcome.judgement.verdict == "unchecked"
    assert outcome.notes


def test_a_closed_form_stops_before_a_pole(verified):
    assert "n < 19" in verified("sum(1/((k - 20)*(k - 19)), k, 1, n)")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sum(1/k - log(1 + 1/k), k, 1, inf)", "eulergamma"),
        ("sum((-1)^k/(2k + 1)^2, k, 0, inf)", "catalan"),
        ("sum((-1)^k/(2k + 1)^3, k, 0, inf)", "pi^3/32"),
        ("sum(harmonic(k)/k^2, k, 1, inf)", "2*zeta(3)"),
        ("sum(log(k)/k^2, k, 1, inf)", "-zeta'(2)"),
        ("sum(atan(2/k^2), k, 1, inf)", "3*pi/4"),
        ("sum(fibonacci(k)/2^k, k, 0, inf)", "2"),
        ("sum(sin((2k - 1) x)/(2k - 1), k, 1, inf)", "pi/4 | x < pi | x > 0"),
        ("sum(abs(k), k, -n, n)", "n*(n + 1) | n >= 0 | n in Integers"),
        ("sum(cases(1 if k = 50, 0 otherwise), k, 1, inf)", "1"),
        ("product(cos(x/2^k), k, 1, inf)", "sin(x)/x | x != 0"),
        ("N(sum(1/(k log(k)^2), k, 2, inf), 10)", "2.109742801"),
    ],
)
def test_sums_of_each_kind(verified, text, expected):
    assert verified(text) == expected


def test_a_sum_that_converges_nowhere_is_refused(outcome_of):
    with pytest.raises(ScarabError, match="diverges"):
        outcome_of("sum(x^k, k, -inf, inf)")


def test_a_closed_form_with_no_value_at_whole_ends_is_rejected():
    whole = read_term("sum((-1)^k binomial(n, k)^2, k, 0, n)")
    form = read_term("gamma(1 - n/2)/(gamma(1 - n) gamma(n/2 + 1))")
    claims = [read_term("n in Integers"), read_term("n >= 0")]
    assert judge_sum(whole, form, claims).verdict == "refuted"


def test_an_estimate_waits_for_terms_that_come_late():
    whole = read_term("sum(cases(1/k^2 if k < 1100, 0 otherwise), k, 1, inf)")
    wanted = sum(1 / k**2 for k in range(1, 1100))
    assert float(estimated_value(whole, {}, 64).real) == pytest.approx(wanted, rel=1e-12)
