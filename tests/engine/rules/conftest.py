from types import SimpleNamespace

import pytest

from scarab.engine.evaluation.references import references_in
from scarab.engine.evaluation.statements import run_statement
from scarab.engine.notation.formatter import term_text
from scarab.engine.reading import read_statement
from scarab.engine.scope import Scope


@pytest.fixture
def run():
    """Runs statements parted by semicolons, and gives the last one's outcome."""

    def run(script):
        scope, last = Scope(), None
        for line in script.split(";"):
            parsed = read_statement(line.strip(), scope).parsed
            earlier = dict.fromkeys(references_in(parsed.term), last)
            outcome = run_statement(parsed.term, parsed.row, scope, earlier, lambda _: None)
            scope = scope.after(outcome.declaration)
            last = last if outcome.declaration else outcome
        return SimpleNamespace(
            text=term_text(outcome.term, scope.vocabulary),
            verdict=outcome.judgement.verdict.value,
            notes=" ".join(outcome.notes),
            conditions=[term_text(condition) for condition in outcome.conditions],
            outcome=outcome,
            scope=scope,
        )

    return run
