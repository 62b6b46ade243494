import pytest

from scarab.engine.evaluation.statements import run_statement
from scarab.engine.notation.formatter import term_text
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    """No route gives way for lack of time, however slow the machine."""
    for module in ("sympy_routes", "limits"):
        monkeypatch.setattr(f"scarab.engine.calculus.{module}.attempt", lambda route, *_: route())


@pytest.fixture
def outcome_of():
    def run(script):
        scope = Scope()
        for statement in script.split(";"):
            outcome = run_statement(read_term(statement, scope), (), scope, {}, lambda _: None)
            scope = scope.after(outcome.declaration)
        return outcome

    return run


@pytest.fixture
def verified(outcome_of):
    """The text of a result that has earned its verdict, then its conditions after `|`."""

    def run(script):
        outcome = outcome_of(script)
        assert outcome.judgement.verdict in ("proved", "checked")
        return " | ".join([term_text(outcome.term), *sorted(map(term_text, outcome.conditions))])

    return run
