"""Each check is given a wrong candidate, and each slow route a successor."""

import pytest
from flint import acb, ctx

from scarab.engine import clock
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Verdict
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.solving import answers, solver, systems
from scarab.engine.solving.cases import Case, Search
from scarab.engine.solving.differential import answers as differential
from scarab.engine.solving.differential import checks, nonlinear
from scarab.engine.solving.differential.problem import Family, jet, read_problem
from scarab.engine.solving.inequalities import judge_region
from scarab.engine.solving.newton import function_of, is_root
from scarab.engine.solving.verification import verified
from scarab.engine.terms import ZERO, Name, substitute

X = Name("x")


def kept(equation, value):
    candidate = Case(((X, substitute(read_term(value), {Name("n"): Name("?n900")})),))
    return [case for case, _ in verified(candidate, [read_term(equation)], Search(Scope(), (X,)))]


@pytest.mark.parametrize(
    ("equation", "wrong", "right"),
    [
        ("sqrt(x + 2) = x", "-1", "2"),
        ("x log(x) = 0", "0", "1"),
        ("x^2 = 2", "sqrt(2) + 10^-80", "sqrt(2)"),
        ("sin(x) = 1/2", "7pi/6 + 2 pi n", "pi/6 + 2 pi n"),
    ],
)
def test_a_false_solution_is_dropped(equation, wrong, right):
    assert kept(equation, wrong) == []
    assert len(kept(equation, right)) == 1


def test_a_solution_that_holds_sometimes_gets_a_condition():
    (case,) = kept("sqrt(x) = a", "a^2")
    assert case.conditions == (read_term("sqrt(a^2) = a"),)


def test_the_search_notices_a_lost_root(run, monkeypatch):
    monkeypatch.setattr(solver, "solve_system", lambda *_: [Case(((X, ZERO),))])
    outcome = run("solve(x log(x + 2) = 0, x)")
    assert (term_text(outcome.term), outcome.complete) == ("x = -1 or x = 0", False)


@pytest.mark.parametrize(("region", "verdict"), [("x > 2", "refuted"), ("x^4 > 16", "checked")])
def test_a_wrong_region_is_refuted(region, verdict):
    cases = [Case(conditions=(read_term(region),))]
    assert judge_region(read_term("x^2 > 4"), X, cases).verdict == verdict


def test_a_near_miss_is_no_root():
    function = function_of([read_term("x^2 - 4")], [X])
    with ctx.workprec(300):
        assert is_root(function, [acb(2)], 15)
        assert not is_root(function, [acb(2) + acb(10) ** -14], 15)


def problem_of(text):
    return read_problem(read_term(text), read_term("y(x)"), Scope())


@pytest.mark.parametrize(
    ("problem", "wrong", "right"),
    [
        ("[y'(x) = y(x), y(0) = 1]", "1 + x", "e^x"),
        ("[y'(x) = y(x), y(0) = 1]", "2e^x", "e^x"),
        ("[y'(x) = sqrt(y(x)), y(0) = 1]", "(1 - x/2)^2", "(1 + x/2)^2"),
    ],
)
def test_a_wrong_solution_of_a_differential_equation_is_refuted(problem, wrong, right):
    verdicts = [
        checks.judged(Family((read_term(v),)), problem_of(problem))[1].verdict
        for v in (wrong, right)
    ]
    assert verdicts[0] is Verdict.REFUTED
    assert verdicts[1] in (Verdict.PROVED, Verdict.CHECKED)


@pytest.mark.parametrize(("last", "verdict"), [("x^3/5", "refuted"), ("x^3/6", "checked")])
def test_a_wrong_series_is_refuted(last, verdict):
    values = [read_term(f"1 + x + x^2/2 + {last}")]
    assert checks.judge_series(values, problem_of("y'(x) = y(x)"), ZERO, 3).verdict == verdict


def test_a_wrong_implicit_solution_is_refuted():
    relation, slope = (
        substitute(read_term(t), {Name("y"): jet("y", 0)}) for t in ("y^2 = x^2", "-x/y")
    )
    judgement = checks.judge_implicit(relation, slope, problem_of("y'(x) = -x/y(x)"))
    assert judgement.verdict is Verdict.REFUTED


def test_a_wrong_candidate_from_sympy_is_not_shown(run, monkeypatch):
    monkeypatch.setattr(nonlinear, "sympy_families", lambda _: [Family((read_term("x^3"),))])
    outcome = run("dsolve(y'(x) = x^2 + y(x)^2, y(x))")
    assert (outcome.term.head, outcome.judgement.verdict) == ("dsolve", Verdict.UNCHECKED)


def endless(*_):
    while True:
        pass


def test_a_slow_basis_gives_way_to_substitution(run, monkeypatch):
    monkeypatch.setattr(systems, "finite_points", endless)
    monkeypatch.setattr(systems, "_POINTS_SECONDS", 0.01)
    assert len(run("solve([x^2 + y^2 = 5, y = 2x], [x, y])").solutions) == 2


def test_a_slow_route_of_dsolve_gives_way(run, monkeypatch):
    def attempt(route, *_):
        return clock.attempt(route, 0.01) if route.args[0] is endless else route()

    monkeypatch.setattr(differential, "_linear", endless)
    monkeypatch.setattr(differential, "attempt", attempt)
    assert term_text(run("dsolve([y'(x) = y(x), y(0) = 1], y(x))").term) == "y(x) = e^x"


def test_out_of_time_the_input_stays(run, monkeypatch):
    monkeypatch.setattr(answers, "_found", endless)
    monkeypatch.setattr(answers, "seconds_left", lambda: 0.01)
    outcome = run("solve(x^2 = 4, x)")
    assert term_text(outcome.term) == "solve(x^2 = 4, x)"
    assert "time limit" in outcome.notes[0]
