import time
from dataclasses import replace

from scarab.engine.checking.identity import compare
from scarab.engine.clock import attempt
from scarab.engine.commands.actions import default_actions
from scarab.engine.commands.declaration import Menu, command
from scarab.engine.commands.registry import commands
from scarab.engine.evaluation import actions
from scarab.engine.outcome import Outcome
from scarab.engine.reading import read_term
from scarab.engine.scope import Declaration, Scope
from scarab.engine.terms import WHOLE, Term


def offered(monkeypatch, formula, **functions):
    """With only these commands applying, ranked in the order given."""
    for name in list(commands()):
        monkeypatch.setitem(commands(), name, replace(commands()[name], applies=lambda _: False))
    for rank, (name, function) in enumerate(functions.items()):
        declare = command(menu=Menu.ALGEBRA, title=name, name=name, applies=bool, rank=rank)
        monkeypatch.setitem(commands(), name, declare(function))
    found = actions.offers(Outcome(read_term(formula)), WHOLE, Scope())
    return [action.command for action, _, _ in found]


def giving(text):
    def function(formula: Term):
        return Outcome(read_term(text))

    return function


def test_what_only_reorders_is_not_offered(monkeypatch):
    names = offered(
        monkeypatch,
        "a b + sin(x + y)",
        shuffled=giving("sin(y + x) + b a"),
        absurd=giving("1 = 0"),
        new=giving("p + q"),
        new_again=giving("q + p"),
    )
    assert names == ["new"]


def test_a_slow_preview_waits_until_the_others_are_done(monkeypatch):
    attempts = []

    def slow(formula: Term):
        attempts.append("slow")
        while len(attempts) == 1:
            time.sleep(0.01)
        return Outcome(read_term("p"))

    def quick(formula: Term):
        attempts.append("quick")
        return Outcome(read_term("q"))

    monkeypatch.setattr(actions, "PREVIEW_SECONDS", (0.3, 600))
    assert sorted(offered(monkeypatch, "a + b", slow=slow, quick=quick)) == ["quick", "slow"]
    assert attempts[:3] == ["slow", "quick", "slow"]


def test_a_formula_in_dependent_names_is_differentiated_by_their_variable_first():
    scope = Scope((Declaration(read_term("depends q on t")),))

    def arguments(name):
        found = default_actions(commands()[name], read_term("q_dot^2 + q"), scope)
        return [repr(action.arguments[0]) for action in found]

    assert arguments("diff") == ["t", "q", "q_dot"]
    assert arguments("plot") == []


def test_a_check_runs_within_a_budget_as_short_as_a_previews():
    left, right = read_term("erf(x) + erfc(x)"), read_term("1")
    compare(left, right, Scope())  # loads what it needs
    assert attempt(lambda: compare(left, right, Scope()), 0.49).verdict == "checked"
