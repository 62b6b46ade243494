"""Finite sets."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.commands.declaration import Menu, command
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import EXACT, Judgement, Outcome, Verdict
from scarab.engine.terms import Apply, Integer, Term, call, heads

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_GROUP = "Lists and sets"
_COLLECTIONS = (heads.SET, heads.LIST)


def _never(_part: Term) -> bool:
    return False


def _require(*collections: Term) -> None:
    for collection in collections:
        if collection.head not in _COLLECTIONS:
            raise ScarabError(
                "This needs a finite set or a list, such as {1, 2} or 1..5.", collection
            )


def _undecided(name: str, member: Term, *operands: Term) -> Outcome:
    from scarab.engine.notation.formatter import term_text

    why = f"It is not known whether {term_text(member)} equals another of these members."
    return Outcome(call(name, *operands), judgement=Judgement(Verdict.UNCHECKED, why), notes=(why,))


def _sifted(name: str, first: Term, second: Term, context: Context) -> Outcome:
    from scarab.engine.evaluation.sets import is_among, members_of

    _require(first, second)
    members, kept = members_of(second), []
    for member in first.args:
        if (found := is_among(member, members, context)) is None:
            return _undecided(name, member, first, second)
        kept += [member] * (found == (name == "intersection"))
    return Outcome(context.reduce(heads.SET, *kept), judgement=EXACT)


@command(menu=Menu.ALGEBRA, group=_GROUP, title="Union", applies=_never, rewrites=False, maps=False)
def union(first: Term, second: Term, *, context: Context) -> Outcome:
    """The members of either set. Its sign is ∪.

    >>> union({1, 3}, {2, 3})
    {1, 2, 3}
    """
    _require(first, second)
    return Outcome(context.reduce(heads.SET, *first.args, *second.args), judgement=EXACT)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Intersection",
    applies=_never,
    rewrites=False,
    maps=False,
)
def intersection(first: Term, second: Term, *, context: Context) -> Outcome:
    """The members of both sets. Its sign is ∩.

    >>> intersection({1, 3}, {2, 3})
    {3}
    """
    return _sifted("intersection", first, second, context)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Set difference",
    applies=_never,
    rewrites=False,
    maps=False,
)
def difference(first: Term, second: Term, *, context: Context) -> Outcome:
    """The members of the first set that the second lacks. Its sign is ∖.

    >>> difference({1, 3}, {2, 3})
    {1}
    """
    return _sifted("difference", first, second, context)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Count entries",
    applies=lambda part: part.head in _COLLECTIONS,
    rewrites=False,
    maps=False,
    rank=96,
    aliases=("Length", "nops", "len"),
)
def count(collection: Term, *, context: Context) -> Outcome:
    """The number of entries of a list, or of different members of a set.

    >>> count([k for k in 1..20 if mod(k, 3) = 0])
    6
    """
    from scarab.engine.evaluation.sets import is_among, members_of

    _require(collection)
    assert isinstance(collection, Apply)
    if collection.head == heads.LIST or all((members := members_of(collection)).values()):
        return Outcome(Integer(collection.count), judgement=EXACT)
    different: dict[Term, bool] = {}
    for member, is_rational in members.items():
        if (found := is_among(member, different, context)) is None:
            return _undecided("count", member, collection)
        different |= {} if found else {member: is_rational}
    return Outcome(Integer(len(different)), judgement=EXACT)
