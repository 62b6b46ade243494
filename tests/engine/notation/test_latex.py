import shutil
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.latex import is_latex, read_latex, tables
from scarab.engine.notation.latex_writer import term_latex, to_latex
from scarab.engine.notation.nodes import Kind, Token, name
from scarab.engine.notation.plain import to_text
from scarab.engine.reading import read_statement, read_term, split_statements
from scarab.engine.scope import Scope
from scarab.engine.terms import Name, Packed, heads

MEANINGS = [
    (r"\frac{a-b}{c-d} + \frac12 + {x \over y}", "(a-b)/(c-d) + 1/2 + x/y"),
    (r"$bde + 2xy$", "b*d*e + 2*x*y"),
    (r"$a {g}_{k} + b$.", "a*g_k + b"),
    (r"\(x^23\)", "x^2*3"),
    (r"\[ \mathrm{e}^{\mathrm{i}\pi} \, . \]", "e^(i*pi)"),
    (r"\sqrt[3]{8} + \root n \of x + {n \choose k}", "root(8, 3) + root(x, n) + binomial(n, k)"),
    (r"\sin^2 x + \log_2 8 + \log_{1/2} x", "sin(x)^2 + log(8, 2) + log(x, 1/2)"),
    (r"\operatorname{arccot} 1 + {\rm sin}\, x + \sin{x+1}", "acot(1) + sin(x) + sin(x+1)"),
    (r"\int_0^1 x^2 \,\mathrm{d}x", "integrate(x^2, x, 0, 1)"),
    (r"\frac{\mathrm{dy}}{\mathrm{dx}}", "diff(y, x)"),
    (r"\lim\limits_{x \to 0^+} \dfrac{1}{x}", "limit(1/x, x, 0, side = right)"),
    (r"a[b+c] + 2\{x+1\} + x[n]", "a*(b+c) + 2*(x+1) + x[n]"),
    (r"\max\{a, b\} + 7 \bmod 3 + 6 \div 2", "max(a, b) + mod(7, 3) + 6/2"),
    (r"\sin 30^\circ + 50\%", "sin(30*(pi/180)) + 50/100"),
    (r"A^\top + \mathbf{v}^T", "transpose(A) + transpose(v_bold)"),
    (r"f^{\prime}(x) + f^{(3)}(x) + x_1'", "f'(x) + f'''(x) + x_1'"),
    (r"u^{(1,0)}(x, t) + \pi", "derivative(u, [1, 0], x, t) + pi"),
    (r"1\,000\,000 + 1.5 \times 10^{-3}", "1000000 + 1.5e-3"),
    (r"\bigl| |x| - 1 \bigr| \lvert y \rvert", "abs(abs(x) - 1)*abs(y)"),
    (r"\begin{pmatrix} a & b \\[2pt] c & d \\ \end{pmatrix}", "[[a, b], [c, d]]"),
    (r"\left[\begin{array}{c|c} 1 & 2 \\ \hline 3 & 4\end{array}\right]", "[[1, 2], [3, 4]]"),
    (
        r"\begin{cases} x, & \text{if } x>0, \\ 0 & \text{otherwise.} \end{cases}",
        "cases(x if x > 0, 0 otherwise)",
    ),
    (r"\begin{align*} a &= (b) \label{e:1} \\ &= (c) \tag{2} \end{align*}", "a = b = c"),
    (r"\begin{cases} x + y &= 1 \\ -x + y &= 2 \end{cases}", "[x + y = 1, -x + y = 2]"),
    ("\\alpha % a remark\n + \\beta", "alpha + beta"),
]
WITHOUT_MEANING = [
    (r"x + \partial_\mu \phi", 5),
    (r"x \approx 1", 3),
    (r"1 + z^*\pi", 6),
    (r"x = 1 \quad y = 2", 13),
    (r"x\, {}^{14}C", 7),
    (r"\dim V", 1),
    (r"0.1\overline{6}", 4),
    (r"\frac{1}{\langle a | b \rangle}", 10),
    (r"\underbrace{a+b}_{n} \stackrel{!}{=} \not p", 1),
    (r"\sum_{\substack{i<j \\ j<n}} T^a{}_b \Big|_0^1", 1),
    (r"1 + f^{(n)}(\pi)", 5),
]


@pytest.mark.parametrize(("latex", "plain"), MEANINGS)
def test_meaning(latex, plain):
    assert read_term(latex) is read_term(plain)
    assert read_term(to_text(read_latex(latex), Scope().vocabulary)) is read_term(plain)


@pytest.mark.parametrize(("latex", "column"), WITHOUT_MEANING)
def test_computing_points_at_what_is_not_understood(latex, column):
    assert read_latex(latex)
    with pytest.raises(ScarabError) as caught:
        read_term(latex)
    assert caught.value.column == column


