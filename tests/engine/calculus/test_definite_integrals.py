import math

import pytest

from scarab.engine import clock
from scarab.engine.algebra.derivative_orders import check_steps
from scarab.engine.calculus.integration import definite, definite_check, problem
from scarab.engine.calculus.integration.definite_check import check_integral
from scarab.engine.calculus.integration.steps import likely_parts, likely_substitutions
from scarab.engine.checking.balls import ball_value, truth_value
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
    for limit in ("FOR_DIGITS", "FOR_A_CASE", "UNDER_THE_SIGN", "FOR_LATER_ROUNDS"):
        monkeypatch.setattr(definite, f"_SECONDS_{limit}", 600)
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
        ("1/(e^(i x) - 1/2), x, 0, 2pi", "0", []),
        ("1/(e^(i x) - 2), x, 0, 2pi", "-pi", []),
        ("1/(x^2 + a^2), x, -inf, inf", "pi/sqrt(a^2)", ["re(a) != 0"]),
        ("sin(x^2), x, 0, inf", "sqrt(2)*sqrt(pi)/4", []),
        ("cos(k x)/(x^2 + 1), x, -inf, inf", "pi*e^(-abs(k))", ["k in Reals"]),
        ("1/sqrt((x - a)(b - x)), x, a, b", "pi", ["b > a"]),
        ("1/(40 + a cos(x)), x, 0, 2pi", "2*pi/sqrt(1600 - a^2)", ["-40 < a", "a < 40"]),
        ("e^(-a abs(x)), x, -inf, inf", "2/a", ["re(a) > 0"]),
        ("abs(sin(x)), x, 0, 1000", "637 - cos(1000)", []),
        ("abs(sin(x)) e^(-x), x, 0, inf", "(e^pi + 1)/(2*(e^pi - 1))", []),
        ("floor(1/x), x, 1/10, 1", "4861/2520", []),
        ("besselj(0, x), x, 0, inf", "1", []),
        ("(1 + sin(x))/(x - cos(x))^2, x, 0, 1", "inf", []),
        ("x^(-999/1000) log(x)^2, x, 0, 1", "2000000000", []),
        ("integrate(abs(x - y), y, 0, 1), x, 0, 1", "1/3", []),
        ("integrate(e^(-x y), y, 0, inf), x, 1, 2", "log(2)", []),
    ],
)
def test_values_and_conditions(arguments, value, conditions):
    found = outcome(f"integrate({arguments})")
    assert (term_text(found.term), list(map(term_text, found.conditions))) == (value, conditions)
    assert found.judgement.verdict is Verdict.CHECKED


@pytest.mark.parametrize(
    ("arguments", "good", "value", "bad"),
    [
        ("e^x/(e^x + a)^2, x, 4, 5", "0", math.exp(-4) - math.exp(-5), "-60"),
        ("(5x^4 + 1)/(x^5 + x + a)^2, x, 2, 3", "0", 1 / 34 - 1 / 246, "-60"),
        ("(1 + cos(x))/(x + sin(x) - 30)^2, x, 0, a", "pi", 1 / (30 - math.pi) - 1 / 30, "60"),
        ("e^(-30x) cos(a x), x, 0, inf", "40", 30 / 2500, "60i"),
        ("abs(x - 30), x, 0, a", "60", 900, "i"),
        ("asin(sin(x/10)), x, 0, a", "10pi", 2.5 * math.pi**2, "i"),
        ("1/(x^2 + 900), x, 0, a", "30", math.pi / 120, "60i"),
        ("1/(900 - x^2), x, a, inf", "90", -math.log(2) / 60, "0"),
        ("1/(x + a)^3, x, 20, inf", "0", 1 / 800, "-25"),
        ("log(20 + a e^(i x)), x, 0, 2pi", "1", 2 * math.pi * math.log(20), "25"),
        ("x e^cos(x)/(400 - x^2), x, -a, a", "1", 0, "25"),
        ("1/(1 + e^(a x)), x, 0, inf", "2", math.log(2) / 2, "-1"),
        ("abs(x - a), x, 0, 1", "1/4", 5 / 16, "i"),
        ("1/(e^(i x) - a), x, 0, 2pi", "4i", math.pi / 2 * 1j, "i"),
    ],
)
def test_conditions_hold_far_from_the_sampled_parameters(arguments, good, value, bad):
    found = outcome(f"integrate({arguments})")
    there, elsewhere = ({Name("a"): read_term(text)} for text in (good, bad))
    assert all(truth_value(condition, there) for condition in found.conditions)
    assert complex(ball_value(found.term, there, 80)) == pytest.approx(value)
    assert not all(truth_value(condition, elsewhere) for condition in found.conditions)


@pytest.mark.parametrize(
    ("waves", "assumptions", "value"),
    [
        (
            "sin(m x) sin(n x)",
            [],
            "cases(0 if m = n = 0, pi/2 if m = n, -pi/2 if m = -n, 0 otherwise)",
        ),
        ("sin(m x) sin(n x)", ["m > 0", "n > 0"], "cases(pi/2 if m = n, 0 otherwise)"),
        (
            "cos(m x) cos(n x)",
            ["m >= 0", "n >= 0"],
            "cases(pi if m = n = 0, pi/2 if m = n, 0 otherwise)",
        ),
    ],
)
def test_waves_are_orthogonal_unless_alike(waves, assumptions, value):
    found = outcome(f"integrate({waves}, x, 0, pi)", "m in Integers", "n in Integers", *assumptions)
    assert (term_text(found.term), found.conditions) == (value, ())


def test_differentiating_under_the_sign():
    found = outcome("integrate(e^(-x) sin(b x)/x, x, 0, inf)", "b > 0")
    assert term_text(found.term) == "atan(b)"


def test_large_numbers_are_not_taken_for_divergence():
    assert outcome("integrate(e^(-x/10^300), x, 0, inf)").term is not read_term("inf")


def test_digits_do_not_wait_for_a_long_search(monkeypatch):
    def endless(self):
        while True:
            pass

    monkeypatch.setattr(definite, "_SECONDS_BEFORE_DIGITS", 0.05)
    monkeypatch.setattr(definite._Definite, "outcome", endless)
    assert term_text(outcome("N(integrate(sin(sin(x)), x, 0, 1))").term) == "0.430606103120691"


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
        "(e^x - 3)/(e^x - 3x), x, 0, 1",
        "digamma(x), x, -1/2, 1/2",
        "x/(1 + x^2), x, -inf, inf",
    ],
)
def test_divergence_is_reported(arguments):
    with pytest.raises(ScarabError, match="diverges"):
        outcome(f"integrate({arguments})")


def test_infinitely_many_kinks_are_not_cut_short():
    found = outcome("integrate(floor(x) e^(-x), x, 0, inf)")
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
        ("sin(1/x), x, 0, 1", 0.504067061906928),
        ("sign(e^x - 3x), x, 0, 1", 2 * 0.619061286735945 - 1),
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
