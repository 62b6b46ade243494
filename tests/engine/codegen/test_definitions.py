import math
from pathlib import Path

import pytest

from scarab.app.cli import main
from scarab.engine.codegen.jobs import Export, ReadSubject
from scarab.engine.codegen.options import Options

SHEETS = Path(__file__).parents[3] / "resources" / "examples"


def exported(script):
    return Export(ReadSubject(script).perform(print), Options("python")).perform(print)[0]


def loaded(text):
    names = {}
    exec(text, names)
    return names


@pytest.mark.parametrize(
    ("script", "call", "value"),
    [
        ("F_0 := 0\nF_1 := 1\nF_n := F_(n-1) + F_(n-2)", "[F(0), F(1), F(30)]", [0, 1, 832040]),
        ("f(n) := cases(1 if n <= 1, n f(n-1) otherwise)\ng(n) := f(n) + 1", "g(5)", 121),
        ("x_0 := a\nx_(n+1) := (x_n + a/x_n)/2", "x(9, 2.0)", math.sqrt(2)),
        ("a_0 := 1\nb_0 := 2\na_n := b_(n-1)\nb_n := 3a_(n-1)", "[a(3), b(3)]", [6, 9]),
        ("r_0 := 1\nr_n := mod(5 r_(n-1) + 3, 16)", "r(3)", 10),
        ("c_n := 1/n if n > 0\nc_0 := 7\nf(x) := sum(c_k x^k, k, 0, 2)", "f(2.0)", 11),
        ("g(x) := x if x > 0\ng(x) := 0\nf(x) := g(x - 1) + g(-x)", "f(-3.0)", 3),
        ("u_1(x) := x^2\nu_2(x) := u_1(x) + 1", "u_2(3.0)", 10),
        ("x := 3\nk := 2x\nf(x) := x + k", "f(1.0)", 7),
        ("x_1 := 2\nf(t) := x_max t + x_1", "f(3.0, 5.0)", 17),
        ("v := [p, 2, 3]\nf(p) := sum(v[k], k, 1, 3)", "f(1.0)", 6),
        ("assume k > 0\nf(x) := x sum(abs(k), k, -3, 3)", "f(1.0)", 12),
        ("f(x, n) := sum(a_k x^k, k, 0, n)", "f(10.0, 2, [1, 2, 3])", 321),
        ("f(x) := cases([1, x] if x > 0, [x, 0] otherwise)", "f(-2.0)", [-2, 0]),
        ("f(x) := series(e^x, x, 0, 3)", "f(2.0)", 5),
        ("x1 + 10 x2 + 100 x10", "f(1, 2, 3)", 321),
        ("solve([x + y = a, x - y = b], [x, y])", "solution(5.0, 1.0)", (3, 2)),
    ],
)
def test_values(script, call, value):
    assert eval(call, loaded(exported(script).text)) == pytest.approx(value)


def test_what_cannot_be_exported_is_named():
    source = exported("g(x) := polylog(2, x)\nf(x) := 2x")
    assert "def f" in source.text and "def g" not in source.text
    assert source.omissions[0].startswith("g is left out. Python has no function polylog")


def test_a_worksheet(capsys):
    assert main(["code", str(SHEETS / "60-Legendre-polynomials.scarab"), "--to", "python"]) == 0
    assert loaded(capsys.readouterr().out)["P"](3, 0.5) == pytest.approx(-7 / 16)
