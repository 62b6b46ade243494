import pytest

from scarab.engine.branches.conditions import domain_conditions, lost_conditions
from scarab.engine.notation.formatter import term_text
from scarab.engine.reading import read_term


@pytest.mark.parametrize(
    ("text", "conditions"),
    [
        ("1/(x^3 - x) + 1/(2x - 2)", ["x != 0", "x != 1", "x != -1"]),
        ("log(z w)", ["z != 0", "w != 0"]),
        ("1/log(x)", ["x != 0", "x != 1"]),
        ("1/(e^x sqrt(x + pi))", ["x != -pi"]),
        ("(x^2 + x + 1)^(-2)", ["x^2 + x + 1 != 0"]),
        ("tan(x) + sec(x)", ["cos(x) != 0"]),
        ("atanh(2x)", ["x != 1/2", "x != -1/2"]),
        ("x/2 + sqrt(x) + 1/pi", []),
        ("cases(1/x if x > 0, 0 otherwise) + sum(1/k, k, 1, n)", []),
    ],
)
def test_where_a_term_is_defined(text, conditions):
    found = sorted(map(term_text, domain_conditions(read_term(text))))
    assert found == sorted(term_text(read_term(condition)) for condition in conditions)


@pytest.mark.parametrize(
    ("before", "after", "conditions"),
    [
        ("1/(x - 1) + 1/(x + 1)", "2x/(x^2 - 1)", []),
        ("1/(1 - x)", "log(x - 1)", []),
        ("x/(x^2 - x)", "1/(x - 1)", ["x != 0"]),
        ("atan(y/x)", "1/(x*(x^2 + y^2))", []),
    ],
)
def test_only_what_the_result_hides_is_lost(before, after, conditions):
    found = lost_conditions(read_term(before), read_term(after))
    assert found == tuple(map(read_term, conditions))
