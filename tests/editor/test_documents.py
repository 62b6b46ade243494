import pytest

from scarab.editor.pasting import read_pasted
from scarab.engine.errors import ScarabError
from scarab.engine.notation.parser import parse
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope


def pasted(text):
    vocabulary = Scope().vocabulary
    return parse(read_pasted(text, vocabulary), vocabulary).term


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("𝐸 = 𝑚𝑐²\u200b", "E = m c^2"),
        ("(−𝑏+√(𝑏^2−4𝑎𝑐))/2𝑎", "(-b + sqrt(b^2 - 4 a c))/(2a)"),
        ("1/2 𝑚𝑣^2", "(1/2) m v^2"),
        ("𝑒^(−𝑖𝜔𝑡) 𝑥_1", "e^(-i omega t) x_1"),
        ("𝑒^−𝑥+1", "e^(-x) + 1"),
        ("𝑥^2/2!", "x^2/2!"),
        ("sin\u2061𝑥/𝑥", "sin(x)/x"),
        ("sin^2\u2061𝜃+𝑐𝑜𝑠(𝜃)", "sin(theta)^2 + cos(theta)"),
        ("cos\u2061〖𝑛𝜋𝑥/𝐿〗+1", "cos(n pi x/L) + 1"),
        ("∫_0^1▒〖𝑥^2 𝑑𝑥〗", "integrate(x^2, x, 0, 1)"),
        ("∑_(𝑛=1)^∞▒1/𝑛^2 ", "sum(1/n^2, n, 1, inf)"),
        ("lim┬(𝑛→∞)\u2061〖(1+1/𝑛)^𝑛 〗", "limit((1 + 1/n)^n, n, inf)"),
        ("√(3&𝑥+1)", "root(x + 1, 3)"),
        ("𝑑𝑦/𝑑𝑥", "diff(y, x)"),
        ("(■8(𝑎&𝑏@𝑐&𝑑))", "[[a, b], [c, d]]"),
        ("|𝑥|/2", "abs(x)/2"),
        ("𝑎𝑏/(𝑐+1)", "a b/(c + 1)"),
        ("𝑥 ≤ 2.5·𝑦", "x <= 2.5 y"),
        (r"a x 2 + c = 0 {\displaystyle ax^{2}+c=0}.", "a x^2 + c = 0"),
        ("\n  E\n  =\n  m\n  c\n  2\n  {\\displaystyle E=mc^{2}}\n", "E = m c^2"),
        (r"a + {\displaystyle a^{2}}", "a + a^2"),
        (r"x {\displaystyle {\frac {1}{2}}}", "x (1/2)"),
        (r":<math>\sqrt{x}</math>.", "sqrt(x)"),
        ("<math><mi>x</mi></math>", "x"),
    ],
)
def test_formulas_from_word_pdfs_and_wikipedia(text, meaning):
    assert pasted(text) is read_term(meaning)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"x {\displaystyle x} and y {\displaystyle y}", "several formulas"),
        ("(" * 5000 + "𝑥", "deep"),
        ("√" * 5000 + "𝑥", "deep"),
        ("sin\u2061" * 5000 + "𝑥", "deep"),
    ],
    ids=["prose", "brackets", "roots", "functions"],
)
def test_what_cannot_be_read_says_why(text, cause):
    with pytest.raises(ScarabError, match=cause):
        pasted(text)
