"""Running the statements of a script or a template inside the worker, for their definitions."""

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.references import references_in, value_of, with_references
from scarab.engine.evaluation.statements import run_statement
from scarab.engine.outcome import Outcome
from scarab.engine.reading import read_statement
from scarab.engine.scope import Scope
from scarab.engine.terms import Term


class Script:
    def __init__(self) -> None:
        self.scope = Scope()
        self._steps: list[Outcome] = []

    def read(self, text: str) -> Term:
        """The statement, with the earlier results that it refers to put in."""
        term = read_statement(text, self.scope).parsed.term
        earlier = self._references(term)
        return with_references(term, {key: value_of(step) for key, step in earlier.items()})

    def run(self, text: str) -> Outcome:
        parsed = read_statement(text, self.scope).parsed
        earlier = self._references(parsed.term)
        outcome = run_statement(parsed.term, parsed.row, self.scope, earlier, lambda early: None)
        self.scope = self.scope.after(outcome.declaration)
        self._steps.append(outcome)
        return outcome

    def _references(self, term: Term) -> dict[Term, Outcome]:
        results = [step for step in self._steps if step.declaration is None]
        found = {}
        for reference, number in references_in(term).items():
            step = results[-1:] if number is None else self._steps[number - 1 : number]
            if not step:
                raise ScarabError("This % refers to no earlier result.", reference)
            found[reference] = step[0]
        return found


def on_line(error: ScarabError, line: int) -> ScarabError:
    """One that names a line already keeps it."""
    return (
        error if error.message.startswith("line ") else ScarabError(f"line {line}: {error.message}")
    )
