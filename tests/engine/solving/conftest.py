import pytest

from scarab.engine.evaluation.statements import run_statement
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope


@pytest.fixture
def run():
    """The outcome of the last of some statements, which are separated by semicolons."""

    def outcome_of(script):
        scope = Scope()
        for statement in script.split(";"):
            outcome = run_statement(read_term(statement), (), scope, {}, lambda _: None)
            scope = scope.after(outcome.declaration)
        return outcome

    return outcome_of
