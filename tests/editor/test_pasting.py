import pytest

from scarab.editor.pasting import read_pasted
from scarab.engine.errors import ScarabError
from scarab.engine.notation.parser import parse
from scarab.engine.notation.stored import row_from_json, row_to_json
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope

VOCABULARY = Scope().vocabulary


def meaning(text):
    row = read_pasted(text, VOCABULARY)
    assert row_from_json(row_to_json(row)) == row
    return parse(row, VOCABULARY).term


def mathml(body):
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML">{body}</math>'


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\frac{a}{b} + \sqrt{x}", "a/b + sqrt(x)"),
        ("$xy$", "x y"),
        ("x^{10}", "x^10"),
        ("x² − 2·π", "x^2 - 2*pi"),
        ("\tx + 1\n", "x + 1"),
        ("1\t2\r\n3\tx^2\r\n", "[[1, 2], [3, x^2]]"),
        ("1\n-2\n", "[1, -2]"),
        ("1,5\t2,250\n", "[[1.5, 2.250]]"),
        ("1,250\t2.5\n", "[[1250, 2.5]]"),
        ("50%\t1\n", "[[50/100, 1]]"),
    ],
)
def test_text_latex_and_tables(text, expected):
    assert meaning(text) is read_term(expected)


def test_all_that_latex_brings_is_stored():
    latex = r"a[b]\!\sin\boxed{x}\tfrac12\begin{array}{c|c}1&2\\\hline3&4\end{array}"
    row = read_pasted(latex, VOCABULARY)
    assert row_from_json(row_to_json(row)) == row


def test_a_comma_that_could_mean_either_is_left_to_the_user():
    with pytest.raises(ScarabError):
        meaning("1,250\t2\n")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            "<mfrac><mn>1</mn><mrow><mi>x</mi><mo>&minus;</mo><mi>&pi;</mi></mrow></mfrac>",
            "1/(x-pi)",
        ),
        ("<mo>(</mo><mi>a</mi><mo>+</mo><mi>b</mi><msup><mo>)</mo><mn>2</mn></msup>", "(a + b)^2"),
        ("<msup><mrow><mi>a</mi><mo>+</mo><mi>b</mi></mrow><mn>2</mn></msup>", "(a + b)^2"),
        ("<mi>sin</mi><mo>&ApplyFunction;</mo><mfenced><mi>𝑥</mi></mfenced>", "sin(x)"),
        ("<mn>2</mn><mo>&InvisibleTimes;</mo><mn>3</mn>", "2*3"),
        ("<mi>a</mi><mo>&#x2062;</mo><mfenced><mi>b</mi></mfenced>", "a*b"),
        (
            "<mroot><mi>x</mi><mn>3</mn></mroot><mo>≤</mo><msqrt><mn>2</mn></msqrt>",
            "root(x,3) <= sqrt(2)",
        ),
        (
            "<mo>|</mo><mo>|</mo><mi>x</mi><mo>|</mo><mo>-</mo><mn>1</mn><mo>|</mo>",
            "abs(abs(x) - 1)",
        ),
        (
            "<msubsup><mo>∫</mo><mn>0</mn><mi>∞</mi></msubsup><mi>t</mi><mo>&dd;</mo><mi>t</mi>",
            "integrate(t, t, 0, inf)",
        ),
        (
            "<munder><mi>lim</mi><mrow><mi>x</mi><mo>→</mo><mn>0</mn></mrow></munder><mi>x</mi>",
            "limit(x, x, 0)",
        ),
        ("<msup><mi>y</mi><mo>″</mo></msup><mo>(</mo><mi>x</mi><mo>)</mo>", "y''(x)"),
        ("<mover><mi>z</mi><mo>‾</mo></mover><mo>+</mo><mi>𝐯</mi>", "conj(z) + v_bold"),
        ("<mi>𝜙</mi><mo>+</mo><mi>φ</mi>", "phi + varphi"),
        ("<mn>2</mn><mo>[</mo><mi>a</mi><mo>+</mo><mi>b</mi><mo>]</mo>", "2(a + b)"),
        (
            "<mo>(</mo><mtable><mtr><mtd><mn>1</mn></mtd><mtd><mn>2</mn></mtd></mtr></mtable><mo>)</mo>",
            "[[1, 2]]",
        ),
        (
            "<mo>{</mo><mtable><mtr><mtd><mn>1</mn></mtd><mtd><mi>x</mi><mo>&lt;</mo><mn>0</mn></mtd>"
            "</mtr><mtr><mtd><mn>2</mn></mtd><mtd><mtext>otherwise</mtext></mtd></mtr></mtable>",
            "cases(1 if x < 0, 2 otherwise)",
        ),
        ("<semantics><mi>x</mi><annotation>y</annotation></semantics>", "x"),
    ],
)
def test_mathml(body, expected):
    assert meaning(mathml(body)) is read_term(expected)


def test_mathml_with_prefixes_and_a_prologue():
    text = '<?xml version="1.0"?>\n<mml:math><mml:mi>x</mml:mi></mml:math>'
    assert meaning(text) is read_term("x")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (mathml("<mi>x</mo>"), "not well formed"),
        (mathml("<apply><plus/></apply>"), "<apply>"),
        (mathml("<mfrac><mi>x</mi></mfrac>"), "2 parts"),
        (mathml("<msqrt>" * 60 + "<mi>x</mi>" + "</msqrt>" * 60), "50 levels"),
        (mathml("<mrow>" * 5000 + "</mrow>" * 5000), "too deeply"),
        ('<!DOCTYPE math [<!ENTITY a "x">]>' + mathml("<mi>&a;</mi>"), "entities"),
        (r"\nosuchthing{x}", "nosuchthing"),
    ],
    ids=range(7),
)
def test_what_cannot_be_read_says_why(text, cause):
    with pytest.raises(ScarabError, match=cause):
        read_pasted(text, VOCABULARY)


@pytest.mark.parametrize(
    "text",
    ["", "{}", "[3]", '[["name"]]', '[{"type":"grid","cells":[]}]', '[{"type":"fraction"}]'],
)
def test_damaged_notation_is_refused(text):
    with pytest.raises(ScarabError):
        row_from_json(text)
