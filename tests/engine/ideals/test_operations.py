import pytest

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.conclusion import conclude
from scarab.engine.evaluation.context import Context
from scarab.engine.ideals.ideal import Ideal
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Verdict
from scarab.engine.reading import read_term


def run(text):
    context = Context()
    return conclude(context.evaluate(read_term(text)), context, lambda early: None)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("groebner([x^3 - 2x y, x^2 y - 2y^2 + x], order=grlex)", "[x^2, x*y, y^2 - x/2]"),
        ("groebner([x^2 + y^2 = 1, x = y], [y, x])", "[y - x, x^2 - 1/2]"),
        ("groebner([2x, 3y], over=Integers)", "[x*y, 2*x, 3*y]"),
        ("groebner([x^2 - 2, x y - sqrt(2)])", "[x - sqrt(2)*y, y^2 - 1]"),
        ("groebner([2x + 1], over=Mod(6))", "[x + 2, 3] :: Vectors(Polynomials(Mod(6), x), 2)"),
        (
            "groebner([x^2 + a, x y + 1], over=GF(4, a))",
            "[x + a*y, y^2 + a + 1] :: Vectors(Polynomials(GF(4, a), x, y), 2)",
        ),
        ("groebner([0], [x])", "[0]"),
        ("member(1, [2, x], [x], over=Integers)", "false"),
        ("member(1, [2, x], [x], over=Rationals)", "true"),
        ("member(x^2 y^2 + y^2 - x^2, [2x^2 y - y, 3x y^2 - x], over=Integers)", "true"),
        ("member(x :: Polynomials(Integers, x), [2x])", "false"),
        ("member(x + 1, groebner([x^2 + 1, x^3 + 1], over=GF(2)))", "true"),
        ("member(x, [x^2])", "false"),
        ("member(x^(10^9) - 1, [x^2 - 1])", "true"),
        ("cofactors(1, [x, 2x + 1], over=Integers)", "[-2, 1]"),
        ("normal_form(7x + 5, [2x, 3], over=Integers)", "2"),
        ("ideal_intersection([4], [6], over=Integers)", "[12]"),
        ("ideal_intersection([2, x], [3, x - 1], over=Integers)", "[x + 2, 6]"),
        ("ideal_product([2, x], [2, x], over=Integers)", "[x^2, 2*x, 4]"),
        ("ideal_quotient([x z, y z], [x, y])", "[z]"),
        ("ideal_quotient([x], [0])", "[1]"),
        ("ideal_quotient([x^2 - 2], [x - sqrt(2)])", "[x + sqrt(2)]"),
        ("ideal_quotient([0], [2], [x], over=Mod(6))", "[3] :: Vectors(Polynomials(Mod(6), x), 1)"),
        ("ideal_saturation([4x], [2], over=Integers)", "[x]"),
        ("ideal_elimination([x - 2t, y - 3t], t, over=Integers)", "[3*x - 2*y]"),
        ("ideal_dimension([x, x - 1])", "-1"),
        ("ideal_dimension([x y], [x, y, z])", "2"),
        ("ideal_dimension([2, x], over=Integers)", "0"),
        ("ideal_dimension([2x, 2y], over=Integers)", "2"),
    ],
)
def test_results(text, expected):
    outcome = run(text)
    assert term_text(outcome.term) == expected
    assert outcome.judgement.verdict is Verdict.PROVED


@pytest.mark.parametrize(
    ("text", "expected", "condition"),
    [
        ("groebner([x - a, x - b], [x])", "[1]", "a != b"),
        (
            "groebner([a x + y - 1, x + b y], [x, y])",
            "[(a*b - 1)*x - b, (a*b - 1)*y + 1]",
            "a*b != 1",
        ),
        ("member(x, [a x], [x])", "true", "a != 0"),
        ("member(a, [x], [x])", "false", "a != 0"),
        ("normal_form(x^2, [a x - 1], [x])", "1/a^2", "a != 0"),
    ],
)
def test_parameters_give_conditions(text, expected, condition):
    outcome = run(text)
    assert term_text(outcome.term) == expected
    assert list(map(term_text, outcome.conditions)) == [condition]


def test_cofactors_that_divide_by_nothing_need_no_condition():
    assert run("member(x^2 - 1, [x - y, y - 1], [x])").conditions == ()


def test_membership_shows_its_proof():
    (note,) = run("member(x^2 - 1, [x - y, y - 1])").notes
    assert run(f"check({note})").judgement.verdict is Verdict.PROVED
    assert "(x - y)" in note


@pytest.mark.parametrize(
    ("text", "expected", "verdict"),
    [
        ("member(x^2 - pi, [x - sqrt(pi)], [x])", "true", Verdict.PROVED),
        ("member(x^2 + y^2 - 1, [x - cos(t), y - sin(t)], [x, y])", "true", Verdict.PROVED),
        ("member(x, [(log(6) - log(2) - log(3)) x], [x])", "false", Verdict.CHECKED),
        ("groebner([x^2 - a, x - sqrt(a)], [x])", "[x - sqrt(a)]", Verdict.PROVED),
        ("groebner([(sin(1)^2 + cos(1)^2 - 1) x - 1], [x])", "[1]", Verdict.PROVED),
        ("interpolate([[log(4), 1], [2 log(2), 1], [0, 0]], x)", "x/log(4)", Verdict.CHECKED),
    ],
)
def test_coefficients_that_are_related(text, expected, verdict):
    found = run(text)
    assert (term_text(found.term), found.judgement.verdict) == (expected, verdict)


def test_wrong_cofactors_are_withheld(monkeypatch):
    monkeypatch.setattr(Ideal, "cofactors", lambda self, polynomial: [polynomial])
    with pytest.raises(ScarabError, match="withheld"):
        run("member(x^2, [x])")


def test_a_basis_that_fails_its_check_is_withheld(monkeypatch):
    monkeypatch.setattr("scarab.engine.ideals.buchberger._Search.complete", lambda self: None)
    with pytest.raises(ScarabError, match="S-polynomial"):
        run("groebner([x^2 - y, x y - 1], order=grevlex)")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("groebner([sin(x)], [x])", "cannot stand in a polynomial"),
        ("groebner([1/x])", "not a polynomial"),
        ("groebner([x/2], over=Integers)", "1/2 is not in Integers"),
        ("groebner([a x], [x], over=Integers)", "List it among the variables"),
        ("groebner([x], order=best)", "lex, grlex or grevlex"),
        ("groebner([x < 1])", "polynomials or equations"),
        ("cofactors(1, [2, x], over=Integers)", "not in the ideal"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ScarabError, match=message):
        run(text)
