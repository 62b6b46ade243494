import pytest

from scarab.engine import Session


@pytest.fixture(scope="module")
def session():
    with Session() as session:
        yield session


@pytest.mark.parametrize(
    ("statement", "result"),
    [
        ("numerator(-3/4)", "-3"),
        ("denominator(-3/4)", "4"),
        ("denominator(x + 1)", "1"),
        ("denominator(x^-2)", "x^2"),
        ("numerator(1/x + 1/y)", "x + y"),
        ("rhs([a = 1, b < 2])", "[1, 2]"),
        ("total([[1, 2], [3, 4]])", "[4, 6]"),
        ("total([])", "0"),
        ("mean(1..4)", "5/2"),
        ("sort([sqrt(2), 3/2, -e, 1.4, sqrt(2)])", "[-e, 1.4, sqrt(2), sqrt(2), 3/2]"),
        ("sort([a + 1, 0, a]) where a > 0", "[0, a, a + 1]"),
        ("solve([x_k = k for k in 1..2], [x_k for k in 1..2])", "x_1 = 1 and x_2 = 2"),
        ("v := [x_k for k in 1..2]\njacobian([x_1 x_2], v)", "[[x_2, x_1]]"),
        ("divisors(1)", "[1]"),
        ("totient([1, 9, 97])", "[1, 6, 96]"),
        ("totient(n) where n = 10", "4"),
        ("next_prime(2^64)", "18446744073709551629"),
        ("det(diagonal_matrix([2, 3]) - t identity_matrix(2)) where t = 1", "2"),
    ],
)
def test_results(session, statement, result):
    assert session.run(f"reset\n{statement}").text == result


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("sort([a, 1])", "not known which is the smaller"),
        ("sort([i, 1])", "smaller"),
        ("mean([])", "empty"),
        ("total(x)", "needs a list"),
        ("lhs(x + 1)", "two sides"),
        ("divisors(0)", "above 0"),
        ("identity_matrix(10^6)", "limit"),
    ],
)
def test_refusals(session, statement, words):
    assert words in session.run(f"reset\n{statement}").error["message"]


def test_a_name_of_the_users_wins(session):
    assert session.run("reset\ntotal := 3\nmean(a) := 2a\nmean(total(1 + 1))").text == "12"
