"""Formulas as physics books print them."""

import pickle

import pytest

from scarab.engine.checking.ball_functions import NoValueError
from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import format_term, term_text
from scarab.engine.notation.parser import parse
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope

FLOW = "u := [x y, z, y^2 t]; w := [z, x, 1]"
STEP = "f(x) := x^2 if x >= 0; f(x) := -1 if x < 0"
SWIRL = "set coordinates = polar; depends v_vec on r"
SPHERE = "set coordinates = spherical"
PENDULUM = "depends theta on t; x := l sin(theta); y := -l cos(theta); T := m (ẋ^2 + ẏ^2)/2"


@pytest.mark.parametrize(
    ("setting", "written", "meant"),
    [
        (FLOW, "u·∇u", "[x y^2 + x z, y^2 t, 2y z t]"),
        (FLOW, "u·(2∇u)", "2[x y^2 + x z, y^2 t, 2y z t]"),
        (FLOW, "(∂/∂t + u·∇)u", "[x y^2 + x z, y^2 t, y^2 + 2y z t]"),
        (FLOW, "(w×∇)(x y)", "[-x, y, x z - x y]"),
        (FLOW, "[1, 0, 0]·w×[0, 0, 1]", "x"),
        (FLOW, "w×m [0, 0, 1]", "[m x, -m z, 0]"),
        (FLOW, "w·2w", "2(z^2 + x^2 + 1)"),
        ("", "(∇² - 1/c^2 ∂²/∂t²) sin(x - t)", "(1/c^2 - 1) sin(x - t)"),
        ("", "(d/dx - x)(d/dx + x) x^2", "2 + x^2 - x^4"),
        ("", "(x d/dx)^2 x^3", "9x^3"),
        ("", "(1/r ∂/∂r r ∂/∂r) r^3", "9r"),
        ("", "∇^4 (x^2 y^2)", "8"),
        ("v := [3, -4]", "v/|v| + [‖2v‖, 0] + abs(v)", "[68/5, 16/5]"),
        ("r := [x, y, z]", "∇(1/|r|)", "-r/(x^2 + y^2 + z^2)^(3/2)"),
        (SPHERE, "∇·(r^2 r̂)", "4r"),
        (SPHERE, "∇×(r r̂×θ̂)", "[cot(theta), -2, 0]"),
        (SWIRL, "(v_vec·∇v_vec)·[1, 0]", "v_r v_r' - v_theta^2/r"),
        ("u := [a, b]; depends u on x, y", "∇·u", "diff(a, x) + diff(b, y)"),
        (PENDULUM, "T", "m l^2 diff(theta, t)^2/2"),
        (PENDULUM, "d/dt(∂T/∂theta_dot)", "m l^2 d²θ/dt²"),
        (PENDULUM, "hold(dT/dt)", "m l^2 diff(theta, t) diff(theta, t, 2)"),
        (PENDULUM, "ẋ where x_dot = 3", "3"),
        (PENDULUM, "∂T/∂ẋ", "m ẋ"),
        (STEP, "limit(f(x), x, 0, side=left) + f'(2)", "-1 + 4"),
        (STEP, "integrate(f(x), x, -1, 3)", "8"),
        ("x(t) := t^3", "ẍ(2)", "12"),
        ("f(x) := x^3", "df/dx + integrate(f, x, 0, 2) + limit(f', x, 1)", "3x^2 + 4 + 3"),
        ("p(x, y) := x^2 - y^2", "∇p + ∇p(1, 2)", "[2x + 2, -2y - 4, 0]"),
        ("F(x, y, z) := [y, -x, z]", "∇×F", "[0, 0, -2]"),
        ("q := [r, s]", "sum(diff(r^2 s, q[k]), k, 1, 2)", "2r s + r^2"),
        ("S := [[a, b], [b, c]]; depends S on x", "∇·S", "[a', b']"),
        ("A := [[1, 2], [3, 4]]", "A^T", "[[1, 3], [2, 4]]"),
        ("depends w, x_1, x_2 on t", "sum(w diff(x_j, t), j, 1, 2)", "w*(x_1' + x_2')"),
        ("y := sin(k x)", "y'' + d^2y/dx^2", "-2k^2 y"),
        ("depends u on x, t", "u_t - u_xx where u = x^3 t", "x^3 - 6x t"),
        ("H(psi) := -diff(psi, x, 2) + x^2 psi", "H(exp(-x^2/2))", "exp(-x^2/2)"),
        ("B(f, g) := ∂f/∂q ∂g/∂p - ∂f/∂p ∂g/∂q", "B(q^2, B(q, p^3))", "12q p"),
        ("D(u, s) := diff(u, s)", "D(t^2, t) + D(s^2, 3)", "2t + 6"),
        ("F(x, a) := diff(a x^2, x)", "F(t, t)", "2t^2"),
        ("", "[diff(f, v) for f in [a^2 b] for v in [a, b]]", "[2a b, a^2]"),
    ],
)
def test_it_means_what_the_book_means(agree, setting, written, meant):
    assert agree(setting, written, meant)


