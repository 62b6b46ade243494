import subprocess
import sys

import pytest

from scarab.engine.checking.identity import compare
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.tables import rational_table
from scarab.engine.matrices.exponential import judge_exponential
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Verdict
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import Name, Packed, call, heads

SURE = (Verdict.PROVED, Verdict.CHECKED)
HILBERT = "[[1/(j + k - 1) for j in 1..{0}] for k in 1..{0}]"
ROTATION = "[[cos(t), -sin(t)], [sin(t), cos(t)]]"


def value(text):
    return Context().evaluate(read_term(text))


@pytest.mark.parametrize(
    ("formula", "answer"),
    [
        (f"1/det({HILBERT.format(10)})", "46206893947914691316295628839036278726983680000000000"),
        (f"det({ROTATION})", "1"),
        ("det([[0, a, 0], [b, 0, 0], [0, 0, c]])", "-a*b*c"),
        ("det([[0, x, 0], [1, 0, 0], [0, 0, x]])", "-x^2"),
        ("det([[1.5, 2], [3, 4.1]])", "0.15"),
        ("[[4, 1], [0, 4]]^(1/2)", "[[2, 1/4], [0, 2]]"),
        (f"inverse({ROTATION})", "[[cos(t), sin(t)], [-sin(t), cos(t)]]"),
        ("rank([[sqrt(2), sqrt(6)], [1, sqrt(3)]])", "1"),
        ("rank([[sin(2x), sin(x)], [2cos(x), 1]])", "1"),
        ("rank([[0.1, 0.2], [0.3, 0.6]])", "1"),
        ("rref([[0, 2, 4], [0, 1, 2]])", "[[0, 1, 2], [0, 0, 0]]"),
        ("nullspace([[1, a, 2], [2, 2a, 4]])", "[[-a, 1, 0], [-2, 0, 1]]"),
        ("nullspace([[1, 0], [0, 1]])", "[]"),
        ("eigenvalues([[2, 1, 0], [0, 2, 0], [0, 0, -1]])", "[-1, 2, 2]"),
        ("eigenvalues([[sqrt(2), 1], [-2, -sqrt(2)]])", "[0, 0]"),
        ("eigenvectors([[1, 1], [0, 1]])", "[(1, [1, 0])]"),
        ("eigenvectors([[2, 1], [1, 2]])[2, 2]", "[1, 1]"),
        ("transpose([1, 2])", "[[1, 2]]"),
        (
            "[[1, 1, 0, 0], [1, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1/2]]^10 [1, 0, 1, 1]",
            "[89, 55, 1, 1/1024]",
        ),
    ],
)
def test_values(formula, answer):
    assert term_text(value(formula)) == answer


@pytest.mark.parametrize(
    ("formula", "conditions"),
    [
        ("inverse([[1, a], [a, 1]])", {"a != 1", "a != -1"}),
        ("rank([[a, 1], [1, a]])", {"a != 1", "a != -1"}),
        ("rank([[a, 1], [0, 0]])", set()),
        ("rref([[a, 0], [0, 1]])", {"a != 0"}),
        ("eigenvectors([[1, a], [0, 1]])", {"a != 0"}),
        ("det([[1/a, 1], [1, a]])", {"a != 0"}),
        ("expm([[a, 1], [0, b]])", {"a != b"}),
        ("expm([[a, 0], [0, b]])", set()),
    ],
)
def test_pivots_become_conditions(formula, conditions):
    context = Context()
    context.evaluate(read_term(formula))
    assert set(map(term_text, context.findings.conditions)) == conditions


@pytest.mark.parametrize(
    "matrix",
    [
        "[[1, 2], [3, 4]]",
        "[[0, -i], [i, 0]]",
        "[[a, b], [c, d]]",
        ROTATION,
        "[[1, 2, 3], [4, 5, 6], [7, 8, 10]]",
        "[[sqrt(2), 1, 0], [1, 1, 1], [0, 1, 3]]",
        "[[2, 1, 1], [1, 2, 1], [1, 1, 2]]",
    ],
)
def test_eigenvectors_and_inverses_do_what_they_should(matrix):
    given, pairs = value(matrix), value(f"eigenvectors({matrix})").args
    assert len(set(pairs)) == len(given.args)
    for factor, vector in (pair.args for pair in pairs):
        sides = [Context().reduce(heads.MULTIPLY, left, vector) for left in (given, factor)]
        assert compare(*sides, Scope(), quick=True).verdict in SURE
    product, one = value(f"{matrix} * inverse({matrix})"), value(f"{matrix}^0")
    assert compare(product, one, Scope(), quick=True).verdict in SURE


@pytest.mark.parametrize(
    "matrix",
    [
        "[[3t, 2t], [-t, 4t]]",
        "[[2, 1, 0], [0, 2, 1], [0, 0, 2]]",
        "[[0, 1, 0], [0, 0, 1], [1, 1, 0]]",
        "[[0, 1, 1, 0], [-1, 0, 0, 1], [0, 0, 0, 1], [0, 0, -1, 0]]",
    ],
)
def test_exponentials_agree_with_the_series(matrix):
    given = value(matrix)
    assert (
        judge_exponential(given, Context().evaluate(call("expm", given))).verdict is Verdict.CHECKED
    )


def test_a_wrong_exponential_is_refuted():
    entry_by_entry = read_term("[[1, e^t], [1, 1]]")
    assert (
        judge_exponential(read_term("[[0, t], [0, 0]]"), entry_by_entry).verdict is Verdict.REFUTED
    )


def test_large_matrices_are_packed_and_still_multiply():
    hilbert = HILBERT.format(25)
    assert isinstance(value(f"inverse({hilbert})").args[0], Packed)
    assert term_text(value(f"trace(inverse({hilbert}) * {hilbert})")) == "25"
    assert term_text(value(f"inverse({hilbert})[1, 1]")) == "625"


@pytest.mark.parametrize("entry", ["(k - 3)^3/(2 - 3k)", "(-2)^(-k) + 1/k", "-k"])
def test_a_quick_table_is_the_same_as_a_slow_one(entry):
    quick = rational_table(read_term(entry), Name("k"), value("1..9"))
    assert quick.args == tuple(value(f"{entry} where k = {k}") for k in range(1, 10))


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("inverse([[1, 2], [2, 4]])", "no inverse"),
        ("inverse([[sqrt(2), sqrt(6)], [1, sqrt(3)]])", "no inverse"),
        ("det([[1, 2, 3], [4, 5, 6]])", "square matrix, and this is a 2×3 matrix"),
        ("det([[1, 2], [3]])", "lengths 2 and 1"),
        ("[[1, 2, 3]] * [[1, 2], [3, 4]]", "1×3 matrix by a 2×2 matrix"),
        ("charpoly([[t, 1], [1, 1]], t)", "another variable"),
        ("[1/(k - 5) for k in 1..9]", "zero"),
    ],
)
def test_errors(formula, message):
    with pytest.raises(ScarabError, match=message):
        value(formula)


def test_polynomial_matrices_and_equations_need_no_sympy():
    code = (
        "import sys; from scarab.engine.evaluation.context import Context;"
        "from scarab.engine.reading import read_term;"
        "Context().evaluate(read_term('[det([[a, b], [c, d]]), solve(x^2 = 2, x)]'));"
        "print('sympy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
