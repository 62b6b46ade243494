"""A plot is a term: the call of a plot command, with all of its arguments filled in."""

from dataclasses import dataclass
from typing import Literal

from scarab.engine.terms import Name, Term, heads, sorted_names

Kind = Literal["curves", "parametric", "implicit", "surface", "complex", "sphere", "map", "failure"]

_KINDS: dict[str, Kind] = {
    "plot": "curves",
    "plot_implicit": "implicit",
    "plot3d": "surface",
    "plot_complex": "complex",
    "plot_map": "map",
    "plot_failure": "failure",
}


@dataclass(frozen=True)
class Axis:
    """For a complex variable, the ends are opposite corners of a rectangle."""

    variable: Name
    start: Term
    end: Term


@dataclass(frozen=True)
class Plot:
    kind: Kind
    subjects: tuple[Term, ...]
    axes: tuple[Axis, ...]

    @property
    def parameters(self) -> list[Name]:
        """The other names, each of which gets a slider."""
        variables = {axis.variable for axis in self.axes}
        ends = [end for axis in self.axes for end in (axis.start, axis.end)]
        return [name for name in sorted_names(*self.subjects, *ends) if name not in variables]

    @property
    def is_spatial(self) -> bool:
        return self.kind in ("surface", "sphere")


def plot_of(term: Term) -> Plot | None:
    """The plot that a result stands for, if it is one."""
    if term.head not in _KINDS or len(term.args) < 4:
        return None
    kind, (subject, *rest) = _KINDS[term.head], term.args
    if rest[-1].head == heads.EQUAL:
        kind, rest = "sphere" if kind == "complex" else kind, rest[:-1]
    if len(rest) != (6 if kind in ("implicit", "surface") else 3):
        return None
    triples = zip(rest[::3], rest[1::3], rest[2::3], strict=True)
    axes = tuple(Axis(name, *ends) for name, *ends in triples if isinstance(name, Name))
    subjects = subject.args if subject.head == heads.LIST else (subject,)
    if not subjects or 3 * len(axes) != len(rest):
        return None
    is_parametric = kind == "curves" and all(part.head == heads.TUPLE for part in subjects)
    return Plot("parametric" if is_parametric else kind, subjects, axes)
