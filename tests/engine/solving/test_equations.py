from itertools import product

import pytest

from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Verdict
from scarab.engine.reading import read_term
from scarab.engine.solving.narrowing import truth_at
from scarab.engine.solving.values import equal, put
from scarab.engine.terms import all_of, number, substitute

REAL = "assume x in Reals;"


def admits(outcome, values):
    """Whether some solution holds at these values of the unknowns and the parameters."""
    point = dict(part.args for part in read_term(f"[{values}]").args)
    for solution in outcome.solutions:
        claim = all_of([*[equal(*pair) for pair in solution.values], *solution.conditions])
        for choice in product(range(-4, 5), repeat=len(solution.integers)):
            if truth_at(
                claim, point | dict(zip(solution.integers, map(number, choice), strict=True))
            ):
                return True
    return False


@pytest.mark.parametrize(
    ("script", "answer"),
    [
        ("solve(x^2 - 3x + 2 = 0, x)", "x = 1 or x = 2"),
        ("solve(x^2 = 4)", "x = -2 or x = 2"),
        ("x := 3; solve(x^2 = 4, x)", "x = -2 or x = 2"),
        ("solve(1.5x = 3, x)", "x = 2.0"),
        ("solve(sin(x) = 0, x)", "x = pi*n and n in Integers"),
        ("solve(sin(x) = cos(x), x)", "x = pi/4 + pi*n and n in Integers"),
        ("solve(sin(x)/x = 0, x)", "x = pi*n and n != 0 and n in Integers"),
        ("solve(sin(x)/(1 - cos(x)) = 0, x)", "x = pi + 2*pi*n and n in Integers"),
        ("solve([sin(x) = 1/2, 0 < x < 2pi], x)", "x = pi/6 or x = 5*pi/6"),
        ("solve([sin(x) = 0, abs(x) < 4], x)", "x = -pi or x = 0 or x = pi"),
        ("solve(x log(x) = 0, x)", "x = 1"),
        ("solve(sqrt(x + 2) = x, x)", "x = 2"),
        ("solve(x^(1/3) + x^(1/2) = 12, x)", "x = 64"),
        ("solve(log(x) + log(x - 3) = log(4), x)", "x = 4"),
        ("solve(log(x, 2) + log(x + 2, 2) = 3, x)", "x = 2"),
        ("solve(x e^x = 1, x)", "x = lambertw(1, n) and n in Integers"),
        ("solve(x + log(x) = 2, x)", "x = lambertw(e^2)"),
        ("solve(abs(z) + z = 2 + i, z)", "z = 3/4 + i"),
        ("solve(cases(x^2 if x < 0, x otherwise) = 4, x)", "x = -2 or x = 4"),
        ("solve(x/x = 1, x)", "x != 0"),
        ("solve(sin(x)^2 + cos(x)^2 = 1, x)", "true"),
        ("assume x > 0; solve(x^2 = 4, x)", "x = 2"),
        ("set domain = real; solve(sqrt(x) sqrt(x - 3) = 2, x)", "x = 4"),
        (REAL + "solve(2^x = 8, x)", "x = 3"),
        (REAL + "solve(abs(x) + abs(x - 1) = 1, x)", "0 <= x <= 1"),
        (REAL + "solve(floor(x) = 2, x)", "2 <= x < 3"),
        ("solve([x + y = 3, x y = 2, x > y], [x, y])", "x = 2 and y = 1"),
        ("solve([[1, 2], [3, 4]] [x, y] = [1, 1], [x, y])", "x = -1 and y = 1"),
        ("solve([sin(x) = 0, cos(x) = 1], x)", "x = 2*pi*n and n in Integers"),
        ("solve(x^2 < 4, x)", "-2 < x < 2"),
        ("solve((x - 1)/(x + 2) >= 0, x)", "x < -2 or x >= 1"),
        ("solve(sqrt(x + 2) > x, x)", "-2 <= x < 2"),
        ("solve(x^2 <= 0, x)", "x = 0"),
        ("solve(x^2 + 1 > 0, x)", "x in Reals"),
        ("solve([sin(x) > 0, 0 < x < 10], x)", "0 < x < pi or 2*pi < x < 3*pi"),
        ("solve(x^2 != 1, x)", "x != -1 and x != 1"),
        ("assume x in Integers; solve(x^2 < 2, x)", "x = -1 or x = 0 or x = 1"),
    ],
)
def test_complete_answers(run, script, answer):
    outcome = run(script)
    assert term_text(outcome.term) == answer
    assert outcome.complete
    assert outcome.judgement.verdict in (Verdict.PROVED, Verdict.CHECKED)


