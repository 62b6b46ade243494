import mpmath
import pytest

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Verdict, weakest
from scarab.engine.reading import read_term


def run(text, context=None):
    return term_text((context or Context()).evaluate(read_term(text)))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("N(pi, 50)", "3.1415926535897932384626433832795028841971693993751"),
        ("N(2/3, 3)", "0.667"),
        ("N(1/4)", "0.25"),
        ("N(e^(pi sqrt(163)) - 262537412640768744, 5)", "-7.4993e-13"),
        ("N(e^10000 + 1 - e^10000)", "1.0"),
        ("N(sin(10^100), 5)", "-0.37238"),
        ("N(e^(i pi))", "-1.0"),
        ("N(sin(pi))", "0.0"),
        ("N(asin(2), 4)", "1.571 - 1.317i"),
        ("N(1 + e^(-100) i, 3)", "1.0 + 3.72e-44i"),
        ("N((10^9)!, 5)", "9.9046e8565705522"),
        ("N(pi x^2/3 + 2x + sqrt(2) + 1, 4)", "1.047x^2 + 2x + 2.414"),
        ("N([1/2, pi], 3)", "[0.5, 3.14]"),
        ("N(x = sqrt(2), 3)", "x = 1.41"),
        ("N(x^2 where x = pi, 3)", "9.87"),
        ("N(root_of(x^5 - x + 1, x, 1), 6)", "-1.1673"),
    ],
)
def test_digits(text, expected):
    assert run(text) == term_text(read_term(expected))


def test_many_digits():
    with mpmath.workdps(1100):
        expected = mpmath.nstr(mpmath.log(3) + mpmath.sin(1), 1000, strip_zeros=False)
    assert run("N(log(3) + sin(1), 1000)") == expected


def test_a_zero_that_is_not_proved_says_so():
    context = Context()
    assert run("N(sin(1)^2 + cos(1)^2 - 1)", context) == "0.0"
    assert "not proved to be zero" in context.findings.notes[0]
    assert weakest(context.findings.judgements).verdict is Verdict.UNCHECKED


@pytest.mark.parametrize(
    ("text", "error", "words"),
    [
        ("N(pi, 10^12)", LimitError, "limit"),
        ("N(pi, 0)", ScarabError, "at least 1"),
        ("N(1/0)", ScarabError, "zero"),
        ("N(1/(sin(1)^2 + cos(1)^2 - 1))", ScarabError, "Division by zero"),
    ],
)
def test_refusals(text, error, words):
    with pytest.raises(error, match=words):
        run(text)
