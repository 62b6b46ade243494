import cmath
import math

import pytest

from scarab.engine.checking.balls import ball_value
from scarab.engine.codegen.targets import python_expression
from scarab.engine.errors import ScarabError
from scarab.engine.reading import read_term
from scarab.engine.terms import Name


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("(x^2 - 1)/(x - 1) + log(z w)", "(x**2 - 1)/(x - 1) + math.log(z*w)"),
        ("e^(-x) pi", "math.exp(-x)*math.pi"),
        ("lambda + lambda_1 + math", "lambda_ + lambda_1 + math_"),
    ],
)
def test_text(text, code):
    assert python_expression(read_term(text)) == code


@pytest.mark.parametrize(
    "text",
    [
        "-x^2 - (x - 1)/(2x) + (-2)^3 + 2^x^2",
        "-2 mod(-8, x) + sign(x - 3) + 3!",
        "sec(x)^2 + acot(-x) + root(x, 3) + sinc(x)",
        "cases(1 if 0 < x < 1, -x otherwise)",
        "e^(i x) + conj(x + i)",
    ],
)
def test_the_code_computes_the_value(text):
    term = read_term(text)
    value = eval(python_expression(term), {"math": math, "cmath": cmath, "x": 1.5})
    assert value == pytest.approx(complex(ball_value(term, {Name("x"): read_term("3/2")}, 64)))


def test_a_missing_function_is_named():
    with pytest.raises(ScarabError, match="polylog"):
        python_expression(read_term("polylog(2, x)"))
