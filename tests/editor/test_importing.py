import pytest

from scarab.editor.importing import row_from_text
from scarab.engine.notation.lexer import read_text
from scarab.engine.notation.nodes import Fraction, digits, name, symbol, word
from scarab.engine.notation.parser import parse
from scarab.engine.notation.plain import to_text


def meaning(typist, row):
    return parse(row, typist.editor.vocabulary).term


@pytest.mark.parametrize(
    ("row", "shown"),
    [
        ((name("p"), name("i")), "p␣i+‸"),
        ((name("a"), name("sin"), name("h")), "a␣<sin>␣h+‸"),
        ((name("x"), name("y")), "xy+‸"),
        ((name("mass"), symbol("-"), name("re")), "<mass>-<re>+‸"),
        ((digits("1"), word("if"), name("x")), "1␣<IF>␣x+‸"),
        ((digits("2"), name("e"), symbol("-"), digits("3")), "2␣e-3+‸"),
    ],
)
def test_editing_leaves_loaded_names_as_they_were(typist, row, shown):
    typist.editor.load(row)
    assert typist.press("+") == shown


def test_the_caret_goes_between_the_digits_of_a_loaded_number(typist):
    typist.editor.load((digits("125"),))
    assert typist.press("<Left>.") == "12.‸5"


def test_inserting_goes_to_the_first_hole(typist):
    typist.press("1+")
    typist.editor.insert((Fraction((digits("1"),), ()),))
    assert typist.press("") == "1+frac{1}{‸}"


@pytest.mark.parametrize(
    ("text", "shown"),
    [("(x^2-1)/mass", "frac{x^{2}-1}{<mass>}‸"), ("+1/2", "+frac{1}{2}‸"), ("1/", "1/‸")],
)
def test_text_comes_in_two_dimensions_when_it_is_whole(typist, text, shown):
    typist.editor.load(row_from_text(text, typist.editor.vocabulary))
    assert typist.press("") == shown


@pytest.mark.parametrize(
    ("text", "shown"), [("a\r\nb\n", "a;b‸"), ("f(a, # first\n b)", "f(a,b)‸"), ("2(a", "2(a)‸")]
)
def test_lines_and_unpaired_brackets(typist, text, shown):
    typist.editor.load(row_from_text(text, typist.editor.vocabulary))
    assert typist.press("") == shown


def test_text_nested_too_deeply_is_kept_flat(typist):
    text = "(" * 900 + "x" + ")" * 900
    typist.editor.load(row_from_text(text, typist.editor.vocabulary))
    assert typist.press("") == text + "‸"


STATEMENTS = [
    "(2+3i)(1+2i) + x",
    "a < b <= c",
    "a != b",
    "k := sqrt(2 - E)",
    "f(x) := x^2",
    "p_0 := 1",
    "p_n := n p_(n-1) if n > 1",
    "assume x in Reals and x != 1",
    "depends u, v on x, y",
    "rule name: f(?a, ?b) -> ?a + ?b if ?a > 0",
    "forget x",
    "reset",
    "x + 1 where x = 2, y > 0",
    "set coordinates = polar(r, theta)",
    "%3 + %",
    "expand((1+x)^5)",
    "expand_log(log(z w))",
    "N(e where x = 2)",
    "sum(i^2, i, 1, n)",
    "limit(1/x, x, 0, side=left)",
    "2 sin x cos x",
    "n! + |x| + y''(x)",
    "n!! + 1",
    "a == b",
    "y (x + 1)",
    "2e-3 + 1.5",
    "2 e - 3",
    "2e - 3",
    "A[1, 2]",
    "[[a, b], [c, d]]",
    "[n^2 for n in 1..5]",
    "cases(a if x < 0, b otherwise)",
    "x :: Integers",
]


@pytest.mark.parametrize("statement", STATEMENTS)
def test_a_typed_statement_means_what_its_text_does(typist, statement):
    typist.editor.type(statement)
    expected = meaning(typist, read_text(statement))
    row = typist.editor.state.row
    assert meaning(typist, row) is expected
    assert meaning(typist, read_text(to_text(row))) is expected


@pytest.mark.parametrize("statement", STATEMENTS)
def test_a_pasted_statement_keeps_its_meaning_through_an_edit(typist, statement):
    typist.editor.insert(row_from_text(statement, typist.editor.vocabulary))
    typist.press("+<Backspace>")
    assert meaning(typist, typist.editor.state.row) is meaning(typist, read_text(statement))
