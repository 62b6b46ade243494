import pytest

from scarab.engine import Session
from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Verdict

FIELD = "depends u on x, t"
CHAIN = "depends u on x, t; depends x on t"


@pytest.mark.parametrize(
    ("script", "text"),
    [
        (f"{FIELD}; limit(u, x, 0)", "u(0, t)"),
        (f"{FIELD}; w := u; sum(w, x, 1, 2)", "u(1, t) + u(2, t)"),
        (f"{FIELD}; integrate(diff(u, x, t), x)", "diff(u, t)"),
        (f"{FIELD}; integrate(diff(u, x), x, 0, 1)", "u(1, t) - u(0, t)"),
        (f"{FIELD}; integrate(u, y)", "u*y"),
        (f"{FIELD}; u where x = 2", "u(2, t)"),
        (f"{FIELD}; diff(u, x) where u = x^2, x = 3", "6"),
        (f"{FIELD}; f(x) := u; f(2)", "u(2, t)"),
        (f"{FIELD}; [u for x in 1..2]", "[u(1, t), u(2, t)]"),
        (f"{FIELD}; diff(diff(u, t), x)", "diff(u, x, t)"),
        (f"{FIELD}; ∂²u/∂x∂t", "diff(u, x, t)"),
        (f"{CHAIN}; diff(u, t)", "diff(x, t)*diff(u, x) + partial(u, t)"),
        (f"{CHAIN}; ∂(x t)/∂t", "x"),
        (f"{CHAIN}; diff(u^2, x)", "2*u*diff(u, x)"),
        ("partial(f(x(t), t), t)", "derivative(f, [0, 1], x(t), t)"),
        ("partial(t q(t), t, fixed=[q])", "q(t)"),
        ("depends y on x; diff(y' + y, x)", "y'' + y'"),
        ("depends y on x; dy/dx", "diff(y, x)"),
        ("depends y on x; y' + y where x = 1, y = 2", "y'(1) + 2"),
        ("depends q on t; L := q_dot^2; diff(∂L/∂q_dot, t)", "2*q_ddot"),
        ("dsolve(diff(y, x) = y)", "y(x) = C_1*e^x"),
        ("solve(y''(t) + k y(t) = 0, y''(t))", "y''(t) = -k*y(t)"),
        ("euler_lagrange(y'^2/2 - y^2/2, y(x))", "y''(x) + y(x) = 0"),
        ("euler_lagrange(y''(x)^2/2 - q y(x), y(x))", "-y''''(x) + q = 0"),
        (
            f"{FIELD}; euler_lagrange(diff(u, t)^2/2 - diff(u, x)^2/2, u)",
            "diff(u, t, 2) - diff(u, x, 2) = 0",
        ),
        ("change_variables((1 - x^2) y''(x) - x y'(x), x = cos(t))", "y''(t)"),
        ("change_variables(x y''(x) + 2y'(x), y(x) = u(x)/x)", "u''(x)"),
        (
            f"{FIELD}; change_variables(diff(u, t, 2) = diff(u, x, 2), [a = x - t, b = x + t])",
            "-4*derivative(u, [1, 1], a, b) = 0",
        ),
    ],
)
def test_values(run, script, text):
    outcome = run(script)
    assert term_text(outcome.term) == text
    assert outcome.judgement.verdict in (Verdict.PROVED, Verdict.CHECKED)


def test_a_derivative_that_vanishes_for_want_of_depends_says_so(run):
    assert "depends y on x" in run("diff(y, x)").notes[0]
    assert not run("jacobian([x, y], [x, y])").notes


def test_the_checker_takes_no_dependent_name_for_a_constant(run):
    assert run("depends y on x; check(y' = 0)").judgement.verdict is Verdict.REFUTED
    assert run("depends y on x; check(y' = diff(y, x))").judgement.verdict is Verdict.CHECKED


def test_the_laplacian_changes_to_its_polar_form(agree):
    flat = "diff(u(x, y), x, 2) + diff(u(x, y), y, 2)"
    changed = f"change_variables({flat}, [x = r cos(a), y = r sin(a)])"
    assert agree("", changed, "laplacian(u(r, a), polar(r, a))")


def test_exports_tell_the_derivatives_apart():
    with Session() as session:
        result = session.run("depends u on x, t\ndepends x on t\ndiff(u, t)")
        assert r"\frac{\partial u}{\partial t}" in result.latex
        assert r"\frac{\mathrm{d}x}{\mathrm{d}t}" in result.latex.replace(" ", "")
        assert session.run("depends y on s\ny").sympy == "Function('y')(s)"


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("depends x on y; depends y on x", "depend on itself"),
        ("euler_lagrange(y'(x) + y(0), y(x))", r"but not y\(0\)"),
        ("euler_lagrange(y'^2, y)", "with its variables"),
        ("change_variables(y'(x), x = a t)", "Name a new variable"),
        ("change_variables(y'(x), t = x^2)", "do not fix x"),
        ("change_variables([y'(x) = 1, y(0) = 1], x = 2t)", r"not y\(0\)"),
        ("partial(x, x + 1)", "by a name"),
    ],
)
def test_errors(run, script, words):
    with pytest.raises(ScarabError, match=words):
        run(script)
