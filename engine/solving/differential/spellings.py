"""An equation in y, y′, ẏ or dy/dx, as one in y(x) and its derivatives."""

from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.dependents import depending
from scarab.engine.terms import Name, Term, call, heads, list_of, operands_of, subterms
from scarab.engine.terms.dependence import Dependence


def with_calls(problem: Term, wanted: Term, context: Context) -> tuple[Term, Term]:
    """Both come unevaluated, since dy/dx is 0 until y is known for a function."""
    if isinstance(wanted, Name) and wanted.name in context.scope.definitions:
        wanted = context.evaluate(wanted)
    declared = context.scope.vocabulary.dependence
    parts = [_function(part, problem, declared) for part in operands_of(heads.LIST, wanted)]
    calls = [p for p in parts if heads.is_function(p.head) and all(map(_is_name, p.args))]
    inner = context.within(depending(context.scope, calls))
    given = inner.scope.vocabulary.dependence.opened(inner.evaluate(problem))
    return given, list_of(parts) if wanted.head == heads.LIST else parts[0]


def _is_name(term: Term) -> bool:
    return isinstance(term, Name)


def _function(given: Term, problem: Term, declared: Dependence) -> Term:
    if not isinstance(given, Name):
        return given
    shown = [p.args[1:2] for p in subterms(problem) if p.head == "diff" and p.args[0] is given]
    variables = declared.variables.get(given) or next(iter(shown), ())
    return call(given.name, *variables) if variables else given
