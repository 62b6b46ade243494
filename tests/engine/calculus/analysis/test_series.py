import pytest

from scarab.engine.errors import ScarabError
from scarab.engine.reading import read_term
from scarab.engine.terms import Packed


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "series((cos(sin(x)) - 1)^-3, x, 0, 1)",
            "-8/x^6 - 10/x^4 - 88/(15*x^2) - 16783/7560 + O(x)",
        ),
        ("series(sqrt(x + x^2), x, 0, 3)", "sqrt(x) + x^(3/2)/2 - x^(5/2)/8 + O(x^3)"),
        ("series(x^x, x, 0, 2)", "1 + x*log(x) + O(x^2*log(x)^2)"),
        ("series(log(x), x, 1, 3)", "(x - 1) - (x - 1)^2/2 + O((x - 1)^3, x, 1)"),
        ("series(sqrt(x^2 + 1), x, -inf, 4)", "-x - 1/(2*x) + 1/(8*x^3) + O(1/x^4, x, -inf)"),
        ("series(tan(x), x, pi/2, 1)", "-1/(x - pi/2) + O(x - pi/2, x, pi/2)"),
        ("series((1 + x)^a, x, 0, 3)", "1 + a*x + a*(a - 1)*x^2/2 + O(x^3)"),
        ("series(sqrt(x^2 + x^4), x, 0, 4)", "x + x^3/2 + O(x^4) | x > 0"),
        ("series(abs(x), x, 0, 3, side=left)", "-x + O(x^3) | x < 0"),
        ("series(log(x - 1), x, 0, 2)", "i*pi - x + O(x^2) | x in Reals"),
        ("series(acos(x), x, 1, 1)", "sqrt(2)*sqrt(1 - x) + O(1 - x, x, 1)"),
        ("series(e^(0.5x), x, 0, 3)", "1 + 0.5*x + 0.125*x^2 + O(x^3)"),
        ("series(sin(sin(x)), x, 0, 6)^2", "x^2 - 2*x^4/3 + 14*x^6/45 + O(x^7)"),
        ("series(x^a sin(x), x, 0, 3)", "x^(a + 1)*(1 - x^2/6 + O(x^3))"),
        (
            "series(n!, n, inf, 2)",
            "sqrt(2)*sqrt(pi)*n^(n + 1/2)*e^(-n)*(1 + 1/(12*n) + O(1/n^2, n, inf))",
        ),
        ("drop_order(series(x^a sin(x), x, 0, 3))", "x^(a + 1)*(1 - x^2/6)"),
        ("O(x^2) - O(x^2)", "O(x^2)"),
        ("1/(x + x^2 + O(x^4))", "1/x - 1 + x + O(x^2)"),
        ("series(series(sin(x), x, 0, 3), x, 0, 9)", "x + O(x^3)"),
        ("series(series(sin(x + y), x, 0, 2), y, 0, 2)", "x + y + O(y^2) + O(x^2)"),
        ("series(sin(x), x, 0, 6) where x = series(e^y - 1, y, 0, 4)", "y + y^2/2 + O(y^4)"),
        ("series(sin(x), x, 0, 4) where x = 1/y", "1/y - 1/(6*y^3) + O(1/y^4, y, inf)"),
        ("revert(series(sin(x), x, 0, 8), x)", "x + x^3/6 + 3*x^5/40 + 5*x^7/112 + O(x^8)"),
        ("revert(series(e^x, x, 0, 3), x)", "(x - 1) - (x - 1)^2/2 + O((x - 1)^3, x, 1)"),
        ("revert(a x + b x^2 + O(x^3), x)", "x/a - b*x^2/a^3 + O(x^3) | a != 0"),
        (
            "coeff(series(sum(q^(n^2)/product(1 - q^k, k, 1, n), n, 0, 10), q, 0, 120), q, 99)",
            "68747",
        ),
        ("diff(series(atan(x), x, inf, 4), x)", "1/x^2 - 1/x^4 + O(1/x^5, x, inf)"),
        ("diff(series(x^x, x, 0, 2), x)", "log(x) + 1 + O(x*log(x)^2)"),
        ("integrate(series(1/sin(x), x, 0, 3), x)", "log(x) + x^2/12 + O(x^4)"),
    ],
)
def test_series(verified, text, expected):
    assert verified(text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("series(e^(1/x), x, 0, 3)", "faster than any power"),
        ("series(1/(sin(x)^2 + cos(x)^2 - 1), x, 0, 3)", "Division by zero"),
        ("series(sin(x), x, 0, 10^6)", "limit is"),
        ("series(sin(x), x, 0, 6) where x = 1/2", "drop_order"),
        ("series(log(x), x, 1, 3) + series(e^x, x, 0, 3)", "different points"),
        ("series(series(sin(x), x, 0, 3), x, 1, 2)", "another point"),
        ("1/O(x)", "may be zero"),
        ("revert(series(cos(x), x, 0, 4), x)", "first power"),
        ("revert(sin(x), x)", "order term"),
    ],
)
def test_the_error_names_its_cause(outcome_of, text, cause):
    with pytest.raises(ScarabError, match=cause):
        outcome_of(text)


def test_a_long_series_is_packed_and_reads_as_its_text(outcome_of):
    series = outcome_of("series(1/(2 + x), x, 0, 150)").term
    assert isinstance(series, Packed)
    assert series.operand(3) is read_term("-x^3/16")
    assert series.operand(150) is read_term("O(x^150)")