@pytest.mark.parametrize(
    ("script", "text"),
    [
        (r"u := [1, 2]; v := [3, 4]; u \cdot v", "11"),
        (r"\left[-\frac{d^2}{dx^2} + 2\right] x^2", "-2 + 2*x^2"),
        (f"{PENDULUM}; euler_lagrange(T - y, theta)", "l^2*m*theta_ddot + l*sin(theta) = 0"),
        ("E_n := n^2; E_k + E_max", "k^2 + E_max"),
        (
            "a_0(x) := 1; a_(n+1)(x) := 2x a_n(x); rsolve(a_n(y))",
            "a_n(y) = (2*y)^n",
        ),
        (r"\left. \frac{d}{dx} x^3 \right|_{x=2} + 1", "13"),
        ("depends u on x, y; euler_lagrange(|∇u|^2/2, u)", "diff(u, x, 2) + diff(u, y, 2) = 0"),
        ("diff(sum(a_j^2, j, 1, n), a_1)", "diff(sum(a_j^2, j, 1, n), a_1)"),
        ("v := 2t; solve(2v_dot = F, v_dot)", "v_dot = F/2"),
        ("euler_lagrange(x'(t)^2/2 - V(x(t)), x(t))", "x''(t) + V'(x(t)) = 0"),
        ("k := omega/c; k' + k_dot", "k' + k_dot"),
        ("depends u, u_x on x, t; u_x + u_0", "u_x + u_0"),
        ("operator a w b: linear; diff(f(t) w g(t), t)", "w(f'(t), g(t)) + w(f(t), g'(t))"),
    ],
)
def test_values(run, script, text):
    assert term_text(run(script).term) == text


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("∇(x y) + g", "g is a scalar"),
        ("[a, b]^2", "v·v"),
        ("u := [a, b, c]; ∇·u", "depends a, b, c on x, y, z"),
        (f"{SPHERE}; ∇(r z)", "takes z as constant"),
        ("∇(x/r)", "The coordinates are x, y, z"),
        ("mean(u) := integrate(u, x, 0, 1); mean(x^2)", "is not the x"),
    ],
)
def test_another_meaning_is_pointed_out(run, script, words):
    assert words in " ".join(run(script).notes)


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("f(x) := x if x < 1; f(x) := f(x - 1) if x >= 1; limit(f(x), x, 1)", "which case"),
        ("(∇² + 1)", "something to act on"),
        ("(d/dx + 1)^(1/2) x", "whole number"),
        ("T_0(x) := 1; T_(n+1)(x) := x T_n(x); T_(-1)(x)", "starting value"),
    ],
)
def test_errors(run, script, words):
    with pytest.raises(ScarabError, match=words):
        run(script)


@pytest.mark.parametrize("text", ["abs([a, b])", "norm(v)", "([1, a]·[1, b])×c", "([1, a]×b)*c"])
def test_what_is_shown_reads_back(text):
    term = read_term(text)
    assert parse(format_term(term).row, Scope().vocabulary).term is term


def test_an_error_of_any_kind_can_leave_the_worker():
    error = pickle.loads(pickle.dumps(NoValueError(read_term("h(x)"))))
    assert (type(error), str(error)) == (NoValueError, "h has no numerical value.")
