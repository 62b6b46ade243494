import pytest

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.statements import run_statement
from scarab.engine.knowledge.fitting import fitting_uses, use_of
from scarab.engine.knowledge.formulas import formulas
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Verdict
from scarab.engine.reading import read_statement, read_term
from scarab.engine.scope import Scope


def run(*statements):
    scope = Scope()
    for text in statements:
        read = read_statement(text, scope)
        outcome = run_statement(read.parsed.term, read.lexed.row, scope, {}, lambda early: None)
        scope = scope.after(outcome.declaration)
    return outcome


@pytest.mark.parametrize(
    ("arguments", "result", "conditions"),
    [
        ("3 + sin(4x), sinDoubleAngle", "3 + 2*sin(2*x)*cos(2*x)", []),
        ("6 cos(x) y sin(x), sinDoubleAngle, direction=backwards", "3*y*sin(2*x)", []),
        ("cos(x)^2 + y + sin(x)^2, sinPythagoras", "1 + y", []),
        ("log(x y), logProductTextbook", "log(x) + log(y)", ["x > 0", "y > 0"]),
        ("sin(3x) + sin(x), sinSumToProduct", "2*sin(2*x)*cos(x)", []),
        ("log(2 y), logProduct", "log(2) + log(y)", []),
        ("integrate(sin(t), t), sinIntegral", "-cos(t)", []),
        ("sinh(k), sinhPowerSeries", "sum(k^(2*k_1 + 1)/(2*k_1 + 1)!, k_1, 0, inf)", []),
    ],
)
def test_rewriting(arguments, result, conditions):
    outcome = run(f"use_formula({arguments})")
    assert term_text(outcome.term) == result
    assert list(map(term_text, outcome.conditions)) == conditions
    assert outcome.judgement.verdict in (Verdict.PROVED, Verdict.CHECKED)


@pytest.mark.parametrize(
    ("statements", "message"),
    [
        (["use_formula(asin(sin(5)), asinSinTextbook)"], "which is false"),
        (["assume x < 0", "use_formula(sqrt(x^2), rootSquareTextbook)"], "which is false"),
        (["use_formula(diff(besselj(x, x), x), besseljDerivativeByZ)"], "Nothing here"),
        (["use_formula(integrate(sin(2x), x), sinIntegral)"], "Nothing here"),
        (["gamma(x) := x", "use_formula(gamma(y + 1), gammaRecurrence)"], "not about yours"),
        (["use_formula(sin(x), sinDubleAngle)"], "Did you mean sinDoubleAngle"),
        (["use_formula(tan(x), tanFirstTerms)"], "cannot be used"),
    ],
)
def test_refusals(statements, message):
    with pytest.raises(ScarabError, match=message):
        run(*statements)


def test_each_formula_fits_its_own_left_side():
    for formula in formulas().values():
        if use := use_of(formula):
            assert any(use.ways(formula.claim.args[0])), formula.name


def test_the_closest_formula_is_offered_first():
    names = [use.formula.name for use in fitting_uses(read_term("sin(2x)"))]
    assert names[0] == "sinDoubleAngle"
    assert "sinHalfAngle" not in names
