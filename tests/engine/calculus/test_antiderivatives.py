import math

import pytest
import sympy as sp

from scarab.engine import clock
from scarab.engine.calculus.integration import antiderivative, indefinite, methods, problem
from scarab.engine.calculus.integration.functions import formula
from scarab.engine.calculus.integration.verification import check_continuity, check_derivative
from scarab.engine.checking.balls import ball_value
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.notation.sympy_text import sympy_text
from scarab.engine.outcome import Verdict
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import Name

X = Name("x")


@pytest.fixture(autouse=True)
def own_methods_only(monkeypatch):
    """Without SymPy, and with no time limit that a slow machine could reach."""
    monkeypatch.setattr(indefinite, "sympy_candidates", lambda problem: iter(()))
    monkeypatch.setattr(indefinite, "_SECONDS_FOR_JUMPS", 600)
    monkeypatch.setattr(problem, "_SECONDS", 600)
    clock.start_job(math.inf)


def integral_of(text):
    return antiderivative(read_term(text), X, Context())


@pytest.mark.parametrize(
    ("integrand", "expected"),
    [
        ("x cos(x)", "x*sin(x) + cos(x)"),
        ("tan(x)", "-log(cos(x))"),
        ("cos(x)^2", "x/2 + sin(2*x)/4"),
        ("sqrt(1 - x^2)", "x*sqrt(1 - x^2)/2 + asin(x)/2"),
        ("1/(x^2 sqrt(4 + x^2))", "-sqrt(x^2 + 4)/(4*x)"),
        ("x^3 log(x)", "x^4*log(x)/4 - x^4/16"),
        ("e^(x^2)", "sqrt(pi)*erfi(x)/2"),
        ("x e^x/(1 + x)^2", "e^x/(x + 1)"),
        ("abs(x)", "x*abs(x)/2"),
        ("f'(x) f(x)", "f(x)^2/2"),
        ("3/(5 - 4cos(x))", "x + 2*atan(sin(x)/(2 - cos(x)))"),
    ],
)
def test_answers_look_like_the_textbooks(integrand, expected):
    assert term_text(integral_of(integrand).term) == expected


@pytest.mark.parametrize(
    "integrand",
    [
        "1/(x^5 - 1)",
        "1/(x^4 + x^2 + 2)",
        "(x^4 - 3x^2 + 6)/(x^6 - 5x^4 + 5x^2 + 4)",
        "1/((x^2 - 2)(x - sqrt(2)))",
        "(3 + x)/((1 + x^2) sqrt(1 + x + x^2))",
        "1/(1 + x^4)^(1/4)",
        "sqrt(1 + x^4)/(1 - x^4)",
        "x/sqrt(x^4 + x^2)",
        "sqrt(x + sqrt(1 + x^2))",
        "1/((1 + x^4) sqrt(sqrt(1 + x^4) - x^2))",
        "1/(4 + 3cos(x) + 2sin(x))^2",
        "sin(x)/sqrt(sin(2x))",
        "1/(1 - cos(3x))^(3/2)",
        "1/(2 + 3cosh(x))",
        "x^5 e^(-x^3)",
        "e^x sech(e^x)",
        "x^3 e^asin(x)/sqrt(1 - x^2)",
        "asec(x)/(x^2 - 1)^(5/2)",
        "x^2/(x cos(x) - sin(x))^2",
        "(2log(x)^2 - log(x) - x^2)/(log(x)^3 - x^2 log(x))",
        "x/(e^x - 1)",
        "sin(x)/x^2",
        "1/sqrt(1 + x^3)",
        "x/sqrt(x^4 + 10x^2 - 96x - 71)",
        "x/((4 - x^3) sqrt(1 - x^3))",
        "1/((3 + x^2)(1 - x^2)^(1/3))",
        "1/sqrt((1 - x^2)(4 - x^2))",
        "(1 + x)^(1/4)/((1 - x)^(1/4) + (1 + x)^(1/4))",
        "(2^x - 3^x)^2/6^x",
        "e^(-x^2) sin(x)",
        "e^x/(x^2 + 1)",
        "e^x tan(x)",
        "sin(1/x)",
    ],
)
def test_sympy_reads_an_answer_whose_derivative_is_the_integrand(integrand):
    found = integral_of(integrand)
    assert found.judgement.verdict in (Verdict.PROVED, Verdict.CHECKED)
    answer, wanted = (sp.sympify(sympy_text(t)) for t in (found.term, read_term(integrand)))
    step, x = sp.Rational(1, 10**12), sp.Symbol("x")
    for point in (sp.Rational(n, 31) for n in (9, 50, -13, -53)):
        value = complex(wanted.subs(x, point).evalf(40))
        low, high = (answer.subs(x, point + h).evalf(40) for h in (-step, step))
        if abs(value.imag) < 1e-30:
            assert complex(sp.expand((high - low) / (2 * step))) == pytest.approx(value, rel=1e-8)


