import pytest

from scarab.engine import Session


@pytest.fixture(scope="module")
def session():
    with Session() as session:
        yield session


@pytest.mark.parametrize(
    ("script", "answer"),
    [
        ("x/x + 2 + 3", "x/x + 5"),
        ("F(x) := G(x+1)\nG(x) := x^2\nF(2)", "9"),
        ("a := 3\na(2) + a(x+1)", "6 + 3*(x + 1)"),
        ("sin(x) := x + 1\nsin(2)", "3"),
        ("e := 2\ne^3", "8"),
        ("c_p := 1005\nc_p - c_v where c_v = 718", "287"),
        ("p_0 := 1\np_(n+1) := 2p_n\np_n where n = 10", "1024"),
        ("c_0 := 0\nc_n := c_(n-1) + 1 if n > 0\nc_20000", "20000"),
        ("c_0 := 0\nc_n := c_(n-1) + 1\nc_k", "c_k"),
        ("f(x) := diff(x^3, x)\nf(2) + f'(1)", "18"),
        ("f(x) := cases(1/x if x != 0, 7 otherwise)\nf(0)", "7"),
        ("k := 1\nforget k\nk", "k"),
        ("x^3\n5\ndiff(%, x) + 1", "1"),
        ("cancel((x^2-1)/(x-1))\n2%", "2*(x + 1)   if x != 1"),
        ("cancel((x^2-1)/(x-1))\n% where x = 2", "3"),
        ("(x < 2)*(-3)", "-3*x > -6"),
        ("expand((x+1)^2 = y(y+1))", "x^2 + 2*x + 1 = y^2 + y"),
        ("[[1,2],[3,4]]^2 [1, 0]", "[7, 15]"),
        ("A := [[1,2],[3,4]]\nA[2, 1]", "3"),
        ("[n^2 for n in 1..5 if n != 2]", "[1, 9, 16, 25]"),
    ],
)
def test_values(session, script, answer):
    assert str(session.run(f"reset\n{script}")) == answer


@pytest.mark.parametrize(
    ("script", "words", "column"),
    [
        ("1 + 1/0", "zero", 5),
        ("2 + * 3", "missing", 5),
        ("a := b + 1\nb := 2a\n1 + a", "a → b → a", 5),
        ("[[1,2],[3,4]] + [1,2]", "2×2 matrix and a vector of length 2", 1),
        ("(x < 2) a", "sign of a", 1),
        ("1 + sin(1, 2)", "1 argument", 5),
        ("diff(x y)", "variable", 1),
        ("diff(x, 2)", "must be a name", 9),
        ("set colour = red", "settings are", 5),
        ("[1..10^12]", "limit", 2),
        ("[[1,2],[3,4]]^(10^12)", "5,000,000 digits", 1),
        ("%99999", "no step", 1),
    ],
)
def test_errors(session, script, words, column):
    error = session.run(f"reset\n{script}").error
    assert words in error["message"]
    assert error["column"] == column


def test_a_huge_power_of_a_matrix_that_grows_slowly_is_computed(session):
    assert session.run("[[1, 10^600], [0, 1]]^(10^12)").text == f"[[1, {10**612}], [0, 1]]"
    assert session.run("[[0, 1], [-1, 0]]^(10^12 + 2)").text == "[[-1, 0], [0, -1]]"


def test_a_value_that_breaks_a_condition_is_flagged(session):
    result = session.run("reset\ncancel((x^2-1)/(x-1))\n% where x = 1")
    assert result.conditions
    assert result.notes
