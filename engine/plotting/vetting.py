"""Refusing, when it is asked for, a plot that could not be drawn. It needs no NumPy."""

from scarab.engine.checking.balls import ball_value
from scarab.engine.errors import ScarabError
from scarab.engine.plotting.description import Axis, Plot
from scarab.engine.terms import ONE, Name, Term, contains, heads

_COMPLEX_KINDS = ("complex", "sphere", "map", "failure")
_MOST_PARAMETERS = 8


def vet(plot: Plot) -> None:
    if len(plot.parameters) > _MOST_PARAMETERS:
        raise ScarabError(f"A plot can have {_MOST_PARAMETERS} sliders. Give other names values.")
    point: dict[Name, Term] = dict.fromkeys(plot.parameters, ONE)
    for axis in plot.axes:
        _vet_axis(axis, point, plot.kind in _COMPLEX_KINDS)
    if len(plot.subjects) > 1 and plot.kind not in ("curves", "parametric", "implicit"):
        raise ScarabError("This kind of plot shows one formula, not a list.")
    point |= {axis.variable: ONE for axis in plot.axes}
    for subject in plot.subjects:
        if plot.kind == "parametric" and len(subject.args) != 2:
            raise ScarabError("A parametric curve is a pair, such as (cos t, sin t).", subject)
        for part in _formulas_in(subject, plot.kind in ("parametric", "implicit", "failure")):
            if not contains(part, lambda inner: inner.head == "O"):
                ball_value(part, point, 30)  # raises for what has no numerical value


def _formulas_in(subject: Term, is_compound: bool) -> list[Term]:
    if is_compound and subject.head in heads.RELATIONS | heads.CONNECTIVES | {heads.TUPLE}:
        return [part for operand in subject.args for part in _formulas_in(operand, True)]
    return [subject]


def _vet_axis(axis: Axis, point: dict[Name, Term], is_complex: bool) -> None:
    start, end = (ball_value(term, point, 64) for term in (axis.start, axis.end))
    name = axis.variable.name
    if not (start.is_finite() and end.is_finite() and abs(start) + abs(end) < 1e300):
        raise ScarabError(f"The range of {name} must be finite.", axis.end)
    if not is_complex and not (start.imag.contains(0) and end.imag.contains(0)):
        raise ScarabError(f"The range of {name} must be real.", axis.end)
    if not start.real < end.real:
        raise ScarabError(f"The range of {name} must run from left to right.", axis.end)
