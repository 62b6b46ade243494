"""A run of statements that share their definitions, for programs and the command line."""

import time
import weakref
from collections.abc import Iterator
from dataclasses import replace
from typing import Self

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.references import references_in
from scarab.engine.kernel.client import Kernel
from scarab.engine.kernel.jobs import Evaluate
from scarab.engine.kernel.result import Result
from scarab.engine.limits import DEFAULT_SECONDS
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.reading import TextStatement, read_statement, split_statements
from scarab.engine.scope import Scope
from scarab.engine.terms import Decimal, Term, contains


class Session:
    """Runs statements in a worker process, each within `timeout` seconds.

    A statement that fails gives a result with an `error`; nothing is raised.
    """

    def __init__(self, timeout: float = DEFAULT_SECONDS) -> None:
        self._kernel = Kernel(timeout)
        self._scope = Scope()
        self._steps: list[Outcome | None] = []  # None for one that failed
        self._closer = weakref.finalize(self, self._kernel.close)

    def run(self, text: str) -> Result:
        """Run the statements in the text. The result is the last one's, or the first failure."""
        result = Result(1, text, 0.0, error={"message": "There is no statement here.", "column": 1})
        for result in self.run_each(text):
            if result.error:
                break
        return result

    def run_each(self, text: str) -> Iterator[Result]:
        """A result for each statement. One that fails does not stop the later ones."""
        for line, statement in split_statements(text):
            yield self._run(line, statement)

    def close(self) -> None:
        """End the worker. That also happens when the session is no longer referred to."""
        self._closer()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _run(self, line: int, text: str) -> Result:
        started = time.perf_counter()
        notes: list[str] = []
        outcome, written, failure = None, None, None
        try:
            statement = read_statement(text, self._scope)
            notes += statement.parsed.notes
            outcome = self._evaluate(statement, notes)
            notes += outcome.notes
            if outcome.judgement.verdict is Verdict.UNCHECKED and not notes:
                is_rounded = contains(outcome.term, lambda part: isinstance(part, Decimal))
                notes += [] if is_rounded else [outcome.judgement.reason]
            self._scope = self._scope.after(outcome.declaration)
            written = term_text(outcome.term, self._scope.vocabulary)
        except ScarabError as error:
            failure = {"message": error.message, "column": error.column or 1}
        # A result that is too large to write out can still be worked on, as `%`.
        self._steps.append(outcome)
        seconds = round(time.perf_counter() - started, 4)
        shown = None if failure else outcome
        return Result(line, text, seconds, written, notes, failure, shown, self._scope.vocabulary)

    def _evaluate(self, statement: TextStatement, notes: list[str]) -> Outcome:
        term, early = statement.parsed.term, list[Outcome]()
        try:
            references = {r: self._step(r, n, notes) for r, n in references_in(term).items()}
            job = Evaluate(term, statement.parsed.row, self._scope, references)
            return self._kernel.run(job, early.append)
        except ScarabError as error:
            if early and isinstance(error, LimitError):
                reason = f"The check did not finish. {error.message}"
                notes.append(reason)
                return replace(early[-1], judgement=Judgement(Verdict.UNCHECKED, reason))
            statement.locate(error)
            raise

    def _step(self, reference: Term, number: int | None, notes: list[str]) -> Outcome:
        if number is None:
            valued = [n for n, step in enumerate(self._steps, 1) if step and not step.declaration]
            if not valued:
                raise ScarabError("% is the previous result, and there is none yet.", reference)
            number = valued[-1]
            if None in self._steps[number:]:
                notes.append(f"% is the result of step {number}, because a later step failed.")
        if not 1 <= number <= len(self._steps):
            raise ScarabError(f"There is no step {number} yet.", reference)
        if (outcome := self._steps[number - 1]) is None:
            raise ScarabError(f"Step {number} failed, so it has no result.", reference)
        return outcome
