import json
from dataclasses import replace

import pytest

from scarab.app.publishing.export import Export
from scarab.engine.reading import read_term


def printed(sheet, capsys):
    """What the notebook's code prints, by step."""
    cells = json.loads(Export(sheet, "", "a.ipynb").perform().files["a.ipynb"])["cells"]
    space = {}
    for cell in cells:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), space)
    lines = capsys.readouterr().out.splitlines()
    return {int(line.split(":")[0][5:]): line for line in lines if line.startswith("Step")}


def with_result(sheet, text):
    last = sheet.steps[-1]
    return sheet.with_step(replace(last, outcome=replace(last.outcome, term=read_term(text))))


# Each with a result that is wrong, to show that the comparison can fail.
RECOMPUTED = [
    ("1/3 + 2^-1", "4/5"),
    ("1 + 1\n%/3", "0.6666"),
    ("factor(x^4 - 1)", "(x^2 - 1)^2"),
    ("y + log(z w)\n#> expand_log on log(z w)", "y + log(z) + log(w)"),
    ("N(pi, 30)", "3.14159265358979323846164338328"),
    ("set digits = 6\nN(e)", "2.72"),
    ("integrate(x e^x, x)", "x e^x"),
    ("integrate(1/(2 + cos(x)), x)", "x/2"),
    ("sum(i^2, i, 1, n)", "n^3/3"),
    ("limit(1/x, x, 0, side=left)", "inf"),
    ("series(tan(x), x, 0, 4)", "x + x^3/6 + O(x^4)"),
    ("solve(x^2 < 4, x)", "x < 2"),
    ("dsolve([y''(x) = -y(x), y(0) = 0, y'(0) = 2], y(x))", "y(x) = sin(x)"),
    ("A := [[2, 1], [1, 2]]\neigenvalues(A)", "[1, 2]"),
    ("A := [[2, 1], [1, 3]]\ninverse(A) [1, 0]", "[1/2, 1]"),
    ("k := E + q\nq := 3\nk^2\nq := 4\nk + S + N + lambda + step + 1", "E + 4 + S + N + step"),
    ("p_0 := 1\np_n := n p_(n-1) if n > 0\np_4", "12"),
    ("f(x) := diff(x^3, x)\nf(2)", "0"),
    ("sqrt(x^2)\nassume x > 0\nsimplify(%1)", "-x"),
    ("2x + b = 7\n#> move_term on b", "2x = 7 + b"),
    ("2x = b\n#> move_factor on 2", "x = 2b"),
    ("x + 1 = y\n2 %", "2x + 1 = 2y"),
    ("[n^2 for n in 1..3]", "[1, 4]"),
    ("[[m n for n in 1..2] for m in 2..3]", "[[2, 3], [4, 6]]"),
    ("T_0(x) := 1\nT_1(x) := x\nT_(n+1)(x) := 2x T_n(x) - T_(n-1)(x)\nT_3'(y)", "12y^2"),
    ("C_(n, 0) := 1\nC_(n, k) := C_(n, k-1) (n - k + 1)/k if k > 0\nC_(5, 2)", "20"),
    ("set coordinates = polar\n∇²[0, r^2] + ([0, r]·∇)[0, r]", "[0, 3]"),
    ("set coordinates = spherical\n∇×[0, 0, r] + ∇(r^2)", "[2r, -2, 0]"),
    ("euler_lagrange(y'(x)^2/2 - y(x)^2/2, y(x))", "y''(x) - y(x) = 0"),
    ("u := [y, x^2]\nu·∇u + (u·u) u", "[x^2, 2x y]"),
    ("H(u) := diff(u, x, 2) + u\nH(x^3)", "x^3"),
    ("f(x) := x if x >= 0\nf(x) := -x if x < 0\nintegrate(f(x), x, -1, 1)", "0"),
    ("noncommuting A, B\nexpand((A + B)^2)", "A^2 + 2A B + B^2"),
    ("depends q on t\nx := q^2\nx_dot + q_dot", "2q + q_dot"),
]


@pytest.mark.parametrize(("outline", "wrong"), RECOMPUTED)
def test_sympy_confirms_a_result_and_notices_a_wrong_one(sheet_of, capsys, outline, wrong):
    sheet = sheet_of(outline)
    last = len(sheet.numbered)
    assert ": agrees" in printed(sheet, capsys)[last]
    assert ": DIFFERS" in printed(with_result(sheet, wrong), capsys)[last]


def test_a_lost_solution_is_noticed(sheet_of, capsys):
    sheet = sheet_of("solve([x + y = 3, x y = 2], [x, y])")
    assert ": agrees" in printed(sheet, capsys)[1]
    step = sheet.steps[0]
    fewer = replace(step.outcome, solutions=step.outcome.solutions[:1])
    assert ": DIFFERS" in printed(sheet.with_step(replace(step, outcome=fewer)), capsys)[1]


@pytest.mark.parametrize(
    ("outline", "words"),
    [
        ("eigenvectors([[2, 1], [1, 2]])", "only stated"),
        ("set branches = all\nlog(-1)", "only stated"),
        ("complete_square(x^2 + 6x, x)", "only tests that the value is unchanged"),
        ("solve(sin(x) = 1/2, x)", "only put back"),
        ("check(sqrt(z^2) = z)", "agrees: The two sides should differ"),
    ],
)
def test_it_says_what_it_does_not_recompute(sheet_of, capsys, outline, words):
    sheet = sheet_of(outline)
    assert words in printed(sheet, capsys)[len(sheet.numbered)]


def test_the_script_draws_and_fails_if_a_result_differs(sheet_of, export, python):
    sheet = sheet_of("plot(a x, x)\nplot3d(x y, x, 0, 1, y, 0, 1)\nplot((t, t^2), t, 0, 1)\n1 + 1")
    done = python(export(with_result(sheet, "3"), "wrong.py"), "--plots")
    assert (done.returncode, done.stdout.splitlines()[-1]) == (1, "DIFFERS: 1"), done.stderr
