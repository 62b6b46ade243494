import pytest

from scarab.engine.commands.declaration import Action
from scarab.engine.errors import ScarabError
from scarab.engine.notation.lexer import read_text
from scarab.engine.notation.plain import to_text
from scarab.engine.terms import Selection
from scarab.engine.worksheet.editing import deleted, edited, fold_toggled, inserted, moved, rerun
from scarab.engine.worksheet.finding import matches
from scarab.engine.worksheet.history import History
from scarab.engine.worksheet.prose import pieces
from scarab.engine.worksheet.script import sheet_from_script
from scarab.engine.worksheet.step import Heading, Input, State, Target, Text, Transformation
from scarab.engine.worksheet.stored_sheet import SheetWriter, sheet_from_text


def on(step, command, *path):
    return Transformation(Target(step, Selection(path)), Action(command))


@pytest.mark.parametrize(
    ("inputs", "step", "text", "replayed", "last"),
    [
        (["a := 2", "b := 3", "b + 1", "a + 1", "2%"], 1, "a := 5", [1, 4, 5], "12"),
        (["a := 2", "k := a + 1", "y", "k^2"], 1, "a := 3", [1, 2, 4], "16"),
        (["a := 2", "a := 7", "a"], 1, "a := 3", [1, 2], "7"),
        (["a := 2", "a + b"], 1, "b := 2", [1, 2], "a+2"),
        (["x := 2", "f(x) := x + 1", "f(3)"], 1, "x := 5", [1, 2], "4"),
        (["assume x > 0", "y", "simplify(sqrt(x^2))"], 1, "assume x < 0", [1, 3], "-x"),
        (["assume y > 0", "assume x > y", "simplify(|x|)"], 1, "w", [1, 2, 3], "abs(x)"),
        (["p_0 := 1", "p_n := 2p_(n-1) if n > 0", "p_3"], 1, "p_0 := 2", [1, 2, 3], "16"),
        (["x_1 := 1", "x_2 := 2", "x_2"], 1, "x_1 := 3", [1], "2"),
        (["q := 1", "G(x + 1)"], 1, "G(t) := t^2", [1, 2], "(x+1)^2"),
        (["q := 1", "i^2"], 1, "i := 3", [1, 2], "9"),
        (["set digits = 5", "N(pi)"], 1, "set digits = 3", [1, 2], "3.14"),
        (["1 + 2", "% + 1", "7"], 1, "2 + 1", [1], "7"),
    ],
)
def test_an_edit_replays_what_depends_on_it_and_nothing_else(
    author, inputs, step, text, replayed, last
):
    page = author(*inputs)
    page.do(edited, step, text)
    assert (page.ran, page.text(len(inputs))) == (replayed, last)
    before = page.sheet
    page.do(rerun)
    assert page.sheet == before


def test_references_follow_their_steps(author):
    page = author("2", "3", "% + 10 %1", "k := %3 + 1", "k")
    page.do(inserted, "100", 3)
    page.do(inserted, Heading("Sums"), 1)
    page.do(moved, 1, 1)
    assert page.ran == []
    assert to_text(page.sheet.find(3).recipe.row).replace(" ", "").replace("*", "") == "%1+10%2"
    page.do(rerun)
    assert page.text(5) == "24"


def test_a_step_cannot_move_above_what_it_builds_on(author):
    with pytest.raises(ScarabError, match="Step 2 builds on step 1"):
        author("x^2 - 1", on(1, "factor")).do(moved, 2, -1)


def test_moving_above_a_definition_replays(author):
    page = author("a := 2", "a + 1")
    page.do(moved, 2, -1)
    assert page.text(2) == "a+1"


def test_what_builds_on_a_deleted_step_goes_stale_and_falls_on_no_other(author):
    page = author("5", "x^2 - 1", on(2, "factor"), "%2 + 1", "k := %", "k")
    page.do(deleted, 2)
    assert [step.state for step in page.sheet.steps[1:4]] == [State.STALE] * 3
    assert "deleted" in page.sheet.find(4).failure.message
    assert (page.text(3), page.text(6)) == ("(x-1)(x+1)", "k")


def test_a_stale_definition_keeps_its_value_and_stays_out_of_force(author):
    page = author("a := 1", "6/a", "k := %2", "k + 1")
    page.do(edited, 1, "a := 0")
    page.do(edited, 2, "6/")
    stale = page.sheet
    assert (stale.find(3).state, page.text(4)) == (State.STALE, "k+1")
    reopened, _ = sheet_from_text(SheetWriter().text(rerun(stale)), "waiting")
    assert reopened.find(3).outcome is not None
    assert reopened.find(3).declaration is None
    page.do(rerun)
    assert page.sheet == stale
    page.do(edited, 2, "6")
    assert page.text(4) == "7"


@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("sin(y) + 1/(x^2 - 4)", "sin(y)+1/((x-2)(x+2))"),
        ("cos(y)/(x^2 - 1) + 3 + z", "cos(y)/((x-1)(x+1))+3+z"),
        ("sin(y)", None),
        ("(z^2 - 4) sin(y^2 - 9)", None),
    ],
)
def test_a_selection_follows_its_part_or_goes_stale(author, text, result):
    page = author("sin(y) + 1/(x^2 - 1)", on(1, "factor", 1, 1), "% + 1")
    old = page.text(2)
    page.do(edited, 1, text)
    assert page.text(2) == (result or old)
    if result is None:
        assert "no longer in step 1" in page.sheet.find(2).failure.message
        page.do(rerun)
        assert [step.state for step in page.sheet.steps[1:]] == [State.STALE] * 2
        page.do(edited, 1, "sin(y) + 1/(x^2 - 9)")
        assert page.text(3) == "(sin(y)+1/((x-3)(x+3)))+1"


def test_a_result_does_not_reach_a_document_with_other_steps_above(author):
    first = author("a := 2").sheet.appended(Input(read_text("a")))
    history = History(first)
    history.push(first.with_step(author("a := 3").sheet.steps[0]))
    history.settle(first.steps[1], author("a := 3", "a").sheet.steps[1])
    history.undo()
    assert history.current.steps[1].is_pending


def test_a_folded_section_moves_and_goes_as_one(author):
    page = author(Heading("A"), "1", Heading("a", 2), "2", Heading("B"), "3")
    page.do(fold_toggled, 1)
    page.do(fold_toggled, 5)
    page.do(moved, 1, 1)
    assert [step.id for step in page.sheet.steps] == [5, 6, 1, 2, 3, 4]
    page.do(deleted, 1)
    assert [step.id for step in page.sheet.steps] == [5, 6]


def test_a_script_carries_headings_and_text_which_take_no_number():
    sheet = sheet_from_script("#####\n## Roots\n#: of $x^2$,\n#: both\n# aside\n1\n### More\n%1")
    prose = [step.recipe for step in sheet.steps if step.is_prose]
    assert prose == [Heading("Roots"), Text("of $x^2$, both"), Heading("More", 2)]
    assert list(sheet.numbers.values()) == [1, 2]


def test_prices_and_bad_formulas_stay_words():
    assert pieces(r"$5 or $6, \$x\$ and $\frac{$") == [r"$5 or $6, $x$ and $\frac{$"]
    assert [type(piece) for piece in pieces("if $x^2$.")] == [str, tuple, str]


def test_find_reads_formulas_however_they_are_spelt(author):
    sheet = author(Text("The Angle"), "alpha^2 + 1", "expand((x + 1)^2)").sheet
    assert [matches(sheet, query) for query in ("angle", "α²", "2x", " ")] == [[1], [2], [3], []]
