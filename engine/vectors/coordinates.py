"""Orthogonal coordinate systems, as names and scale factors. Imports no backend."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from scarab.engine.errors import ScarabError
from scarab.engine.terms import ONE, ZERO, Name, Term, call, heads, list_of, multiply

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

# Each operator, with the number of its fields. A system may follow them.
OPERATORS = {"grad": 1, "div": 1, "curl": 1, "laplacian": 1, "advect": 2}
USUAL_NAMES = (Name("x"), Name("y"), Name("z"))
_FORMS = {
    "polar": "polar(r, theta)",
    "cylindrical": "cylindrical(r, theta, z)",
    "spherical": "spherical(r, theta, phi)",
}
_USAGE = (
    f"Coordinates are cartesian(x, y, z), {', '.join(_FORMS.values())}, "
    "or orthogonal([names], [scale factors])."
)


@dataclass(frozen=True, slots=True)
class Coordinates:
    names: tuple[Name, ...]
    scales: tuple[Term, ...]


def cartesian(names: tuple[Name, ...]) -> Coordinates:
    return Coordinates(names, (ONE,) * len(names))


def read_coordinates(system: Term) -> Coordinates:
    """A list of names is Cartesian. In spherical coordinates the polar angle comes second."""
    if system.head in ("cartesian", heads.LIST):
        return cartesian(_names(system))
    if system.head == "orthogonal" and [part.head for part in system.args] == [heads.LIST] * 2:
        names, scales = _names(system.args[0]), system.args[1].args
        if len(scales) != len(names):
            raise ScarabError("Each coordinate needs one scale factor.", system.args[1])
        for scale in scales:
            if scale is ZERO or scale.head == heads.LIST or scale.head in heads.RELATIONS:
                raise ScarabError("A scale factor is a formula that is not zero.", scale)
        return Coordinates(names, scales)
    if system.head not in _FORMS:
        raise ScarabError(_USAGE, system)
    names = _names(system)
    if len(names) != (count := 2 if system.head == "polar" else 3):
        raise ScarabError(f"That takes {count} names, as in {_FORMS[system.head]}.", system)
    radius, angle = names[:2]
    third = multiply(radius, call("sin", angle)) if system.head == "spherical" else ONE
    return Coordinates(names, (ONE, radius, third)[:count])


def _names(holder: Term) -> tuple[Name, ...]:
    names = tuple(dict.fromkeys(part for part in holder.args if isinstance(part, Name)))
    if not names or len(names) != len(holder.args):
        raise ScarabError("The coordinates must be different names, as in x, y, z.", holder)
    return names


def vetted_coordinates(system: Term, context: Context) -> Term:
    """What `set coordinates` remembers. A system's name alone has its usual letters."""
    if isinstance(system, Name) and system.name in ("cartesian", *_FORMS):
        usual = _FORMS.get(system.name, "cartesian(x, y, z)").partition("(")[2].rstrip(")")
        system = call(system.name, *map(Name, usual.split(", ")))
    read_coordinates(system)
    return system


def implicit_variables(term: Term, scope: Scope) -> tuple[Name, ...]:
    """The coordinates by which this node differentiates, if it is a ∇."""
    if term.head not in OPERATORS:
        return ()
    given = term.args[OPERATORS[term.head] :]
    system = given[0] if given else scope.setting("coordinates") or list_of(USUAL_NAMES)
    return () if isinstance(system, Name) else read_coordinates(system).names
