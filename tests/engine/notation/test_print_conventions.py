"""What print leaves to the reader's sense, read as authors mean it, or refused, or noted."""

import pytest

from scarab.engine.checking.balls import ball_value
from scarab.engine.conversion import convert
from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.latex import read_latex
from scarab.engine.notation.latex_writer import term_latex
from scarab.engine.notation.parser import parse
from scarab.engine.notation.plain import to_text
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import substitute
from scarab.engine.terms.names import slot

MEANINGS = [
    (r"\cos \omega t \, e^{-t}", "cos(omega*t)*e^(-t)"),
    (r"\cos\theta\,\hat r + \cos x \, (1+x)", "cos(theta)*r_hat + cos(x)*(1+x)"),
    (r"\sin 2\,\sqrt x + \sin k(x-t)", "sin(2*sqrt(x)) + sin(k*(x-t))"),
    (r"\sin\theta \frac{d\theta}{dt}", "sin(theta)*diff(theta, t)"),
    (r"\frac{d}{dx}[u] v + \frac{d}{dx}(x^2) \sin x", "diff(u, x)*v + diff(x^2, x)*sin(x)"),
    (r"\frac{d}{dx}(x+1)(x+2)", "diff((x+1)*(x+2), x)"),
    (r"\frac{d}{dx}(x+1) \cdot x", "diff(x+1, x)*x"),
    (r"\mathrm{d}y/\mathrm{d}x", "diff(y, x)"),
    (r"\int_0^\pi \frac{dt}{2} \cos t", "integrate(1/2*cos(t), t, 0, pi)"),
    (r"\int_0^\infty r^2 dr\, e^{-r}", "integrate(r^2*e^(-r), r, 0, inf)"),
    (r"\int_0^1 x\,dx \int_0^x y\,dy", "integrate(x*integrate(y, y, 0, x), x, 0, 1)"),
    (r"\int_0^1 x\,dx \int_0^2 x\,dx", "integrate(x, x, 0, 1)*integrate(x, x, 0, 2)"),
    (r"\int \frac{dx}{x} \int x\,dx", "integrate(1/x, x)*integrate(x, x)"),
    (r"\int_{x=0}^{1} cx + d\,dx", "integrate(c*x + d, x, 0, 1)"),
    (r"\sum_{n \ge 0} x^n + \prod_{1 \le k \le m} k", "sum(x^n, n, 0, inf) + product(k, k, 1, m)"),
    (r"\sum_{p=1}^2 a_{pq} b_{p1} c_{max}", "sum(a_(p, q)*b_(p, 1)*c_max, p, 1, 2)"),
    (r"\sum_{t=1}^2 y_{th}", "sum(y_th, t, 1, 2)"),
    (r"\int \frac{dy}{y} = k\,dx", "integrate(1/y, y) = k*d*x"),
    (r"\lim_{x \downarrow 0} x", "limit(x, x, 0, side = right)"),
    (r"\lim_{x \to -0} x", "limit(x, x, 0, side = left)"),
    (r"\left[ x^2 + x \right]_1^3", "(x^2 + x where x = 3) - (x^2 + x where x = 1)"),
    (r"a t \Big|_{t=0}^{1}", "(a*t where t = 1) - (a*t where t = 0)"),
    (r"x \in [0, 1)", "0 <= x < 1"),
    (r"x \in (0, \infty)", "0 < x"),
    (r"\begin{aligned} x &= 1 & -y &= 2 \end{aligned}", "[x = 1, -y = 2]"),
    (r"\begin{aligned} a &= x \\ &\quad - y \\ &= z \end{aligned}", "a = x - y = z"),
    (r"P(X \le 2) + p\% + \mathcal{O}(x^2)", "call(P, X <= 2) + p/100 + O(x^2)"),
]


@pytest.mark.parametrize(("latex", "plain"), MEANINGS)
def test_meaning(latex, plain):
    assert read_term(latex) is read_term(plain)
    assert read_term(to_text(read_latex(latex))) is read_term(plain)