@pytest.mark.parametrize(
    ("latex", "words", "column"),
    [
        (r"\frac{x}{y", "never closed", 9),
        (r"1 + \wibble{x}", "wibble", 5),
        (r"\alpha}", "closes nothing", 7),
        (r"\left( x", r"\\right is missing", 1),
        (r"$x + 1", r"\$ is missing", 1),
        (r"x^a^\beta", "second superscript", 4),
        (r"\frac{1}", "argument", 9),
        (r"\begin{matrix} 1 \end{cases}", "does not match", 18),
        (r"\begin{tikzcd} 1 \end{tikzcd}", "tikzcd", 1),
        ("{" * 5000, "nested", 4001),
    ],
    ids=lambda value: str(value)[:20],
)
def test_malformed(latex, words, column):
    with pytest.raises(ScarabError, match=words) as caught:
        read_latex(latex)
    assert caught.value.column == column


@pytest.mark.parametrize(
    ("latex", "words"),
    [(r"sin(\theta)", r"\sin"), (r"$A^T$", "transpose"), (r"2\frac12", "mixed number")],
)
def test_doubtful_readings_get_a_note(latex, words):
    assert words in " ".join(read_statement(latex, Scope()).parsed.notes)


def test_plain_text_is_not_latex():
    assert not is_latex("mass*x^2 + %")


def test_an_environment_may_span_lines_of_a_script():
    script = "\\begin{matrix} 1 \\\\\n2 \\end{matrix}\n\\left\\{ x \\right.\n$$\nx\n$$\n2"
    assert [line for line, _ in split_statements(script)] == [1, 3, 4, 7]


@pytest.mark.parametrize(
    ("plain", "latex"),
    [
        ("x^2 - 2y <= sqrt(pi)/2", r"x^2 - 2y \le \frac{\sqrt{\pi}}{2}"),
        ("(1/2)^x + abs(x) + asin(x)", r"\left(\frac{1}{2}\right)^x + |x| + \arcsin x"),
        ("integrate(alpha_1, x, 0, 1)", r"\int_0^1 \alpha_1\,\mathrm{d}x"),
        ("[[x_dot, v_hat]]", r"\begin{bmatrix} \dot{x} & \hat{v} \end{bmatrix}"),
        ("besselj(2, x) + unwind(z)", r"J_2(x) + \mathcal{K}(z)"),
        ("besselj(2, J)", r"\operatorname{besselj}(2, J)"),
        ("max_speed", r"\mathrm{max}_{\mathrm{speed}}"),
    ],
)
def test_writing(plain, latex):
    assert term_latex(read_term(plain)) == latex


def test_a_packed_sum_is_written_as_its_opened_form_is():
    text = "-3/2*x^12*alpha + 7*mass*x1 - x_1^2 + 1 + O(x^20)"
    packed = Packed(heads.ADD, 5, text, [Name("x")])
    opened = to_latex(format_term(packed.opened()).row)
    assert term_latex(packed).replace(" ", "") == opened.replace(" ", "")


AWKWARD = "a_b 5% #1 & <c> \\input{x} ~^$"
PIECES = [
    r"x",
    r"1",
    r".",
    r",",
    r"+",
    r"-",
    r"=",
    r"(",
    r")",
    r"[",
    r"]",
    r"|",
    r"\|",
    r"\{",
    r"\}",
    r"\langle",
    r"\rangle",
    r"'",
    r"!",
    r"\,",
    r"\sin",
    r"\sum",
    r"\alpha",
    r"{}",
    r"^2",
    r"_i",
    r"\text{if}",
    r"\frac12",
    r"{x^a}",
    r"{a+b}",
    r"\left(x\right]",
    r"\left|x\right|",
    r"\hat{x}",
    r"\prime",
    r"\mathrm{ab}",
    r"\%",
]


def test_text_stays_text():
    token = Token(Kind.TEXT, AWKWARD)
    assert read_latex(to_latex((token,))) == (token,)
    assert read_latex(to_latex((name(AWKWARD),))) == (token,)


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES), max_size=8).map(" ".join))
def test_what_is_written_reads_back(latex):
    try:
        row = read_latex(latex)
    except ScarabError as error:
        assert "second" in error.message
    else:
        assert read_latex(to_latex(row)) == row, to_latex(row)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_all_that_is_read_compiles_with_amsmath_alone(tmp_path):
    sources = [latex for latex, _ in MEANINGS + WITHOUT_MEANING]
    sources += [f"a \\{command} b" for command in {**tables.SIGN_COMMANDS, **tables.LETTERS}]
    sources += [f"\\{command}{{x}}" for command in {**tables.ACCENTS, **tables.FONT_COMMANDS}]
    rows = [*map(read_latex, sources), (Token(Kind.TEXT, AWKWARD + " α ≤ é"),), (name(AWKWARD),)]
    rows.append(format_term(read_term(str([list(range(12))] * 2))).row)
    body = "\n".join(f"\\[{to_latex(row)}\\]" for row in rows)
    preamble = r"\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}"
    (tmp_path / "all.tex").write_text(f"{preamble}\n{body}\n\\end{{document}}", "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "all.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-600:]
