"""Each function's branch points, cuts, poles and jumps."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from scarab.engine.reading import read_term
from scarab.engine.terms import TRUE, I, Name, Term, as_integer, contains

COUNTER = Name("n")  # stands for any whole number in poles and jumps


@dataclass(frozen=True, slots=True)
class Cut:
    """A stretch of one axis. Values on it are limits from the side that is `closed`."""

    start: Term
    end: Term
    closed: str

    @property
    def is_vertical(self) -> bool:
        return any(contains(end, lambda part: part is I) for end in (self.start, self.end))


@dataclass(frozen=True, slots=True)
class Singularities:
    """resources/knowledge/singularities.toml explains the fields. Places here count from 0."""

    argument: int
    unless_whole: int | None
    branch_points: tuple[Term, ...]
    cuts: tuple[Cut, ...]
    poles: tuple[Term, ...]
    poles_for: Term
    jumps: tuple[tuple[str, Term], ...]
    corners: tuple[Term, ...]


@cache
def entries() -> dict[str, dict[str, Any]]:
    text = (files("scarab.resources") / "knowledge" / "singularities.toml").read_text("utf-8")
    return tomllib.loads(text)


@cache
def singularities(function: str, arity: int = 1) -> Singularities | None:
    """None for a function without an entry, such as an entire one."""
    entry = entries().get(f"{function}/{arity}") or entries().get(function)
    if entry is None or max(entry.get("argument", 1), entry.get("unless_whole", 1)) > arity:
        return None

    def terms(key: str) -> tuple[Term, ...]:
        return tuple(map(read_term, entry.get(key, [])))

    return Singularities(
        argument=entry.get("argument", arity) - 1,
        unless_whole=entry["unless_whole"] - 1 if "unless_whole" in entry else None,
        branch_points=terms("branch_points"),
        cuts=tuple(Cut(read_term(a), read_term(b), side) for a, b, side in entry.get("cuts", [])),
        poles=terms("poles"),
        poles_for=read_term(entry["poles_for"]) if "poles_for" in entry else TRUE,
        jumps=tuple((part, read_term(value)) for part, value in entry.get("jumps", [])),
        corners=terms("corners"),
    )


def singularities_of(call: Term) -> Singularities | None:
    """Those of this very call: `x^2` and `besselj(2, x)` have none."""
    known = singularities(call.head, len(call.args)) if call.head else None
    if known is None:
        return None
    if known.unless_whole is not None and as_integer(call.args[known.unless_whole]) is not None:
        return None
    if call.head == "hyper" and len(call.args[0].args) != len(call.args[1].args) + 1:
        return None
    return known
