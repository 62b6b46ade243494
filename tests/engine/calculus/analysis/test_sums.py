import pytest

from scarab.engine.errors import ScarabError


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
