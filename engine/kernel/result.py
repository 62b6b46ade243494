"""A statement's result as programs see it. The names here are the keys of `--json`."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.notation.sympy_text import sympy_text
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.outcome import Outcome, Solution, Verdict
from scarab.engine.terms import Term, all_of, call, heads

_ALWAYS = ("text", "latex", "sympy", "conditions", "integers", "verdict")
_WHERE_THEY_APPLY = ("counterexample", "solutions", "complete")


@dataclass(frozen=True)
class Result:
    """If the statement failed, `error` has a `message` and a `column`, and the forms are None.

    Each form is written when it is first asked for.
    """

    line: int
    input: str
    seconds: float
    text: str | None = None
    notes: list[str] = field(default_factory=list)
    error: dict[str, Any] | None = None
    _outcome: Outcome | None = field(default=None, repr=False)
    _vocabulary: Vocabulary | None = field(default=None, repr=False)

    @cached_property
    def latex(self) -> str | None:
        return self._latex(self._outcome.term) if self._outcome else None

    @cached_property
    def sympy(self) -> str | None:
        """None also for what SymPy has no form of, such as `forget x`."""
        try:
            return self._sympy(self._outcome.term) if self._outcome else None
        except ScarabError:
            return None

    @property
    def conditions(self) -> list[str]:
        return [self._sympy(c) for c in self._outcome.conditions] if self._outcome else []

    @property
    def integers(self) -> list[str]:
        return [name.name for name in self._outcome.integers] if self._outcome else []

    @property
    def verdict(self) -> str | None:
        return self._outcome.judgement.verdict.value if self._outcome else None

    @property
    def counterexample(self) -> dict[str, str] | None:
        if self._outcome is None or self._outcome.judgement.verdict is not Verdict.REFUTED:
            return None
        return {n.name: sympy_text(value) for n, value in self._outcome.judgement.counterexample}

    @property
    def solutions(self) -> list[dict[str, Any]] | None:
        if self._outcome is None or self._outcome.solutions is None:
            return None
        return [_solution_fields(solution) for solution in self._outcome.solutions]

    @property
    def complete(self) -> bool | None:
        return self._outcome.complete if self._outcome else None

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        keys = ["error"] if self.error else [*_ALWAYS]
        keys += [key for key in _WHERE_THEY_APPLY if getattr(self, key) is not None]
        return {key: getattr(self, key) for key in ("line", "input", *keys, "notes", "seconds")}

    def __str__(self) -> str:
        if self._outcome is None:
            return f"Error: {(self.error or {}).get('message')}"
        if not self._outcome.conditions:
            return self.text or ""
        return f"{self.text}   if {term_text(all_of(self._outcome.conditions), self._vocabulary)}"

    def _repr_latex_(self) -> str | None:
        if self._outcome is None:
            return None
        term, conditions = self._outcome.term, self._outcome.conditions
        shown = call(heads.IF, term, all_of(conditions)) if conditions else term
        return f"$\\displaystyle {self._latex(shown)}$"

    def _sympy(self, term: Term) -> str:
        """SymPy knows a function only as a call: it would take `Derivative(u, x)` for 0."""
        if (vocabulary := self._vocabulary) is None:
            return sympy_text(term)
        return sympy_text(vocabulary.dependence.opened(term), vocabulary.noncommuting)

    def _latex(self, term: Term) -> str:
        from scarab.engine.notation.latex_writer import term_latex

        return term_latex(term, self._vocabulary)


def _solution_fields(solution: Solution) -> dict[str, Any]:
    return {
        "values": {name.name: sympy_text(value) for name, value in solution.values},
        "conditions": [sympy_text(condition) for condition in solution.conditions],
        "integers": [name.name for name in solution.integers],
    }
