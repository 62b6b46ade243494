import pytest

from scarab.engine.errors import LimitError
from scarab.engine.matching import matches
from scarab.engine.notation.formatter import term_text
from scarab.engine.reading import read_term


def rewritten(rule, subject):
    pattern, template = read_term(rule).args
    match = next(matches(pattern, read_term(subject)), None)
    return match and term_text(match.replaced_by(match.instance(template)))


@pytest.mark.parametrize(
    ("rule", "subject", "result"),
    [
        ("log(?a ?b) -> [?a, ?b]", "log(x y z)", "[x, y*z]"),
        ("log(?a ?b) -> 0", "log(x)", None),
        ("sin(?a)^2 + cos(?a)^2 -> 1", "cos(2t)^2 + y + sin(2t)^2", "1 + y"),
        ("sin(?a)^2 + cos(?a)^2 -> 1", "y + cos(a+b)^2 + sin(b+a)^2", "y + 1"),
        ("sin(?a)^2 + cos(?a)^2 -> 1", "sin(x)^2 + cos(y)^2", None),
        ("2 sin(?a) cos(?a) -> sin(2?a)", "-4 cos(x) y sin(x)/z", "-2*y*sin(2*x)/z"),
        ("sin(?a)/cos(?a) -> tan(?a)", "3 sin(x)/(y cos(x))", "3*tan(x)/y"),
        ("?a x + ?b -> [?a, ?b]", "x", "[1, 0]"),
        ("?a x + ?b -> [?a, ?b]", "3 - k x/2", "[-k/2, 3]"),
        ("x^?n -> ?n", "x", "1"),
        ("?a^?n -> ?n", "sqrt(x)", "1/2"),
        ("e^?z -> ?z", "exp(x - y)", "x - y"),
        ("?a/?b -> [?a, ?b]", "2x/(3 y z)", "[2*x, 3*y*z]"),
        ("1/?a -> ?a", "1/(x + 1)", "x + 1"),
        ("?a/?b -> 0", "x y", None),
        ("?a - ?b -> [?a, ?b]", "x - 2y", "[x, 2*y]"),
        ("?a - ?b -> 0", "x + y", None),
        ("sin(2?x) -> ?x", "sin(6y)", "3*y"),
        ("sin(2?x) -> 0", "sin(y)", None),
        ("sin(-?x) -> 0", "sin(2)", None),
        ("f(?n + 1) -> ?n", "f(k + 3)", "k + 2"),
        ("f(?n + 1) -> ?n", "f(1)", "0"),
        ("f(?x + ?y, ?x - ?y, 2?x) -> [?x, ?y]", "f(5, 1, 6)", "[3, 2]"),
        ("f(?x + ?y, ?x - ?y, 2?x) -> 0", "f(5, 1, 7)", None),
        ("f(?x + ?y, ?x - ?y) -> [?x, ?y]", "f(2a, 0)", "[a, a]"),
        ("f(?a) + g(?a) -> ?a", "f(1) + f(2) + g(2)", "f(1) + 2"),
    ],
)
def test_matching(rule, subject, result):
    assert rewritten(rule, subject) == result


def test_every_match_is_given():
    assert len(list(matches(read_term("?a + ?b"), read_term("x + y + z"), among=False))) == 6


def test_a_hopeless_search_stops():
    subject = read_term("f(" + "+".join(f"x{n}" for n in range(30)) + ", 1)")
    with pytest.raises(LimitError):
        list(matches(read_term("f(?a + ?b + ?c, y)"), subject))
