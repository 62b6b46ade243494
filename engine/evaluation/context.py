"""What a command may ask of the evaluation that called it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import TYPE_CHECKING

from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.scope import Scope
from scarab.engine.terms import Apply, Name, Term, free_names, subterms

if TYPE_CHECKING:
    from scarab.engine.evaluation.evaluator import Memory

_MAY_STAY = frozenset({"integrate", "sum", "product"})


@dataclass
class Findings:
    """All that comes along with the values met while one statement is evaluated."""

    conditions: list[Term] = field(default_factory=list)
    judgements: list[Judgement] = field(default_factory=list)
    checks: list[Callable[[], Judgement]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    integers: list[Name] = field(default_factory=list)
    names: set[Name] = field(default_factory=set)  # whose assumptions the value may lean on
    flagged: set[Term] = field(default_factory=set)  # false conditions that a note has explained
    stated: set[Term] = field(default_factory=set)  # conditions that this step's commands gave
    undone: list[Outcome] = field(default_factory=list)  # of calls that stayed as they were
    last: Outcome | None = None  # its solutions belong to the statement if its term does
    memories: dict[tuple[Term, ...], Memory] = field(default_factory=dict)  # by a scope's key
    held: set[Term] = field(default_factory=set)  # calls such as unfold(e) whose names may stay
    nesting: int = 0  # evaluations under way, one inside a command of another


@dataclass(frozen=True)
class Context:
    scope: Scope = field(default_factory=Scope)
    findings: Findings = field(default_factory=Findings)

    def evaluate(self, term: Term) -> Term:
        """Apply definitions, run commands and do arithmetic. What comes along is recorded."""
        from scarab.engine.evaluation.evaluator import evaluate

        return evaluate(term, self)

    def reduce(self, head: str, *operands: Term) -> Term:
        """Do the arithmetic of one node, whose operands are evaluated already."""
        from scarab.engine.evaluation.reducers import reduce_node

        return reduce_node(Apply(head, operands), self)

    def reduce_all(self, head: str, operands: Sequence[Term]) -> Term:
        """The sum or product of one or more evaluated terms."""
        return operands[0] if len(operands) == 1 else self.reduce(head, *operands)

    def require(self, condition: Term) -> None:
        self.findings.conditions.append(condition)

    def record(self, outcome: Outcome) -> Term:
        """Make the statement inherit this outcome's conditions, verdict and notes."""
        findings = self.findings
        findings.conditions += [*outcome.conditions, *outcome.latent]
        findings.stated.update(outcome.conditions)
        findings.notes += outcome.notes
        findings.integers += outcome.integers
        if outcome.check is None:
            findings.judgements.append(outcome.judgement)
        else:
            findings.checks.append(outcome.check)
        if outcome.term.head in _MAY_STAY and outcome.judgement.verdict is Verdict.UNCHECKED:
            findings.undone.append(outcome)
        findings.last = outcome
        return outcome.term

    def supersede(self, given: Term, result: Term) -> None:
        """A result that is rid of an undone integral or sum owes nothing to its failure."""
        findings = self.findings
        for outcome in findings.undone:
            is_gone = all(part.head != outcome.term.head for part in subterms(result))
            if is_gone and outcome.term in subterms(given):
                findings.judgements[:] = [j for j in findings.judgements if j != outcome.judgement]
                findings.notes[:] = [note for note in findings.notes if note not in outcome.notes]

    def new_integer(self, *avoided: Term) -> Name:
        """The first of n_1, n_2… that is not in these terms and has no other meaning here."""
        taken = {*self.findings.integers}.union(
            *map(free_names, (*avoided, *self.scope.assumptions))
        )
        names = (Name(f"n_{index}") for index in count(1))
        name = next(n for n in names if n not in taken and n.name not in self.scope.definitions)
        self.findings.integers.append(name)
        return name

    def flag(self, broken: Term, warning: str) -> None:
        """The value needs a condition that is false, so no verdict on it stands."""
        self.note(warning)
        self.findings.flagged.add(broken)
        self.findings.judgements.append(Judgement(Verdict.UNCHECKED, warning))

    def note(self, warning: str) -> None:
        self.findings.notes.append(warning)

    def within(self, scope: Scope) -> Context:
        """The same statement's context, knowing other things."""
        return replace(self, scope=scope)

    def aside(self) -> Context:
        """A context for trial work, whose findings do not reach the statement."""
        return Context(self.scope)
