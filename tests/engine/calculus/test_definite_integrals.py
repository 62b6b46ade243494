import math

import pytest

from scarab.engine import clock
from scarab.engine.algebra.derivative_orders import check_steps
from scarab.engine.calculus.integration import definite, definite_check, problem
from scarab.engine.calculus.integration.definite_check import check_integral
from scarab.engine.calculus.integration.steps import likely_parts, likely_substitutions
from scarab.engine.checking.quadrature import integral_value
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.conclusion import conclude
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Verdict
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import Name


@pytest.fixture(autouse=True)
def no_time_limits(monkeypatch):
    monkeypatch.setattr(problem, "_SECONDS", 600)
    monkeypatch.setattr(definite_check, "_SECONDS", 600)
    monkeypatch.setattr(definite, "_SECONDS_FOR_DIGITS", 600)
    monkeypatch.setattr(definite._Definite, "_sympy_candidates", lambda self, span: iter(()))
    clock.start_job(math.inf)


def outcome(text, *assumptions):
    context = Context(Scope().assuming(*map(read_term, assumptions)))
    return conclude(context.evaluate(read_term(text)), context, lambda early: None)


@pytest.mark.parametrize(
    ("arguments", "value", "conditions"),
    [
        ("exp(exp(i x)), x, 0, 2pi", "2*pi", []),
        ("1/(sqrt(2) + cos(x)), x, 0, 2pi", "2*pi", []),
        ("abs(sin(2x)), x, 0, 2pi", "4", []),
        ("sqrt(2 - x) sqrt(1/(2 - x)), x, 0, 1", "1", []),
        ("cases(x if x < 1, 2 - x otherwise), x, 0, 2", "1", []),
        ("1/(1 + x^2), x, inf, 0", "-pi/2", []),
        ("sin(x)/x, x, 0, inf", "pi/2", []),
        ("cos(x)/(1 + x^2), x, -inf, inf", "pi/e", []),
        ("1/z, z, 1, i", "pi*i/2", []),
        ("1/x^2, x, -1, 1", "inf", []),
        ("1/(x log(x)), x, 2, inf", "inf", []),
        ("x^y, x, -1, 1", "((-1)^y + 1)/(y + 1)", ["re(y) > -1"]),
        ("x^n e^(-x), x, 0, inf", "gamma(n + 1)", ["re(n) > -1"]),
        ("1/x^p, x, 1, inf", "1/(p - 1)", ["re(p) > 1"]),
        ("1/x, x, 1, b", "log(b)", ["b > 0"]),
        ("log(1 + x)/x, x, 0, 1", "pi^2/12", []),
    ],
)
def test_values_and_conditions(arguments, value, conditions):
    found = outcome(f"integrate({arguments})")
    assert (term_text(found.term), list(map(term_text, found.conditions))) == (value, conditions)
    assert found.judgement.verdict is Verdict.CHECKED


def test_fourier_coefficients_use_that_the_index_is_whole():
    found = outcome("integrate(x sin(n x), x, -pi, pi)", "n in Integers", "n > 0")
    assert term_text(found.term) == "-2*pi*(-1)^n/n"


def test_a_delta_function_picks_a_value():
    assert term_text(outcome("integrate(x^2 diracdelta(x - 3), x, -inf, inf)").term) == "9"


@pytest.mark.parametrize(
    "arguments",
    [
        "1/x, x, -1, 1",
        "1/(x - 1 + 1/10^30), x, 0, 1",
        "sin(x), x, 0, inf",
        "x/(1 + x^2), x, -inf, inf",
    ],
)
def test_divergence_is_reported(arguments):
    with pytest.raises(ScarabError, match="diverges"):
        outcome(f"integrate({arguments})")


def test_infinitely_many_kinks_are_not_cut_short():
    found = outcome("integrate(abs(sin(x)) e^(-x), x, 0, inf)")
    assert found.term.head == "integrate"
    assert found.judgement.verdict is Verdict.UNCHECKED


@pytest.mark.parametrize(
    ("arguments", "value"),
    [
        ("e^(-100(x - 100)^2) cos(sin(x - 100)^2), x, 0, inf", 0.177238848469685),
        ("x^x, x, 0, 1", 0.783430510712134),
        ("log(x)/sqrt(x), x, 0, 1", -4),
        ("sqrt(tan(x)), x, 0, pi/2", math.pi / math.sqrt(2)),
        ("sin(x)^2/x^2, x, 0, inf", math.pi / 2),
    ],
)
def test_quadrature(arguments, value):
    ball = integral_value(read_term(f"integrate({arguments})"), {}, 56)
    assert abs(ball - value) < 1e-7


@pytest.mark.parametrize("arguments", ["1/x, x, 0, 1", "1/x^2, x, -1, 1", "cos(x), x, 0, inf"])
def test_quadrature_gives_no_value_where_there_is_none(arguments):
    assert not integral_value(read_term(f"integrate({arguments})"), {}, 56).is_finite()


@pytest.mark.parametrize(
    ("arguments", "wrong"),
    [
        ("1/(sqrt(2) + cos(x)), x, 0, 2pi", "0"),
        ("abs(sin(2x)), x, 0, 2pi", "2"),
        ("e^(-a x), x, 0, inf", "1/a"),  # without its condition
    ],
)
def test_a_wrong_value_is_refuted(arguments, wrong):
    judgement = check_integral(read_term(f"integrate({arguments})"), read_term(wrong), (), Scope())
    assert judgement.verdict is Verdict.REFUTED


@pytest.mark.parametrize(
    ("step", "result"),
    [
        ("change_variable(integrate(x e^(x^2), x), u = x^2)", "integrate(e^u, u)/2 where u = x^2"),
        (
            "change_variable(integrate(sqrt(1 - x^2), x, 0, 1), x = sin(t))",
            "integrate(cos(t)^2, t, 0, pi/2)",
        ),
        ("by_parts(integrate(log(x), x, 1, 2), log(x))", "2*log(2) - integrate(1, x, 1, 2)"),
    ],
)
def test_steps(step, result):
    found = outcome(step)
    assert term_text(found.term) == result
    assert found.judgement.verdict in (Verdict.PROVED, Verdict.CHECKED)


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ("change_variable(integrate(x^2, x, -1, 1), u = x^2)", "one-to-one"),
        ("change_variable(integrate(x^2, x), x^2)", "Write the substitution"),
        ("by_parts(x^2, x)", "needs an integral"),
        ("integrate(x, x, 0)", "both ends"),
        ("diff(sin(x), x, 10^9)", "at most"),
    ],
)
def test_refusals(step, words):
    with pytest.raises(ScarabError, match=words):
        outcome(step)


def test_the_steps_that_are_offered():
    assert read_term("u = x^2") in likely_substitutions(read_term("integrate(x cos(x^2), x)"))
    assert likely_parts(read_term("integrate(x^2 log(x), x)")) == [read_term("log(x)")]


def test_a_derivative_earns_its_verdict():
    assert outcome("diff(asech(x), x)").judgement.verdict is Verdict.CHECKED
    wrong = read_term("acosh(x)"), Name("x"), read_term("1/sqrt(x^2 - 1)")
    assert check_steps([wrong], Scope(), ()).verdict is Verdict.REFUTED


def test_a_derivative_of_symbolic_order():
    found = outcome("diff(sin(2x), [x, n])")
    assert term_text(found.term) == "2^n*sin(2*x + n*pi/2)"
    assert term_text(outcome("diff(x^3, [x, 2])").term) == "6*x"
