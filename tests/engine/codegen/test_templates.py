import pytest

from scarab.app.cli import main
from scarab.engine.codegen.options import Options
from scarab.engine.codegen.templates import fill_template
from scarab.engine.errors import ScarabError


def after(template, **names):
    exec(fill_template(template, Options("python")), names)
    return names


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


def test_a_name_may_be_assigned_from_itself():
    names = after("<* x = x + 1 *>\n<* y = [y[2], -y[1]] *>", x=1, y=[3, 4])
    assert (names["x"], names["y"]) == (2, [4, -3])


def test_every_assignment_is_made_and_in_order():
    names = after("<* a = b + 1; b = 5\n c = a b; *>", b=1)
    assert (names["a"], names["b"], names["c"]) == (2, 5, 10)


def test_an_array_is_cleared_in_place():
    mine = [[9, 9], [9, 9]]
    after("<* J = [[x, 0], [0, 0]] *>", J=mine, x=2)
    assert mine == [[2, 0], [0, 0]]


@pytest.mark.parametrize(
    ("language", "template", "text"),
    [
        ("c", "if (c) <* y1 = y0 + gamma I *>", "if (c) y1 = y0 + gamma*I;"),
        ("c", "<* A[2, 1] *>", "A[1][0]"),
        ("fortran77", "      <* C = gamma *>", "      C = gamma"),
        ("fortran77", "   10 <* y = x *>", "   10 continue\n      y = x"),
    ],
)
def test_among_the_users_own_code(language, template, text):
    assert fill_template(template, Options(language)) == text


@pytest.mark.parametrize(
    ("template", "words"),
    [
        ("if (c) <* v = [x, 1] *>", "line 1: .* must start a line"),
        ("\n<* a = 1\n b = besselj(1, x)\n c = 2 *>", "line 3: C has no function besselj"),
        ("<* a = 1\n<* b = 2 *>", "line 1: .* never closed"),
        ("<* y[0] *>", "index 1"),
    ],
)
def test_refusals(template, words):
    with pytest.raises(ScarabError, match=words):
        fill_template(template, Options("c"))
