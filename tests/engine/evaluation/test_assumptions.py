import pytest

from scarab.engine import Session

LOST_POLE = "cancel((x^2-1)/(x-1))"
ALL = "set branches = all"


@pytest.fixture(scope="module")
def run():
    with Session() as session:
        yield lambda script: session.run("reset\n" + script.replace("; ", "\n"))


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("assume x > 0; assume x < 0", "x < 0 contradicts the assumption x > 0."),
        ("assume a < b, y > 0, b < c; assume c < a", "the assumptions a < b and b < c."),
        ("assume 0 < x < 1, y > 0; assume x < 0", "the assumption 0 < x."),
        ("assume 0 < n < 1; assume n in Integers", "n in Integers contradicts"),
        ("assume x > 0; x := -1", "x := -1 contradicts the assumption x > 0."),
        ("a := 2; assume a < 0", "a < 0 contradicts a := 2."),
        ("assume x > 0; x where x < 0", "x < 0 contradicts the assumption x > 0."),
        ("assume x in [0, 1]", "0 <= x <= 1"),
        ("assume x in Real", "Reals"),
        ("x where x = 1, x = 2", "two values"),
        (f"{ALL}; sqrt(x); pick_branch(%, n_1 = 2)", "no such branch"),
        ("set order = [x, x]", "different names"),
    ],
)
def test_refusals(run, script, message):
    assert message in run(script).error["message"]


@pytest.mark.parametrize(
    ("script", "answer"),
    [
        ("x = 1 or x = 2; x^2 where %", "[1, 4]"),
        ("x = 1 and a > 0 or x = 2 and a < 0; x where %", "[1 if a > 0, 2 if a < 0]"),
        ("x + y where [x = 1, y = 2]", "3"),
        ("y(x) = sin(x); diff(y(x), x) where %", "cos(x)"),
        ("abs(x) where x < 0", "-x   if x < 0"),
        ("assume x > 0; abs(x) where x = -x", "x"),
        ("unwind(log(z) + log(w)) where z = -1, w = -2", "1"),
        (f"{LOST_POLE}; % where x = y + 1", "y + 2   if y != 0"),
        (f"{LOST_POLE}; %/(x - 1)", "(x + 1)/(x - 1)"),
        (f"{LOST_POLE}; limit(%, x, 1)", "2"),
        ("assume x > 0; cancel(x^2/x); forget x; %", "x   if x > 0"),
        ("assume x > 0; cancel(x^2/x); % where x = y", "y   if y > 0"),
        ("assume n in Integers, m in Integers; expand(2(n + 1)); forget m; %", "2*n + 2"),
        ("assume x > 0, x < 3; forget x > 0; abs(x) + abs(x - 3) where y = 0", "abs(x) + (3 - x)"),
        (f"{ALL}; sqrt(4)", "2*(-1)^n_1   if 0 <= n_1 <= 1"),
        (f"{ALL}; sqrt(x) sqrt(y)", "(-1)^n_1*sqrt(x)*sqrt(y)   if 0 <= n_1 <= 1"),
        (f"{ALL}; sqrt(x)^2", "x"),
        (f"{ALL}; log(x)/2 + log(y)/3", "log(x)/2 + log(y)/3 + pi*i*n_1/3"),
        (f"{ALL}; log(x) + atan(y)", "log(x) + 2*pi*i*n_1 + atan(y) + pi*n_2"),
        (f"{ALL}; f(x) := log(x); f(2) - f(3)", "log(2) - log(3) + 2*pi*i*n_1"),
        (f"{ALL}; log(2); % + log(3)", "log(2) + log(3) + 2*pi*i*n_1"),
        (f"{ALL}; expand_log(log(z w))", "log(z) + log(w) + 2*pi*i*n_1"),
        (f"{ALL}; log(n_1)", "log(n_1) + 2*pi*i*n_2"),
        (f"{ALL}; (-8)^(1/3); % where n_1 = 1", "-2"),
        (f"{ALL}; log(2) + log(3); pick_branch(%, n_1 = 0)", "log(2) + log(3)"),
        (f"{ALL}; x^n where n = 2", "x^2"),
    ],
)
def test_values(run, script, answer):
    assert str(run(script)) == answer


@pytest.mark.parametrize(
    ("script", "words", "stands"),
    [
        (f"{LOST_POLE}; % where x = 1", "x = 1 breaks the condition x != 1", False),
        (f"{LOST_POLE}; f(x) := %; f(1)", "needs x != 1", False),
        (f"{LOST_POLE}; x := 1; %", "needs x != 1", False),
        ("assume x > 0; cancel(x^2/x); % where x = 0", "breaks the assumption x > 0", False),
        ("assume x > 0; sqrt(x) where x = -1", "x = -1 breaks the assumption x > 0.", True),
        (f"{ALL}; log(2); % where n_1 = 1/2", "n_1 in Integers", False),
        (f"{ALL}; sum(log(k), k, 1, 2)", "Principal values", True),
        ("set domain = real; log(-1)", "log(-1) is not real", True),
        ("set domain = real; sqrt(x)", "real only where x >= 0", True),
    ],
)
def test_flags(run, script, words, stands):
    result = run(script)
    assert words in " ".join(result.notes)
    assert (result.verdict != "unchecked") == stands


def test_a_real_result_has_no_warning(run):
    assert run("set domain = real; log(x^2 + 1) + sqrt(2)").notes == []


def test_a_condition_that_is_not_shown_is_still_inherited(run):
    result = run(f"{LOST_POLE}; y + (% - x)/(x - 1); coeff(%, y, 1)")
    assert str(result) == "1   if x != 1"


def test_an_assumption_does_not_reach_a_bound_name(run):
    assert str(run("assume k > 0; sum(cases(1 if k > 0, 2 otherwise), k, -1, 1)")) == "5"
    assert str(run("assume x > 0; limit(abs(x)/x, x, 0, side=left)")) == "-1"


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("series(abs(x), x, -inf, 2)", "-x + O(1/x^2, x, -inf)"),
        ("dsolve([y'(x) = abs(x), y(-1) = 0], y(x))", "y(x) = x*abs(x)/2 + 1/2"),
        ("nsolve(abs(x) = 2 + 3x, x, -1)", "x = -0.5"),
    ],
)
def test_an_assumption_does_not_reach_where_it_is_false(run, call, expected):
    assert str(run(f"assume x > 0; {call}")) == expected


def test_a_range_that_leaves_a_condition_is_flagged(run):
    earlier = "abs(k) where k > 0"
    assert run(f"{earlier}; sum(%, k, 1, 3)").notes == []
    assert "k > 0" in run(f"{earlier}; sum(%, k, -1, 3)").notes[0]


def test_a_pole_that_a_command_brings_in_is_shown(run):
    assert run("apart(1/((x - a)(x - b)), x)").conditions == ["Ne(a, b)"]


def test_a_relation_that_holds_to_rounding_is_not_called_false(run):
    assert run("sqrt(2) = 1.4142135623731").notes == []
    assert run("sqrt(2) = 3/2").notes == ["This relation is false."]
