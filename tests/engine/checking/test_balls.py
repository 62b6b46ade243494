import pytest

from scarab.engine.checking.balls import NoValueError, agreement, ball_value, truth_value
from scarab.engine.reading import read_term
from scarab.engine.terms import Name, call


def at(value):
    return {Name("x"): read_term(value)}


@pytest.mark.parametrize(
    ("left", "right", "x", "expected"),
    [
        ("log(1/x)", "-log(x)", "-2", False),
        ("log(1/x)", "-log(x)", "-2 + i/10^30", True),
        ("sqrt(x^2)", "-x", "-i/3", True),
        ("sqrt((x + i)(x - i) - 2)", "sqrt(8) i/3", "1/3", True),
        ("floor(3x)", "1", "1/3", True),
        ("e^(pi sqrt(163))", "262537412640768744", "0", False),
        ("cases(1/x if x > 0, 5 otherwise)", "5", "0", True),
        ("1/x", "1/x", "0", None),
        ("sqrt(-1 + i sin(pi))", "i", "0", None),
        ("f(x)", "f(x)", "1", None),
    ],
)
def test_agreement(left, right, x, expected):
    assert agreement(read_term(left), read_term(right), at(x)) is expected


@pytest.mark.parametrize(
    ("relation", "x", "expected"),
    [
        ("0 < x < pi", "3", True),
        ("x > 0", "1 + i", False),
        ("x < inf", "2", True),
        ("x in Integers or x = 1/2", "1/2", True),
        ("sqrt(x) in Integers", "2", False),
        ("sin(x) = 0", "pi", True),
        ("not gamma(x) > gamma(pi)", "pi", None),
    ],
)
def test_truth_is_three_valued(relation, x, expected):
    assert truth_value(read_term(relation), at(x)) is expected


def test_a_name_without_a_value_is_named():
    with pytest.raises(NoValueError, match="y"):
        ball_value(read_term("x + y"), at("1"), 64)


def test_deep_terms():
    term = Name("x")
    for _ in range(5000):
        term = call("cos", term)
    assert complex(ball_value(term, at("1"), 64)) == pytest.approx(0.7390851332151607)
