"""Words that become signs, completion, matrices, and selection by subterms."""

import pytest

from scarab.editor.completion import completions
from scarab.editor.editor import Editor
from scarab.editor.speech import spoken, spoken_place
from scarab.editor.subterms import toggled
from scarab.editor.templates import STATEMENTS, named_templates
from scarab.engine.commands.registry import commands
from scarab.engine.notation.parser import parse
from scarab.engine.notation.places import Span
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope


@pytest.fixture
def typist(new_typist):
    typist = new_typist()
    typist.editor = Editor(Scope().vocabulary)
    return typist


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("int", "∫‸"),
        ("2sum", "2∑‸"),
        ("sint<Home><Del>", "‸∫"),
        ("ibt<Left><Backspace>n", "∫‸"),
        ("sqt(x)<Home><Right><Right>r", "√{‸x}"),
        ("e^(int)", "e^{(int)‸}"),
        ("integrate", "<integrate>‸"),
        ("sum(", "<sum>(‸⟯"),
        ("interest:=", "<interest>:=‸"),
        ("x::GF(5)", "x::<GF>(5)‸"),
        (r"\zzz+", "zzz+‸"),
        (r"\al<Backspace><Backspace><Backspace>x", "x‸"),
        ("1+exp<Ctrl+Space>and<Tab>", "1+<expand>(‸)"),
        (r"\matrix 1,2,3;4<Ctrl+Shift+Del>", "[grid{2}{3}{‸}{}]"),
        (r"\matrix 1,2;3,4<Ctrl+Shift+Backspace>", "[grid{1}{2‸}]"),
        (r"\matrix 1<Ctrl+Alt+,>0", "[grid{0‸}{1}{}{}{}{}]"),
        (r"a\matrix <Ctrl+Shift+Del><Ctrl+Shift+Del>", "a‸"),
        ("a+2bx^2<Ctrl+Up><Ctrl+Up>", "a+2b«x^{2}»"),
        ("a+2bx^2<Ctrl+Up><Ctrl+Up><Ctrl+Up>", "a+«2bx^{2}»"),
        ("a+2bx^2<Ctrl+Up><Ctrl+Up><Ctrl+Down><Ctrl+Down>", "a+2bx^{2‸}"),
        ("ab+c<Ctrl+A><Ctrl+Down>", "«ab»+c"),
        ("a-b+c" + "<Shift+Left>" * 4 + "(", "a+(‸-b+c)"),
    ],
)
def test_what_keys_show(typist, keys, shown):
    assert typist.press(keys) == shown


@pytest.mark.parametrize(
    ("keys", "meaning"),
    [
        ("intx^2 dx", "integrate(x^2, x)"),
        ("inte^x dx", "integrate(e^x, x)"),
        ("lim_x->0 sinx/x", "limit(sin(x)/x, x, 0)"),
        ("product(k,k,1,n)", "product(k, k, 1, n)"),
        (r"\alpha_1 +\beta x", "alpha_1 + beta x"),
        (r"y+\frac{a+b}{c}+1", "y + (a + b)/c + 1"),
        (r"\sum_{k=1}^{n}k", "sum(k, k, 1, n)"),
        (r"\sin x \cos x", "sin(x) cos(x)"),
        (r"2\left(x+1\right)", "2(x + 1)"),
        ("x^{n+1}+2", "x^(n + 1) + 2"),
        (r"\matrix 1,2;3,4<Ctrl+Return>5,6", "[[1, 2], [3, 4], [5, 6]]"),
        (
            r"\cases 1<Tab>x<0<Ctrl+Return>2<Tab>x>1<Tab>3",
            "cases(1 if x < 0, 2 if x > 1, 3 otherwise)",
        ),
        (r"a+b<Ctrl+A>\sqrt ", "sqrt(a + b)"),
        (r"a+b<Ctrl+A>\defint 0<Tab>1<End>dx", "integrate(a + b, x, 0, 1)"),
        (r"x^2<Ctrl+A>\deriv x", "diff(x^2, x)"),
        (r"[1,2]*[3,4]", "[1, 2]·[3, 4]"),
        (r"u\otimes v+A\cup B", "u⊗v + A∪B"),
        (r"\norm v", "norm(v)"),
        ("both_sides(2x=4,side/2)", "both_sides(2x = 4, side/2)"),
    ],
)
def test_what_keys_mean(typist, keys, meaning):
    typist.press(keys)
    assert parse(typist.editor.state.row, typist.editor.vocabulary).term is read_term(meaning)