@pytest.mark.parametrize(
    "problem",
    [
        "log(x) = 4i",
        "(x^2 - 1)/(x - 1) = 2",
        "tan(x) cos(x) = 1",
        "tan(x) = i",
        "asin(x) = 2",
        "atan(x) = pi/2",
        "sqrt(x) + sqrt(x + 1) = 0",
        "lambertw(x) = -2",
        "e^x = 0",
        "abs(x) = -1",
        "x^2 + 1 < 0",
    ],
)
def test_no_solution(run, problem):
    outcome = run(f"solve({problem}, x)")
    assert (term_text(outcome.term), outcome.solutions, outcome.complete) == ("false", (), True)


@pytest.mark.parametrize(
    ("problem", "included", "excluded"),
    [
        ("sin(x) = 1/2, x", ["x = pi/6", "x = 5pi/6 - 4pi"], ["x = 7pi/6"]),
        ("sin(1/x) = 0, x", ["x = 1/(2pi)", "x = -1/pi"], ["x = 0"]),
        ("sin(x) + cos(x) = -1, x", ["x = pi", "x = -pi/2"], ["x = 0"]),
        ("sin(x) > 0, x", ["x = 7", "x = -4"], ["x = 4", "x = pi"]),
        ("tan(x) >= 1, x", ["x = pi/4", "x = 4"], ["x = pi/2", "x = 2"]),
        ("a x^2 + x = 2, x", ["a = 0, x = 2", "a = 1, x = -2"], ["a = 1, x = 2"]),
        ("a x = b, x", ["a = 0, b = 0, x = 5"], ["a = 0, b = 1, x = 5"]),
        ("sqrt(x) = a, x", ["a = 3, x = 9", "a = i, x = -1"], ["a = -1, x = 1", "a = -i, x = -1"]),
        ("x = sqrt(x^2), x", ["x = 2", "x = 1 - i", "x = 0"], ["x = -2", "x = -i"]),
        ("sqrt(x + a) = x, x", ["a = 2, x = 2", "a = 0, x = 0"], ["a = 2, x = -1"]),
        ("a^x = b, x", ["a = 2, b = 8, x = 3", "a = 0, b = 0, x = 1"], ["a = 1, b = 2, x = 1"]),
        ("abs(x) = 2, x", ["x = -2", "x = 2i"], ["x = 1"]),
        ("x^3 + a x + 1 = 0, x", ["a = 0, x = -1", "a = -2, x = 1"], ["a = -2, x = -1"]),
        ("a x > 1, x", ["a = -1, x = -2", "a = 2, x = 1"], ["a = 0, x = 1", "a = -1, x = 2"]),
        ("e^(2x) >= a, x", ["a = -1, x = -9", "a = 1, x = 0"], ["a = 1, x = -1"]),
        ("sqrt(x) > a, x", ["a = -1, x = 0", "a = 2, x = 5"], ["a = -1, x = -1", "a = 2, x = 4"]),
        ("sin(x) != 0, x", ["x = 1", "x = i"], ["x = 3pi"]),
        ("x^2 < a, x", ["a = 4, x = 1"], ["a = -4, x = 0", "a = 4, x = 2"]),
        (
            "[a x + y = 1, x + a y = 1], [x, y]",
            ["a = 1, x = 3, y = -2", "a = 3, x = 1/4, y = 1/4"],
            ["a = -1, x = 0, y = 1"],
        ),
        (
            "[l y^2 + 16m x + 16x, 2y*(l x + m + 1), x y^2, 8x^2 + y^2 = 24], [x, y, l, m]",
            ["x = 0, y = 2sqrt(6), l = 0, m = -1", "x = sqrt(3), y = 0, l = 5, m = -1"],
            ["x = 0, y = 2sqrt(6), l = 1, m = -1"],
        ),
        (
            "[r cos(t) = 1, r sin(t) = 1], [r, t]",
            ["r = -sqrt(2), t = 5pi/4"],
            ["r = sqrt(2), t = -pi/4"],
        ),
    ],
)
def test_what_the_solutions_admit(run, problem, included, excluded):
    outcome = run(f"solve({problem})")
    assert outcome.complete
    assert [values for values in included if not admits(outcome, values)] == []
    assert [values for values in excluded if admits(outcome, values)] == []


@pytest.mark.parametrize(
    ("equations", "unknowns", "count"),
    [
        ("[x^5 - x + 1 = 0, y = x]", "[x, y]", 5),
        ("[x^3 + sqrt(2) x + 1 = 0]", "x", 3),
        ("[x^2 + y + z = 1, x + y^2 + z = 1, x + y + z^2 = 1]", "[x, y, z]", 5),
        (
            "[x^2 + 2y^2 = 4, x^2 + y^2 + z = 8, (x-1)^2 + (2y-sqrt(2))^2 + (z-5)^2 = 4]",
            "[x, y, z]",
            8,
        ),
    ],
)
def test_every_root_of_a_polynomial_system(run, equations, unknowns, count):
    outcome = run(f"solve({equations}, {unknowns})")
    assert outcome.complete
    assert len(set(outcome.solutions)) == count
    for solution in outcome.solutions:
        assert truth_at(substitute(all_of(read_term(equations).args), dict(solution.values)))


