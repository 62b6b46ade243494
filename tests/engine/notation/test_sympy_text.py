import pytest
import sympy as sp

from scarab.engine.algebra.rational import expanded
from scarab.engine.errors import ScarabError
from scarab.engine.notation.sympy_text import sympy_text
from scarab.engine.reading import read_term
from scarab.engine.terms import HOLE, Integer, Name

x, y, k = sp.symbols("x y k")
f = sp.Function("f")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("E + gamma + lambda + S + e + i", sum(sp.symbols("E gamma lambda S")) + sp.E + sp.I),
        ("1/3 - (x - y) + (-2)^x", sp.Rational(1, 3) - x + y + (-2) ** x),
        ("x/(y/k) - x^y^k + (x^y)^k", x * k / y - x ** (y**k) + (x**y) ** k),
        ("-(x + y)*k - (-x)", -(x + y) * k + x),
        ("x != 1 and 0 < y", sp.And(sp.Ne(x, 1), sp.Lt(0, y))),
        ("k in Integers", sp.Contains(k, sp.S.Integers)),
        ("[[1, x], [y, 2]]", sp.Matrix([[1, x], [y, 2]])),
        ("[1, x]", [1, x]),
        ("cases(x if x < 0, 1 otherwise)", sp.Piecewise((x, x < 0), (1, True))),
        ("integrate(f(x), x, 0, 1)", sp.Integral(f(x), (x, 0, 1))),
        ("sum(1/k^2, k, 1, inf)", sp.Sum(1 / k**2, (k, 1, sp.oo))),
        ("f''(x) + diff(f(y), y)", f(x).diff(x, 2) + f(y).diff(y)),
        ("unwind(4i) + csgn(-2i) + |x| + conj(y)", abs(x) + sp.conjugate(y)),
        ("x + O(x^2)", x + sp.O(x**2)),
        ("root_of(x^5 - x + 1, x, 1)", sp.CRootOf(x**5 - x + 1, 0)),
    ],
)
def test_sympify_reads_it(text, expected):
    assert sp.sympify(sympy_text(read_term(text))) == expected


def test_a_derivative_at_a_point():
    value = sp.sympify(sympy_text(read_term("f'(2x)")))
    assert value.replace(f, sp.sin).doit() == sp.cos(2 * x)


def test_packed_sums_and_long_numbers():
    packed = expanded(read_term("(E/2 - x + 1)^14"))
    assert sp.sympify(sympy_text(packed)) == sp.expand((sp.Symbol("E") / 2 - x + 1) ** 14)
    assert sp.sympify(sympy_text(Integer(10**5000))) == 10**5000


def test_a_name_stays_text():
    assert sp.sympify(sympy_text(Name("x') + exit('"))) == sp.Symbol("x') + exit('")


def test_a_hole_has_no_form():
    with pytest.raises(ScarabError, match="no form"):
        sympy_text(HOLE)
