import math

import pytest

from scarab.engine.codegen.generation import generate
from scarab.engine.codegen.jobs import ReadSubject
from scarab.engine.codegen.language import broken
from scarab.engine.codegen.options import Options
from scarab.engine.errors import ScarabError


def source(text, language="c", **options):
    return generate(ReadSubject(text).perform(print).routines(), Options(language, **options))


def function(text, **options):
    names = {}
    exec(source(text, "python", **options).text, names)
    return names["f"]


@pytest.mark.parametrize(
    ("text", "language", "code"),
    [
        ("3x^3 + 2x^2 + x", "c", "x*(x*(3.0*x + 2.0) + 1.0)"),
        ("(x - 1)^7", "python", "(x - 1)**7"),
        ("x/3 + sqrt(4 + 5)", "fortran", "x/3.0d0 + 3.0d0"),
        ("a[1] + a[3]", "julia", "a[1] + a[3]"),
        ("sum(a_k b_(k+1), k, 0, n)", "mathematica", "Sum[a[k]*b[[k + 1]], {k, 0, n}]"),
        ("a[1] + a[3]", "javascript", "a[0] + a[2]"),
        ("E^2 - x_1/(2 N) + e^(i pi x)", "mathematica", "E1^2 - x1/(2*N1) + E^(I*Pi*x)"),
        ("gamma(gamma) - (-2)^x + asin(x)", "maple", "GAMMA(gamma_) - (-2)^x + arcsin(x)"),
    ],
)
def test_expressions(text, language, code):
    assert source(text, language, form="expression").text == code


def test_digits_that_the_formula_keeps_are_kept():
    assert function("f(x) := (x - 1)^7")(1.001) == pytest.approx(1e-21, rel=1e-9)
    assert function("f(x, y, z) := [x - y + z, x + z, 2(x + z)]")(1e20, 1e20, 1.0)[0] == 1
    products = function("f(x, y, z) := [x^2 - y^2 + z, x^2 + z, 2(x^2 + z)]")
    assert products(1e10, 1e10, 1.0)[0] == 1
    assert function("f(x) := floor(2x/49)")(49.0) == 2
    assert function("u := y - 1\nf(y, z) := u + (z - 1) + 10^-20")(1.0, 1.0) == 1e-20
    assert function("f(z) := asin(z) + atanh(z)", is_complex=True)(1e-12) == pytest.approx(2e-12)


def test_parts_of_sums_and_products_are_shared():
    shared = source("[a b c d + p + q, a b c k + p + q + r]")
    assert (shared.before, shared.after) == (11, 8)


def test_clauses_become_cases_and_conditions_a_comment():
    assert [function("f(0) := 1\nf(t) := sin(t)/t")(t) for t in (0.0, 1e-9)] == [1, 1]
    assert "// Valid if x != 1" in source("f(x) := cancel((x^2 - 1)/(x - 1))").text


def test_storage_order_and_index_base():
    assert "out[1] = y;" in source("f(x, y) := [[x, 1], [y, 2]]", column_major=True).text
    assert "v(0) = x" in source("v := [x, y]", "fortran", form="assignments", index_base=0).text


def test_fixed_form_keeps_its_limits():
    lines = source("f(x, y) := expand((1 + x/3 + y/5)^40)", "fortran77", switches=frozenset()).text
    assert max(map(len, lines.splitlines())) <= 72
    assert "&" * 20 not in "".join(line[5:6] for line in lines.splitlines())


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("f(x) := besselj(2, x)", {}, "no function besselj"),
        ("f(x) := e^(i x)", {}, "--complex"),
        ("f(x) := 10^400 x", {}, "range"),
        ("f(x) := x", {"language": "python", "single": True}, "single"),
        ("f(n) := n f(n - 1)", {}, "starting value"),
        ("H_0(x) := x\nH_n(x) := diff(H_(n-1)(x), x) x if n > 0", {}, "cannot be a loop"),
        ("f(x) := e^(-800) x", {}, "too small"),
        ("f(x) := im(sqrt(x))", {}, "--complex"),
        ("noncommuting A, B\nf(x) := A B - B A", {}, "commute"),
        ("sum(x/k, k, 1, n)", {"form": "expression"}, "loop"),
        ("x < 2", {}, "formula"),
    ],
)
def test_refusals(text, options, words):
    with pytest.raises(ScarabError, match=words):
        source(text, **options)


def test_horner_on_a_long_polynomial():
    text = "f(x, y) := " + " + ".join(f"{k} x^{k} y^{k % 3}" for k in range(1, 400))
    expected = sum(k * 0.99**k * 2 ** (k % 3) for k in range(1, 400))
    assert function(text)(0.99, 2.0) == pytest.approx(expected)
    assert source(text).after < 4 * 400


def test_multiples_of_one_sum_share_it():
    text = "f(x, y) := [(2 - 4x)/y, (6 - 12x)/y, (10 - 20x)/y]"
    assert function(text)(3.0, 2.0) == [-5, -15, -25]
    assert source(text).after == 5


def test_a_long_line_is_not_broken_inside_an_operator():
    for padding in range(40, 100):
        assert "==" in "\n".join(broken(f"y = {'a' * padding}*(b == 1.0) + {'c' * 50}", 100))


def test_a_condition_is_tested_before_the_next_is_computed():
    assert function("f(x) := cases(log(x) if x > 0 and log(x) < 1, 0 otherwise)")(-1.0) == 0


def test_scipy_gives_no_real_part_in_silence():
    assert all(map(math.isnan, function("f(x) := [lambertw(x), ci(x), hermite(-x/2, x)]")(-1.0)))