def test_a_root_object_has_its_decimal(run):
    assert "Solution 1: x ≈ -1.167303978" in run("solve(x^5 - x + 1, x)").notes


@pytest.mark.parametrize(
    ("problem", "answer"),
    [
        ("cos(x) = x, x", "x = 0.739085133215161"),
        ("x^x = 4, x", "x = 2"),
        ("x (cos(x) - x) = 0, x", "x = 0 or x = 0.739085133215161"),
        ("f(x) = 1, x", "solve(f(x) = 1, x)"),
        ("cos(x) > x, x", "solve(cos(x) > x, x)"),
    ],
)
def test_an_answer_that_may_be_incomplete_says_so(run, problem, answer):
    outcome = run(f"solve({problem})")
    assert term_text(outcome.term) == answer
    assert outcome.complete is False
    assert outcome.notes


def test_a_solution_can_be_substituted(run):
    outcome = run("x^2 + y where solution(solve([x^2 = 4, y = x + 1], [x, y]), 2)")
    assert outcome.term is number(7)
    family = run("solution(solve(sin(x) = 1/2, x), 1)").term
    assert put(family.args[0].args[1], {read_term("n"): number(0)}) is read_term("pi/6")


@pytest.mark.parametrize(
    ("script", "answer"),
    [
        ("nsolve(cos(x) = x, x, 1)", "x = 0.739085133215161"),
        ("nsolve(sin(x), x, 0.1)", "x = 0.0"),
        ("nsolve((x - 1)^3, x, 3)", "x = 1.0"),
        ("nsolve(x^3 - 2x + 2, x, 0)", "x = -1.76929235423863"),
        (
            "nsolve([x^2 + y^2 = 4, e^x + y = 1], [x, y], [1, -1])",
            "[x = 1.00416873847466, y = -1.72963728702587]",
        ),
        ("eliminate([x = s t, y = s t^2, z = s^2], [s, t])", "x^4 = y^2*z"),
        ("eliminate([x = 1/t, y = t], t)", "x*y = 1"),
        ("eliminate([x = sqrt(t), y = t + 1], t)", "x^2 + 1 = y"),
    ],
)
def test_nsolve_and_eliminate(run, script, answer):
    assert term_text(run(script).term) == answer


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("nsolve(e^x, x, 1)", "No root"),
        ("nsolve(1/x, x, 1)", "No root"),
        ("nsolve(sin(x)/x = 1, x, 1)", "No root"),
        ("nsolve(a x = 1, x, 1)", "value for a"),
        ("solve(a x = 1)", "needs its unknown"),
        ("solve([x, y] = [1, 2, 3], [x, y])", "length 2 and a vector of length 3"),
        ("solution(solve(x^2 = 4, x), 3)", "no solution 3"),
    ],
)
def test_errors(run, script, message):
    with pytest.raises(ScarabError, match=message):
        run(script)


@pytest.mark.parametrize(
    ("problem", "answer"),
    [
        ("log(e^x) = x", "-pi < im(x) <= pi"),
        ("asin(sin(x)) = 1 - x", "x = 1/2"),
        ("atan(x) + atan(2x) = pi/4", "x = (-3 + sqrt(17))/4"),
        ("sqrt(log(x)) = log(sqrt(x))", "x = 1 or x = e^4"),
        ("floor(x) > 1/2", "x >= 1"),
        ("abs(x) >= a", "x <= -a or x >= a"),
    ],
)
def test_inverse_functions_and_steps_are_solved_in_full(run, problem, answer):
    outcome = run(f"solve({problem}, x)")
    assert (term_text(outcome.term), outcome.complete) == (answer, True)


@pytest.mark.parametrize(
    ("problem", "inside", "outside"),
    [
        ("x sin(x) > 0", "x = -1", "x = 4"),
        ("x x^a = 0", "x = 0, a = 1/2", "x = 0, a = -1/2"),
    ],
)
def test_each_factor_has_its_say(run, problem, inside, outside):
    outcome = run(f"solve({problem}, x)")
    assert admits(outcome, inside)
    assert not admits(outcome, outside)


def test_a_polynomial_with_pi_in_it_has_all_its_roots(run):
    outcome = run("solve(x^5 + pi x + 1 = 0, x)")
    assert (len(outcome.solutions), outcome.complete) == (5, True)
    assert term_text(outcome.solutions[0].values[0][1]) == "-0.317286341023074"


def test_a_root_that_breaks_a_condition_of_its_equation_is_left_out(run):
    outcome = run("solve(sum(k, k, 1, n) = 6, n)")
    assert term_text(outcome.term) == "n = 3"
    assert "n = -4 is left out" in outcome.notes[0]
    assert run("solve(cancel((x^2 - 1)/(x - 1)) = 2, x)").solutions == ()