@pytest.mark.parametrize(
    ("latex", "words", "column"),
    [
        (r"y = x \quad -1 < x", "wide space", 13),
        (r"\sin x \quad y", "wide space", 14),
        (r"\int x \, d\ln x", "differential", 11),
        (r"\int_0^1 x\,dx\,dy", "sign of its own", 17),
        (r"\int\int dx\,dy\,xy", "integrand before", 18),
        (r"1 - x^2 \Big|_0^1", "square brackets", 9),
        (r"\left[ a x \right]_0^1", "which name", 1),
    ],
)
def test_refusal(latex, words, column):
    with pytest.raises(ScarabError, match=words) as caught:
        convert(latex, "text")
    assert caught.value.column == column


@pytest.mark.parametrize(
    ("latex", "words"),
    [
        (r"\sin x (1 + \cos x)", "takes in the factors"),
        (r"\frac{\Delta y}{\Delta x}", "Δ times x"),
        (r"\frac{\delta F}{\delta y}", "not a derivative"),
        (r"\gamma (x - vt)", "gamma function"),
        (r"$J_0(x)$", "besselj"),
        (r"\mathcal{K}(a + b)", "unwind"),
        (r"\sin \omega \, (t - 1)", "ends at the space"),
        (r"$2^10$", "one digit"),
        (r"$1e-3$", "e − 3"),
    ],
)
def test_a_doubtful_reading_is_noted(latex, words):
    assert any(words in note for note in convert(latex, "text")[1])


@pytest.mark.parametrize(
    ("plain", "latex"),
    [
        ("O(x - 1, x, 1)", r"O(x - 1, x \to 1)"),
        ("asinh(x) + acosh(x)", r"\operatorname{arsinh} x + \operatorname{arcosh} x"),
        ("atanh(2x)", r"\operatorname{artanh}(2x)"),
        ("x = 1 and y = 2 or x = 3", r"(x = 1 \text{ and } y = 2) \text{ or } x = 3"),
        ("root_of(x^5 - 2, x, 1)", r"\operatorname{root}_1(x^5 - 2, x)"),
        ("polylog(2, x) + airyai(x + 1)", r"\operatorname{Li}_2(x) + \operatorname{Ai}(x + 1)"),
        ("x in [0, 1]", r"x \text{ in } [0, 1]"),
        ("transpose(A*B)*transpose(C_1)", r"(AB)^{\mathsf{T}} C_1^{\mathsf{T}}"),
        ("2*erf(x)^2", r"2\operatorname{erf}(x)^2"),
        ("p*%", r"p \cdot \%"),
    ],
)
def test_latex_reads_back(plain, latex):
    assert term_latex(read_term(plain)) == latex
    assert read_term(latex) is read_term(plain)


def test_a_matrix_of_one_column_stands_upright_and_stays_a_matrix():
    term = read_term("[[1], [2]]")
    assert term_latex(term) == r"\begin{bmatrix} 1 \\ 2 \end{bmatrix}"
    assert parse(format_term(term).row, Scope().vocabulary).term is term


@pytest.mark.parametrize(
    ("undone", "at_two"),
    [
        ("diff(besselj(slot0, x), slot0, 3)", "derivative(besselj, [3, 0], 2, x)"),
        ("diff(besselj(slot0, slot0*t), slot0)", "diff(besselj(t_1, t_1*t), t_1) where t_1 = 2"),
    ],
)
def test_a_derivative_at_a_point_shows_no_slot(undone, at_two):
    assert substitute(read_term(undone), {slot(0): read_term("2")}) is read_term(at_two)


def test_a_derivative_by_position_has_a_value():
    value = ball_value(read_term("derivative(besselj, [1, 0], 0, 2)"), {}, 64)
    assert complex(value) == pytest.approx(0.8016962318836942)  # π Y₀(2)/2


def test_a_derivative_by_position_keeps_its_function_in_sympy():
    assert "Derivative(besselj(" in convert("derivative(besselj, [1, 0], 0, x)", "sympy")[0]
