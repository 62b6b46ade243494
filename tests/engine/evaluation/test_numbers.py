import pytest

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.reading import read_term


def evaluated(text):
    return term_text(Context().evaluate(read_term(text)))


def written(text):
    return term_text(read_term(text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-2^2 + 2^3^2 + 2^(-1)", "1017/2"),
        ("(2+3i)(1+2i)", "-4 + 7i"),
        ("(2+3i)/(1+2i)", "8/5 - i/5"),
        ("(2+3i)^3 (1+2i)^2 (a + b i)^4", "(102 - 211i)(a + b i)^4"),
        ("i^(10^30 + 3)", "-i"),
        ("2 x 3 y", "6 x y"),
        ("x*2", "2x"),
        ("2x/4", "x/2"),
        ("x/2*3", "3x/2"),
        ("6/(4x)", "3/(2x)"),
        ("(-2)*x", "-2x"),
        ("x + 2 + y + 3", "x + 5 + y"),
        ("1*x^1 + 0", "x"),
        ("x/1 - (-3)", "x + 3"),
        ("x + 1 - 1", "x"),
        ("x - (1 + 2i)", "x - 1 - 2i"),
        ("sqrt(8)", "2 sqrt(2)"),
        ("sqrt(-12)", "2 sqrt(3) i"),
        ("sqrt(3/4)", "sqrt(3)/2"),
        ("sqrt(3 - 4i)", "2 - i"),
        ("8^(1/3) + 27^(-2/3) + root(16, 4)", "37/9"),
        ("sqrt(2) sqrt(6)", "2 sqrt(3)"),
        ("(2 sqrt(3))^2", "12"),
        ("sqrt(8) + sqrt(2)", "3 sqrt(2)"),
        ("abs(1 + i) + abs(-3)", "sqrt(2) + 3"),
        ("5! + binomial(5, 2) + binomial(-2, 3) + factorial2(7) + fibonacci(10)", "286"),
        ("mod(-8, 3) + floor(-1/2) + ceiling(7/2) + max(1, 5/2)", "13/2"),
        ("rf(1/2, 2) + ff(5, 2) + binomial(1/2, 2)", "165/8"),
        ("0.1 + 0.2", "0.3"),
        ("0.1 + 0.2 - 0.3", "0.0"),
        ("1/3.0", "0.333333333333333"),
        ("1.00000000000000000001 + 1", "2.00000000000000000001"),
        ("2.0 pi x", "6.28318530717959 x"),
        ("0.5x/2", "0.25x"),
        ("x + 0.5 + 1/4", "x + 0.75"),
        ("(1.5 + 2i)(2 - i)", "5.0 + 2.5i"),
        ("1e999999999 * 2", "2e999999999"),
        ("2.0^10", "1024.0"),
    ],
)
def test_numbers_are_worked_out(text, expected):
    assert evaluated(text) == written(expected)


@pytest.mark.parametrize(
    "text",
    [
        *("x/x", "x + x", "y + x", "2 pi i/3", "a + b i", "x/(1 + i)", "1/x", "3x/2", "1/(a/b)"),
        *("sqrt(2)", "2^(3/2)", "2.50 x", "x/2.0", "1.5 + 2.5i", "x^2.0", "inf - x", "-(x + 1)"),
    ],
)
def test_the_rest_stays_as_written(text):
    assert evaluated(text) == written(text)


@pytest.mark.parametrize(
    ("text", "result", "conditions"),
    [
        ("0*(1/x)", "0", ["x != 0"]),
        ("0/(x - 2)", "0", ["x != 2"]),
        ("log(x)^0", "1", ["x != 0"]),
        ("0*x", "0", []),
    ],
)
def test_a_vanished_part_leaves_its_poles(text, result, conditions):
    context = Context()
    assert context.evaluate(read_term(text)) is read_term(result)
    assert context.findings.conditions == [read_term(condition) for condition in conditions]


@pytest.mark.parametrize("text", ["1/0", "x/(2 - 2)", "0^(-1)", "1/0.0", "mod(3, 0)", "0^(-1/2)"])
def test_division_by_zero(text):
    with pytest.raises(ScarabError, match="zero"):
        evaluated(text)


@pytest.mark.parametrize(
    "text",
    ["9^9^9^9", "(10^9)!", "(1 + i)^(10^9)", "binomial(10^9, 10^8)", "fibonacci(10^400)"],
)
def test_sizes_are_refused_in_advance(text):
    with pytest.raises(LimitError, match="too large"):
        evaluated(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("log(-2)", "log(2) + pi i"),
        ("log(8, 4) + log(e^2)", "7/2"),
        ("e^(i pi)", "-1"),
        ("sin(pi/6) + cos(pi)", "-1/2"),
        ("cos(5pi/6)", "-sqrt(3)/2"),
        ("tan(pi/3)", "sqrt(3)"),
        ("asin(1/2)", "pi/6"),
        ("gamma(1/2)", "sqrt(pi)"),
        ("zeta(2)", "pi^2/6"),
        ("(-8)^(1/3)", "1 + sqrt(3) i"),
        ("floor(pi)", "3"),
        ("floor(2.7)", "2"),
        ("unwind(4i)", "1"),
        ("(1/2)!", "sqrt(pi)/2"),
        ("floor(e^10000)", "floor(e^10000)"),
        ("1/inf", "0"),
        ("sin(0.5)", "0.479425538604203"),
        ("e^(2.0 + 3.0i)", "-7.3151100949011 + 1.0427436562359i"),
        ("sin(1) + log(3) + e^2", "sin(1) + log(3) + e^2"),
    ],
)
def test_functions_at_constants(text, expected):
    assert evaluated(text) == written(expected)


@pytest.mark.parametrize(
    "text", ["log(0)", "tan(pi/2)", "gamma(-1)", "log(0.0)", "zeta(1)", "inf - inf", "0*inf"]
)
def test_undefined_values_are_errors(text):
    with pytest.raises(ScarabError, match="undefined"):
        evaluated(text)