@pytest.mark.parametrize(
    "statement",
    [
        "assume x in Reals and x != 1",
        "depends u, v on x, y",
        "rule sums: f(?a, ?b) -> ?a + ?b if ?a > 0",
        "forget interest",
        "set coordinates = spherical(r, theta, phi)",
        "x^2 where x = 2, y > 0",
        "p_n := 2p_(n-1) if n > 1",
        "[n^2 for n in 1..5]",
        "cases(a if x < 0, b otherwise)",
        "limit(1/x, x, 0, side=left)",
        "y''(x) + A[1, 2] = %3",
    ],
)
def test_statements_are_typed_as_they_are_written(typist, statement):
    typist.press(statement)
    assert parse(typist.editor.state.row, typist.editor.vocabulary).term is read_term(statement)


@pytest.mark.parametrize(
    ("name", "keys", "statement"),
    [
        ("depends", "u on x", "depends u on x"),
        ("rule", "a->b", "rule r: a -> b"),
        ("operator", r"a\oplus b:linear", "operator a ⊕ b: linear"),
        ("noncommuting", "A,B", "noncommuting A, B"),
        ("spherical", "", "set coordinates = spherical(r, theta, phi)"),
    ],
)
def test_the_menu_starts_a_declaration(typist, name, keys, statement):
    typist.editor.insert_template(next(each for each in STATEMENTS if each.name == name))
    typist.press(keys)
    assert parse(typist.editor.state.row, typist.editor.vocabulary).term is read_term(statement)


def test_every_command_and_template_completes_with_a_preview():
    vocabulary = Scope().vocabulary
    for name in (*commands(), *named_templates()):
        best = completions(name, vocabulary)[0]
        assert best.template.name == name
        assert best.face
    isolate = completions("isol", vocabulary)[0]
    assert isolate.label == "isolate(relation, part)"
    assert isolate.example


def test_terms_that_stand_apart_are_gathered_by_an_edit(typist):
    editor = typist.editor
    typist.press("ax+c-bx+d")
    for index in (0, 3, 6, 3):
        editor.go_to(toggled(editor.state, Span((), index, index + 1)))
    assert editor.state.selections == [Span((), 0, 2), Span((), 4, 7)]
    assert typist.press("/2") == "frac{ax-bx}{2‸}+c+d"
    typist.press("<Ctrl+Z><Ctrl+Z>")
    assert len(editor.state.selections) == 2


def test_up_and_down_keep_the_column_across_a_short_row(typist):
    typist.press(r"\matrix 1234;5;6789<Up><Up>")
    assert typist.editor.state.caret.index == 4


@pytest.mark.parametrize(
    ("keys", "words", "place"),
    [
        ("12x^2", "12 x squared", "in exponent, after 2"),
        ("(a+b)/", "fraction, a plus b over blank, end fraction,", "in denominator, blank"),
        ("sqrt2<Ctrl+A>", "square root of 2", "selected: square root of 2"),
        ("A<=pi<Home>", "capital A is at most pi", "at the start, before capital A"),
        (
            r"\matrix 1;2",
            "2 by 2 matrix, row 1: 1, blank; row 2: 2, blank; end matrix,",
            "in row 2, column 1, after 2",
        ),
    ],
)
def test_speech(typist, keys, words, place):
    typist.press(keys)
    assert (spoken(typist.editor.state.row), spoken_place(typist.editor.state)) == (words, place)
