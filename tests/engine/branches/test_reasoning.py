import pytest

from scarab.engine.branches.conditions import reduce_conditions
from scarab.engine.branches.corrections import reduce_corrections
from scarab.engine.branches.reasoning import decide
from scarab.engine.notation.formatter import term_text
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope


def given(text):
    return Scope().assuming(read_term(text)) if text else Scope()


@pytest.mark.parametrize(
    ("assumed", "question", "answer"),
    [
        ("a < b and b < c", "a < c", True),
        ("a < b", "b - a > 0", True),
        ("a < b", "a^2 < b^2", None),
        ("a > b and b > 0", "a^2 - b^2 > 0", True),
        ("0 < v < c", "1 - v^2/c^2 > 0", True),
        ("0 < a < b", "1/a > 1/b", True),
        ("a < b and a b != 0", "1/a > 1/b", None),
        ("0 < a < b", "log(a) < log(b)", True),
        ("m > 0 and c > 0 and c^2 < 4 m k", "k/m - c^2/(4 m^2) > 0", True),
        ("n in Integers", "4n^2 - 1 != 0", True),
        ("x + y > 0", "x in Reals", None),
        ("x + 1 > 0", "x in Reals", True),
        ("a < b", "a + z < b + z", None),
        ("n in Integers and n > 0", "n >= 1", True),
        ("n/2 in Integers", "(n + 1)/2 in Integers", False),
        ("n in Integers and not n/2 in Integers", "(n + 1)/2 in Integers", True),
        ("mod(n, 2) = 1", "(-1)^n < 0", True),
        ("not x in Integers", "x + 1 in Integers", False),
        ("not x in Integers", "2x in Integers", None),
        ("n in Naturals", "n > 0", None),
        ("", "x^2 >= 0", None),
        ("", "e^z != 0", True),
        ("", "i > 0", False),
        ("", "i <= 0", False),
        ("not x > 0", "x <= 0", None),
        ("x in Reals and not x > 0", "x <= 0", True),
        ("x in Reals", "x^2 - x + 1 > 0", True),
        ("x in Reals", "x^2 - 2x + 1 > 0", None),
        ("x in Reals and x^2 < 1", "x < 1", True),
        ("x^2 < 1", "x < 1", None),
        ("abs(z) < 1", "re(1 - z) > 0", True),
        ("abs(z) < r and r < 2", "im(z) < 2", True),
        ("0 < x < pi", "sin(x) > 0", True),
        ("0 < x <= pi", "sin(x) > 0", None),
        ("x > 1 or x < -1", "x^2 > 1", True),
        ("x >= 1 and x != 1", "log(x) > 0", True),
        ("a b != 0", "a != 0", True),
        ("x > sqrt(2)", "x > sqrt(2) - 1/10^60", True),
        ("x > sqrt(2)", "x > sqrt(2) + 1/10^60", None),
        ("x > 0", "x < inf", True),
        ("", "x < inf", None),
        ("", "e^(pi sqrt(163)) < 262537412640768744", True),
        ("", "sqrt(2) + sqrt(3) = sqrt(5 + 2 sqrt(6))", True),
        ("", "sqrt(10^80 + 1) = 10^40", False),
        ("", "pi in Rationals", False),
        ("x > 0 and x < 0", "x > 5", None),
    ],
)
def test_decide(assumed, question, answer):
    assert decide(read_term(question), given(assumed)) is answer


@pytest.mark.parametrize(
    ("assumed", "formula", "reduced"),
    [
        ("z > 0", "log(z) - 2 pi i unwind(log(z) + log(w))", "log(z)"),
        ("re(z) > 0 and re(w) > 0", "(-1)^unwind(log(z) + log(w)) sqrt(z)", "sqrt(z)"),
        ("re(z) >= 0 and re(w) >= 0", "unwind(log(z) + log(w))", "unwind(log(z) + log(w))"),
        ("x < 0", "unwind(-log(x))", "-1"),
        ("x < 1", "csgn(x - 1) (x - 1)", "1 - x"),
        ("x in Reals", "csgn(x) x", "abs(x)"),
        ("a > 0", "abs(a z) + arg(a z)", "a*abs(z) + arg(z)"),
        ("n in Integers", "unwind(z + 2 pi i n)", "n + unwind(z)"),
        ("n in Integers", "cos(n pi) + sin(n pi)", "(-1)^n"),
        ("2 < x < 4", "floor(x/pi + 1/2)", "1"),
        ("", "unwind(25 log(3 + 4i))", "4"),
        ("", "unwind(log(3 + 4i) + log(-3 + 4i))", "0"),
        ("", "unwind(log(3 - 4i) + log(-3 - 4i))", "-1"),
        ("", "unwind(log(3 + 4i) + log(-3 + 4i - 1/10^50))", "1"),
        ("", "unwind(-3 log(1 + sqrt(3) i))", "-1"),
        ("k > 0", "sum(abs(k), k, -n, k)", "sum(abs(k), k, -n, k)"),
    ],
)
def test_corrections(assumed, formula, reduced):
    assert term_text(reduce_corrections(read_term(formula), given(assumed))) == reduced


@pytest.mark.parametrize(
    ("assumed", "conditions", "reduced"),
    [
        ("", ["x != 0", "x > 0", "x > 1"], ["x > 1"]),
        ("", ["x != y", "y != x"], ["x != y"]),
        ("", ["x != 0", "x != 1"], ["x != 0", "x != 1"]),
        ("x > 0", ["x != 0", "x < 0 or y > 0"], ["y > 0"]),
        ("", ["1 != 1", "2 != 1"], ["1 != 1"]),
    ],
)
def test_conditions_are_reduced(assumed, conditions, reduced):
    found = reduce_conditions(map(read_term, conditions), given(assumed))
    assert found == tuple(map(read_term, reduced))
