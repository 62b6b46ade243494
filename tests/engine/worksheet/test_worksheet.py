import pytest

from scarab.engine.commands.declaration import Action
from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.notation.lexer import read_text
from scarab.engine.outcome import Verdict
from scarab.engine.terms import Name, Selection
from scarab.engine.worksheet.copying import Form, Spell
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.history import History
from scarab.engine.worksheet.step import Input, State, Target, Transformation
from scarab.engine.worksheet.work import answered, failed, work_for


def typed(text):
    return Input(read_text(text))


def run(*recipes):
    sheet = Worksheet()
    for recipe in recipes:
        sheet = sheet.appended(typed(recipe) if isinstance(recipe, str) else recipe)
        step, work = sheet.steps[-1], None
        try:
            work = work_for(sheet, step)
            step = answered(step, work, work.job.perform(lambda early: None))
        except ScarabError as error:
            step = failed(step, work, error)
        sheet = sheet.with_step(step)
    return sheet


def last_text(sheet):
    return term_text(sheet.steps[-1].outcome.term)


def test_the_scope_at_a_step_holds_only_what_is_above_it():
    sheet = run("a := 2", "b := 3", "forget a")
    assert [set(sheet.scope_at(step.id).definitions) for step in sheet.steps] == [
        set(),
        {"a"},
        {"a", "b"},
    ]
    assert set(sheet.scope_at().definitions) == {"b"}


def test_percent_passes_over_declarations_and_failures():
    assert last_text(run("5", "a := 2", "1 +", "% + %1 + a")) == "12"


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        (["1 + %"], "none yet"),
        (["x", "1 + %2"], "no step 2"),
        (["1 +", "1 + %1"], "Step 1 has no result"),
    ],
)
def test_a_reference_to_nothing_is_refused_at_its_place(inputs, message):
    failure = run(*inputs).steps[-1].failure
    assert message in failure.message
    assert failure.span.start > 0


def test_a_transformation_changes_only_its_target():
    factor = Transformation(Target(1, Selection((0,))), Action("factor"))
    sheet = run("(x^2 - x)/(x^2 - 4)", factor)
    assert last_text(sheet).replace(" ", "").replace("*", "") == "x(x-1)/(x^2-4)"


def test_a_part_of_an_input_keeps_the_conditions_of_what_it_refers_to():
    sheet = run("cancel(x^2/x)", "% + y")
    source = sheet.source_of(Target(2, in_input=True))
    assert [term_text(condition) for condition in source.conditions] == ["x != 0"]
    assert sheet.part(Target(2, Selection((0,)), in_input=True)) is Name("x")


def test_ids_outlast_numbers():
    sheet = run("a", "b", "c").without(1).appended(typed("d"))
    assert [(step.id, sheet.number(step.id)) for step in sheet.steps] == [(2, 1), (3, 2), (4, 3)]


def test_a_result_reaches_every_document_that_awaited_it_and_is_no_undo_step():
    history = History()
    history.push(history.current.appended(typed("1 + 1")))
    history.push(history.current.appended(typed("y")))
    history.settle(history.current.steps[0], run("1 + 1").steps[0])
    history.undo()
    assert last_text(history.current) == "2"
    history.undo()
    assert history.current.steps == ()
    assert not history.can_undo
    history.redo()
    history.push(history.current.appended(typed("z")))
    assert not history.can_redo


def test_stopping_a_check_keeps_the_result_but_not_the_verdict():
    sheet = Worksheet().appended(typed("1 + 1"))
    work = work_for(sheet, sheet.steps[0])
    checking = answered(sheet.steps[0], work, work.job.perform(lambda early: None), State.CHECKING)
    step = failed(checking, work, ScarabError("Stopped."), State.STOPPED)
    assert term_text(step.outcome.term) == "2"
    assert step.outcome.judgement.verdict is Verdict.UNCHECKED


def test_latex_carries_the_conditions():
    outcome = run("cancel(x^2/x)").steps[0].outcome
    latex = Spell(outcome.term, Form.LATEX, outcome.conditions).perform(print)
    assert latex.replace(" ", "").replace("neq", "ne") == r"x\quad\text{if}x\ne0"
