import pytest

from scarab.engine.commands.declaration import Action, UndecidedError
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.actions import transform
from scarab.engine.evaluation.statements import run_statement
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Verdict
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import Selection


def run(text):
    return run_statement(read_term(text), (), Scope(), {}, lambda _: None)


def written(outcome):
    conditions = " and ".join(map(term_text, outcome.conditions))
    return (term_text(outcome.term) + f" if {conditions}" * bool(conditions)).replace("*", " ")


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("move_term(x - 3 = 0, 3)", "x = 3"),
        ("move_term(x = y + 2, y + 2)", "x - y - 2 = 0"),
        ("move_term(x + y < 1, y)", "x < 1 - y if y in Reals"),
        ("move_term(x + 2 < 1, x)", "2 < 1 - x"),
        ("move_factor(a x = b, a)", "x = b/a if a != 0"),
        ("move_factor(2x + 3 = 7, 2)", "x + 3/2 = 7/2"),
        ("move_factor(-2x < 6, -2)", "x > -3"),
        ("move_factor(x/a = b + 1, a)", "x = a (b + 1) if a != 0"),
        ("move_factor(x*(x - 1) = 0, x)", "x - 1 = 0 if x != 0"),
        ("move_factor(a x < 1, a) where a < 0", "x > 1/a if a < 0"),
        ("isolate(3 - 2x < 7, x)", "x > -2"),
        ("isolate(5 > x/(-2), x)", "x > -10"),
        ("isolate(a - (x + b) = c, x)", "x = a - c - b"),
        ("isolate(x + y + z = 1, x + z)", "x + z = 1 - y"),
        ("isolate(2x + x = 3, x, place=[1, 2])", "x = 3 - 2 x"),
        ("isolate(z*(y/x) = 1, z)", "z = x/y if y != 0 and x != 0"),
        ("isolate(6/x = 2, x)", "x = 3"),
        ("both_sides(x < 3, -2 side)", "-2 x > -6"),
        ("both_sides(x^3 = x^2, diff(side, x))", "3 x^2 = 2 x"),
        ("reorder(a - b + c, b, 1)", "-b + a + c"),
        ("distribute(y - 2(x - 3), 2)", "y - 2 x + 6"),
        ("distribute((x^2 + x)/x, x)", "x + 1 if x != 0"),
        ("substitute(x^2 + sin(x^2), x^2 = u)", "u + sin(u)"),
        ("substitute(x + y, x = 1 and y = 2)", "3"),
        ("rewrite_as(4, 2^2)", "2^2"),
    ],
)
def test_results(statement, expected):
    outcome = run(statement)
    assert written(outcome) == expected
    assert outcome.judgement.verdict in (Verdict.PROVED, Verdict.CHECKED)


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("isolate(x + 1, x)", "equation"),
        ("isolate(x + 1 = 2, z)", "not a part"),
        ("isolate(a/x = 0, x)", "numerator"),
        ("move_term(2x = 1, 2)", "whole term"),
        ("move_factor(sin(2x) = 1, 2)", "factor of a term"),
        ("move_factor(i x < 1, i)", "no sign"),
        ("both_sides(x = 1, 3)", "side"),
        ("reorder(a + b, b, 3)", "1 to 2"),
        ("name_part(x + u, x, u)", "in use"),
    ],
)
def test_refusals(statement, cause):
    with pytest.raises(ScarabError, match=cause):
        run(statement)


def test_an_unknown_sign_is_asked_for_once():
    source, factor = run("a*(a x + 1) < 1"), Selection((0, 0))
    with pytest.raises(UndecidedError) as asked:
        transform(source, factor, Action("move_factor"), Scope(), None)
    chosen = Action("move_factor", assuming=asked.value.cases[1:])
    divided = transform(source, factor, chosen, Scope(), None)
    assert written(divided) == "a x + 1 > 1/a if a < 0"
    again = transform(divided, Selection((0, 0, 0)), Action("move_factor"), Scope(), None)
    assert again.term.head == "<"


def test_steps_that_may_change_the_solutions_say_so():
    assert run("both_sides(sqrt(x) = y, side^2)").notes
    assert run("both_sides(x = 1, x side)").notes
    assert not run("both_sides(x = 1, 2 side - y)").notes


def test_a_wrong_replacement_stays_and_is_refuted():
    outcome = run("rewrite_as(sqrt(x^2), x)")
    assert (written(outcome), outcome.judgement.verdict) == ("x", Verdict.REFUTED)
    assert outcome.judgement.counterexample


def test_a_value_reaches_the_conditions_of_the_formula():
    action = Action("substitute", (read_term("x = y + 1"),))
    outcome = transform(run("cancel((x^2 - 1)/(x - 1))"), Selection(), action, Scope(), None)
    assert [term_text(c) for c in outcome.conditions] in (["y != 0"], ["y + 1 != 1"])


def test_a_condition_on_a_named_part_is_about_the_part():
    source = run("name_part((x + 1)^2/(x + 1), x + 1, u)")
    outcome = transform(source, Selection((0,)), Action("cancel"), Scope(), None)
    assert term_text(outcome.term) == "u where u = x + 1"
    assert [term_text(c) for c in outcome.conditions] in (["x != -1"], ["x + 1 != 0"])


def test_the_notes_of_isolating_speak_of_the_part():
    assert run("isolate(e^x < y, x)").notes == ("Taken to be real: x, y.",)
