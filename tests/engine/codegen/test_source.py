import pytest

from scarab.app.cli import main
from scarab.engine.codegen.generation import generate
from scarab.engine.codegen.jobs import ReadSubject
from scarab.engine.codegen.options import Options
from scarab.engine.codegen.templates import fill_template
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
    assert function("f(x) := floor(2x/49)")(49.0) == 2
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
        ("f(n) := n f(n - 1)", {}, "recurrence"),
        ("sum(x/k, k, 1, n)", {"form": "expression"}, "loop"),
        ("x < 2", {}, "formula"),
    ],
)
def test_refusals(text, options, words):
    with pytest.raises(ScarabError, match=words):
        source(text, **options)


def test_a_template_keeps_indentation_and_its_own_names():
    template = "int t1;\n  <* u := sin(x); *>\n    <* y = u + u^3 *>\nz = 2/<* a b *>;\n"
    assert fill_template(template, Options("c")) == (
        "int t1;\n    const double t2 = sin(x);\n    y = t2*(1.0 + t2*t2);\nz = 2/(a*b);\n"
    )


def test_a_faulty_template_writes_nothing(tmp_path, capsys):
    (tmp_path / "a.c.in").write_text("x\n<* k := 1\n   1/0 *>\n")
    assert main(["code", "--template", str(tmp_path / "a.c.in"), "-o", str(tmp_path / "a.c")]) == 1
    assert "line 3: Division by zero" in capsys.readouterr().err
    assert not (tmp_path / "a.c").exists()


def test_horner_on_a_long_polynomial():
    text = "f(x, y) := " + " + ".join(f"{k} x^{k} y^{k % 3}" for k in range(1, 400))
    expected = sum(k * 0.99**k * 2 ** (k % 3) for k in range(1, 400))
    assert function(text)(0.99, 2.0) == pytest.approx(expected)
    assert source(text).after < 4 * 400
