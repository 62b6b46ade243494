import pytest

from scarab.engine.checking.identity import compare
from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Verdict
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope

SURE = (Verdict.PROVED, Verdict.CHECKED)


@pytest.mark.parametrize(
    ("problem", "solution"),
    [
        ("[y'(x) = 1 - y(x)^2, y(0) = 0]", "tanh(x)"),
        ("[y'(x) = y(x)^2, y(0) = 0]", "0"),
        ("[y'(x) = -x/y(x), y(0) = -2]", "-sqrt(4 - x^2)"),
        ("[y'(x) = 1/cos(y(x)), y(0) = 2pi]", "asin(x) + 2pi"),
        ("[y'(x) + y(x) = x y(x)^2, y(0) = 2]", "2/(2x + 2 - e^x)"),
        ("[y'(x) = r y(x)*(1 - y(x)), y(0) = 1/2]", "1/(1 + e^(-r x))"),
        ("y' = k y", "C_1 e^(k x)"),
        ("y'(x) = (x + y(x))^2", "tan(x + C_1) - x"),
        ("[x y'(x) + y(x) = y(x)^2 log(x), y(1) = 1]", "1/(1 + log(x))"),
        ("x y''(x) - (x + 1) y'(x) + y(x) = 0", "C_1*(x + 1) + C_2 e^x"),
        ("y(x) y''(x) = y'(x)^2", "C_2 e^(C_1 x)"),
        ("[y''(x) = 2y(x)^3, y(0) = 1, y'(0) = 1]", "1/(1 - x)"),
        ("x y'(x) + 2y(x) = x^3", "C_1/x^2 + x^3/5"),
        ("y''(x) + y(x) = sin(x)", "C_1 cos(x) + C_2 sin(x) - x cos(x)/2"),
        ("y''(x) - 2y'(x) + y(x) = x e^x + 1", "(C_1 + C_2 x + x^3/6) e^x + 1"),
        ("x^2 y''(x) + x y'(x) + 4y(x) = 0", "C_1 cos(2 log(x)) + C_2 sin(2 log(x))"),
        ("[y''(x) + y(x) = 0, y(0) = 0, y(pi) = 0]", "C_2 sin(x)"),
    ],
)
def test_solutions(run, problem, solution):
    outcome = run(f"dsolve({problem}, y(x))")
    assert outcome.term.args[0] is read_term("y(x)")
    assert compare(outcome.term.args[1], read_term(solution), Scope(), quick=True).verdict in SURE
    assert outcome.judgement.verdict in SURE


@pytest.mark.parametrize(
    ("arguments", "answer"),
    [
        (
            "[y'(x) = 1 + y(x)^2, y(0) = 0], y(x), order=8",
            "y(x) = x + x^3/3 + 2*x^5/15 + 17*x^7/315 + O(x^8)",
        ),
        ("y(x) = x y'(x) + y'(x)^2, y(x)", "y(x) = C_1*x + C_1^2 or y(x) = -x^2/4"),
        ("2x y(x) + (x^2 + cos(y(x))) y'(x) = 0, y(x)", "x^2*y(x) + sin(y(x)) = C_1"),
        ("[y'(x) = y(x) tan(x) + 1, y(0) = 0], y(x)", "y(x) = tan(x)"),
        ("y''(x) = x y(x), y(x), order=4", "y(x) = C_1 + C_2*x + C_1*x^3/6 + O(x^4)"),
        (
            "[x y''(x) + y'(x) + x y(x) = 0, y(0) = 1], y(x), order=6",
            "y(x) = 1 - x^2/4 + x^4/64 + O(x^6)",
        ),
        (
            "[x'(t) = y(t), y'(t) = -x(t), x(0) = 1, y(0) = 0], [x(t), y(t)]",
            "[x(t) = cos(t), y(t) = -sin(t)]",
        ),
        ("[y''(x) + y(x) = 0, y(0) = 0, y(pi) = 1], y(x)", "false"),
        ("[y'(x)^2 = 1, y(0) = 0], y(x)", "y(x) = -x or y(x) = x"),
    ],
)
def test_series_systems_and_several_answers(run, arguments, answer):
    assert term_text(run(f"dsolve({arguments})").term) == answer


@pytest.mark.parametrize(
    ("problem", "condition"),
    [
        ("[y''(x) + y(x) = cos(a x), y(0) = 0, y'(0) = 0]", "a != 1"),
        ("[y''(x) + k^2 y(x) = 0, y(0) = 0, y(1) = 0]", "sin(k) != 0"),
        ("y''(x) + k^2 y(x) = 0", "k != 0"),
    ],
)
def test_resonance_is_a_condition(run, problem, condition):
    assert read_term(condition) in run(f"dsolve({problem}, y(x))").conditions


def test_a_solution_that_holds_in_a_region_says_where(run):
    assert run("dsolve([y'(x) = sqrt(y(x)), y(0) = 1], y(x))").conditions


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("y'(x) = y(x - 1), y(x)", "at x itself"),
        ("y(x) = x, y(x)", "no derivative"),
        ("[y'(x) = y(x), a = 1], y(x)", "neither"),
        ("y'(x) = y(x), y(x), order=0", "order"),
    ],
)
def test_errors(run, arguments, message):
    with pytest.raises(ScarabError, match=message):
        run(f"dsolve({arguments})")
