"""Commands chosen from the menus, which ask for their arguments."""

import pytest

from scarab.app.page.question import Question, needs_asking, suggested_values
from scarab.engine.commands.registry import commands
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope


@pytest.mark.parametrize("text", ["sin(9)", "x", "7", "[x, y^2]", "x = y", "[[1, 2]]", "[]"])
def test_any_command_can_be_chosen_for_any_formula(text):
    for command in commands().values():
        values = suggested_values(command, read_term(text), Scope())
        assert values.keys() <= {parameter.name for parameter in command.further_parameters}


@pytest.mark.parametrize(
    ("formula", "name", "answers", "result"),
    [
        ("cosh(x)", "rewrite", {"function": "exp"}, "(e^x+e^(-x))/2"),
        ("|x|/x", "limit", {"point": "0", "side": "left"}, "-1"),
        ("[x, y]", "ideal_product", {"second": "[x,y]"}, "[x^2,xy,y^2]"),
        ("integrate(x e^x, x)", "by_parts", {}, "xe^x-integrate(e^x,x)"),
    ],
)
def test_answers_are_read_as_their_parameters_want(user, formula, name, answers, result):
    user.enter(formula)
    user.page.run_command(commands()[name])
    fields = user.page.question.fields
    for parameter, keys in answers.items():
        fields[parameter].select_all()
        user.qtbot.keyClicks(fields[parameter], keys)
    user.page.question.accept()
    user.settle()
    assert user.results()[-1] == result


def test_every_question_fits_the_narrowest_page(user):
    user.enter("x + y")
    room = user.page.minimumWidth() - 50  # its margins and scroll bar
    for command in filter(needs_asking, commands().values()):
        question = Question(command, user.bench.target(), user.bench)
        assert question.minimumSizeHint().width() <= room, command.name
