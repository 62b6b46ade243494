import pytest

from scarab.engine.checking.stand_ins import StandIns
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.statements import run_statement
from scarab.engine.matrices.shapes import is_list
from scarab.engine.reading import read_statement
from scarab.engine.scope import Scope
from scarab.engine.solving.values import generic_point, is_zero_at, names_in


def _run(script):
    scope = Scope()
    for text in script.split(";"):
        parsed = read_statement(text.strip(), scope).parsed
        outcome = run_statement(parsed.term, parsed.row, scope, {}, lambda _: None)
        scope = scope.after(outcome.declaration)
    return outcome, scope


@pytest.fixture
def run():
    """The outcome of the last of some statements, which are separated by semicolons."""
    return lambda script: _run(script)[0]


@pytest.fixture
def value():
    """The value of a formula after some statements. No check is run."""

    def evaluated(setting, text):
        scope = _run(setting)[1]
        return Context(scope).evaluate(read_statement(text, scope).parsed.term)

    return evaluated


@pytest.fixture
def agree():
    """Whether two formulas agree at two points, after some statements. No check is run."""

    def are_equal(setting, left, right):
        scope = _run(setting)[1] if setting else Scope()
        gap = read_statement(f"({left}) - ({right})", scope).parsed.term
        gap = Context(scope).evaluate(gap)
        gap = StandIns([gap], [], scope).concrete(gap)
        points = [generic_point(names_in(gap), turn) for turn in range(2)]
        return all(is_zero_at(entry, point) for entry in _entries(gap) for point in points)

    return are_equal


def _entries(term):
    return [e for part in term.args for e in _entries(part)] if is_list(term) else [term]