@pytest.mark.parametrize(
    ("integrand", "start", "end", "rise"),
    [
        ("3/(5 - 4cos(x))", "0", "7pi/2", 4 * math.pi - 2 * math.atan(3)),
        ("abs(sin(x))", "pi/2", "7pi/2", 6),
        ("sqrt(1 - cos(x))", "pi/2", "9pi/2", 8 * math.sqrt(2)),
        ("floor(x)", "1/2", "7/2", 4.5),
        ("abs(x - 30)", "0", "60", 900),
        ("max(x, x^2)", "-1", "2", 19 / 6),
        ("(1 - x^2)/((1 + x^2) sqrt(1 + x^4))", "-1", "1", math.pi / math.sqrt(8)),
    ],
)
def test_an_antiderivative_is_continuous(integrand, start, end, rise):
    found = integral_of(integrand).term
    low, high = (ball_value(found, {X: read_term(place)}, 100) for place in (start, end))
    assert complex(high - low) == pytest.approx(rise)


@pytest.mark.parametrize(
    ("integrand", "conditions"),
    [("x^n", ["n != -1"]), ("abs(x)", ["x in Reals"]), ("1/sqrt(1 + e^x)", [])],
)
def test_conditions(integrand, conditions):
    assert list(map(term_text, integral_of(integrand).conditions)) == conditions


@pytest.mark.parametrize(
    ("candidate", "integrand"),
    [("x^3/2", "x^2"), ("x^2/2", "sqrt(x^2)"), ("acosh(x)", "1/sqrt(x^2 - 1)")],
)
def test_a_wrong_derivative_is_refuted(candidate, integrand):
    judgement = check_derivative(read_term(candidate), read_term(integrand), X, Scope())
    assert judgement.verdict is Verdict.REFUTED


def test_a_jump_is_refuted():
    jumping, integrand = read_term("2atan(3tan(x/2))"), read_term("3/(5 - 4cos(x))")
    assert "3.14159" in check_continuity(jumping, integrand, X, {}).reason
    assert check_continuity(read_term("tan(x)"), read_term("sec(x)^2"), X, {}) is None


def test_a_wrong_candidate_is_never_the_answer(monkeypatch):
    monkeypatch.setattr(problem.Problem, "candidates", lambda self: iter([formula("x^2")]))
    assert integral_of("cos(x)") is None


def test_a_slow_route_gives_way_to_the_next(monkeypatch):
    def endless(f, x, search):
        while True:
            pass

    def candidates(self):
        monkeypatch.setattr(problem, "_SECONDS", 0.05)
        assert next(self.rounds()) is None
        monkeypatch.setattr(problem, "_SECONDS", 600)
        monkeypatch.setattr(methods, "ELEMENTARY", ())
        yield from filter(None, self.rounds())

    monkeypatch.setattr(methods, "ELEMENTARY", (endless,))
    monkeypatch.setattr(problem.Problem, "candidates", candidates)
    assert term_text(integral_of("cos(x)").term) == "sin(x)"
