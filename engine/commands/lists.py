"""The total, the mean and the order of a list."""

from __future__ import annotations

from collections.abc import Callable
from functools import cmp_to_key
from typing import TYPE_CHECKING

from scarab.engine.commands.declaration import Command, Menu, command
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import EXACT, Outcome
from scarab.engine.terms import ZERO, Integer, Term, as_rational, call, heads, list_of

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


def _on_list(title: str, *aliases: str) -> Callable[[Callable[..., Outcome]], Command]:
    return command(
        menu=Menu.ALGEBRA,
        group="Lists and sets",
        title=title,
        applies=lambda part: False,
        rewrites=False,
        maps=False,
        aliases=aliases,
    )


def _entries(name: str, values: Term) -> tuple[Term, ...]:
    if values.head != heads.LIST:
        raise ScarabError(f"{name} needs a list, such as [3, 1, 2].", values)
    return values.args


@_on_list("Add the entries", "Total", "lsum")
def total(values: Term, *, context: Context) -> Outcome:
    """The sum of a list's entries, or of a matrix's rows.

    >>> total([1, 2, 3])
    6
    """
    entries = _entries("total", values)
    return Outcome(context.reduce_all(heads.ADD, entries) if entries else ZERO, judgement=EXACT)


@_on_list("Mean", "average", "avg")
def mean(values: Term, *, context: Context) -> Outcome:
    """The sum of a list's entries, divided by their number.

    >>> mean([1, 2, 4])
    7/3
    """
    if not (entries := _entries("mean", values)):
        raise ScarabError("An empty list has no mean.", values)
    added = context.reduce_all(heads.ADD, entries)
    return Outcome(context.reduce(heads.DIVIDE, added, Integer(len(entries))), judgement=EXACT)


@_on_list("Sort", "sorted")
def sort(values: Term, *, context: Context) -> Outcome:
    """Real values in rising order. Their order must follow from what is assumed.

    >>> sort([pi, 3, 22/7])
    [3, pi, 22/7]
    """
    from scarab.engine.evaluation.truth import truth
    from scarab.engine.notation.formatter import term_text

    def compare(left: Term, right: Term) -> int:
        a, b = as_rational(left), as_rational(right)
        if a is not None and b is not None:
            return (a > b) - (a < b)
        if left is right or truth(call(heads.AT_MOST, right, left), context):
            return 1
        if truth(call(heads.AT_MOST, left, right), context):
            return -1
        raise ScarabError(
            f"It is not known which is the smaller: {term_text(left)} or {term_text(right)}."
        )

    ordered = sorted(_entries("sort", values), key=cmp_to_key(compare))
    return Outcome(list_of(ordered), judgement=EXACT)
