from xml.etree import ElementTree

import pytest

from scarab.engine.conversion import convert
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.mathml_writer import to_mathml
from scarab.engine.notation.nodes import Kind, Token, name
from scarab.engine.notation.parser import parse
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope


@pytest.mark.parametrize(
    ("plain", "unicode"),
    [
        ("x^2 - 2y <= sqrt(pi)/2", "x² − 2y ≤ √π/2"),
        ("(a + b)/(2c) x^(n + 1)", "((a + b)/(2c))xⁿ⁺¹"),
        ("x y/(1/z) + e^(-x/2)", "(x y)/(1/z) + e^(−x/2)"),
        ("sqrt(x) y + root(x + 1, 3) + alpha_1", "√(x)y + ∛(x + 1) + α₁"),
        ("[[1, 2], [3, 4]]", "[[1, 2], [3, 4]]"),
    ],
)
def test_unicode_reads_back(plain, unicode):
    assert convert(plain, "unicode")[0] == unicode
    assert read_term(unicode) is read_term(plain)


@pytest.mark.parametrize(
    ("formula", "inside"),
    [
        ("x^2/3", "<mfrac><msup><mi>x</mi><mn>2</mn></msup><mn>3</mn></mfrac>"),
        ("root(alpha, 3)", "<mroot><mi>α</mi><mn>3</mn></mroot>"),
        (r"\sum_a^b", "<munderover><mo>∑</mo><mi>a</mi><mi>b</mi></munderover>"),
        (r"\int_a^b", "<msubsup><mo>∫</mo><mi>a</mi><mi>b</mi></msubsup>"),
        (r"\sin y''", "<mi>sin</mi><mo>&#x2061;</mo><msup><mi>y</mi><mo>′′</mo></msup>"),
        (r"\mathbb{R}", "<mi>ℝ</mi>"),
        ("[[1, 2]]", "<mtable><mtr><mtd><mn>1</mn></mtd><mtd><mn>2</mn></mtd></mtr></mtable>"),
    ],
)
def test_mathml(formula, inside):
    mathml = convert(formula, "mathml")[0]
    assert inside in mathml
    assert ElementTree.fromstring(mathml).tag == "{http://www.w3.org/1998/Math/MathML}math"


def test_text_stays_text_in_mathml():
    text = "</mi>&_%#\\"
    root = ElementTree.fromstring(to_mathml((name(text), Token(Kind.TEXT, text))))
    assert "".join(root.itertext()) == text * 2


@pytest.mark.parametrize(
    "text",
    [
        "besselj(n + 1, x)^2 y + unwind(z) + polylog(2, x) + beta(a, b)",
        "root_of(x^5 - x - 1, x, 2) + derivative(u_1, [1, 2], x, 2t)",
        "[x^2 + 2x y + y^2 + 1, x^3 - 3x y + y^3 + 1]",
        "forget x > 0, sin, n in Integers",
    ],
)
def test_book_notation_reads_back(text):
    term = read_term(text)
    assert parse(format_term(term).row, Scope().vocabulary).term is term


@pytest.mark.parametrize("target", ["latex", "mathml", "unicode"])
@pytest.mark.parametrize("opening", ["x^{", r"\sqrt{", r"\overset{a}{", r"\frac{1}{"])
def test_deep_nesting_is_written_once_a_level(target, opening):
    written, _ = convert("$" + opening * 200 + "Q" + "}" * 200 + "$", target)
    assert written.count("Q") == 1


def test_a_derivative_by_position_at_plain_names_is_shown_as_leibniz_would():
    shown = format_term(read_term("derivative(u_1, [1, 2], x, t)")).row
    assert parse(shown, Scope().vocabulary).term is read_term("diff(u_1(x, t), x, t, 2)")
