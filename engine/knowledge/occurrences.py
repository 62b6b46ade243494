"""The formulas in which a pattern occurs."""

from collections.abc import Iterator
from functools import cache

from scarab.engine.knowledge.fitting import called_in, use_of
from scarab.engine.knowledge.formulas import Formula, formulas
from scarab.engine.matching import is_wildcard, matches
from scarab.engine.terms import Term, contains, heads, subterms

_ALIKE_TO_THE_MATCHER = heads.ARITHMETIC | {"exp", "sqrt", "root"}
_called = cache(called_in)  # for the formulas' own terms only


@cache
def _parts(formula: Formula) -> list[Term]:
    return [part for part in subterms(formula.claim) if part.args]


def prepare(formula: Formula) -> None:
    _parts(formula), _called(formula.claim), use_of(formula), use_of(formula, True)


def _outline(term: Term) -> list[str]:
    return [term.head, *[operand.head for operand in term.args]]


def formulas_with(pattern: Term) -> Iterator[Formula | None]:
    """Those that could rewrite it, then those with it on the left, then those with it anywhere.

    None stands for a try that failed, so that the caller can pause. A formula may come twice.
    """
    needs = called_in(pattern)

    def may_fit(part: Term) -> bool:
        is_strict = pattern.head == heads.ADD or pattern.head not in _ALIKE_TO_THE_MATCHER
        return (part.head == pattern.head or not is_strict) and needs <= _called(part)

    if not contains(pattern, is_wildcard):
        uses = [u for f in formulas().values() for u in (use_of(f), use_of(f, True)) if u]
        uses = [use for use in uses if use.needs <= needs and use.is_worth_offering]
        for use in sorted(uses, key=lambda use: -use.pattern.size):
            yield use.formula if any(use.ways(pattern)) else None
    candidates = [formula for formula in formulas().values() if needs <= _called(formula.claim)]
    # A sign or a divisor is a factor too, but a formula that looks like the pattern comes first.
    outline = _outline(pattern)
    candidates.sort(key=lambda formula: _outline(formula.claim.args[0]) != outline)
    for is_left in (True, False):
        for formula in candidates:
            for part in filter(may_fit, formula.claim.args[:1] if is_left else _parts(formula)):
                yield formula if any(matches(pattern, part, defaults=False)) else None
            yield None
