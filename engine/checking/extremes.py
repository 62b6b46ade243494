"""Points at which a subterm is as large, or as small, as the constraints allow.

An inequality that fails only in a corner of its region, or in a small hollow, fails at one of them.
The search is in floating point, and only proposes points.
"""

from collections.abc import Iterator
from itertools import islice
from math import inf

from flint import acb, ctx

from scarab.engine import clock
from scarab.engine.checking.candidates import recognised
from scarab.engine.checking.program import Program
from scarab.engine.checking.sampling import COMPLEX, WHOLE, Sample, Sampler, ball_of
from scarab.engine.errors import ScarabError
from scarab.engine.terms import Name, Term

_MOST_NAMES = 6
_MOST_SUBTERMS = 4
_STARTS = 24
_SWEEPS = 40
_FARTHEST = 1e4
_INWARDS = 2**-14

_Place = dict[Name, complex]


def extreme_points(sampler: Sampler) -> Iterator[Sample]:
    if not 1 < len(sampler.names) <= _MOST_NAMES:
        return  # a lone name is tried in each region between its special values
    starts = [
        {name: complex(ball_of(value, 64)) for name, value in point.items()}
        for point in islice(sampler.points(), _STARTS)
    ]
    subterms = [part for part, shape in sampler.features if shape.points and part.args]
    for part in subterms[-_MOST_SUBTERMS:] if starts else ():
        for sign in (1, -1):
            place = _Descent(part, sign, sampler).lowest(starts)
            # Rounding may put it on an edge that the region does not include.
            inside = {
                name: z if sampler.kinds[name] == WHOLE else z + (starts[0][name] - z) * _INWARDS
                for name, z in place.items()
            }
            points = ({name: recognised(z) for name, z in p.items()} for p in (place, inside))
            yield from islice(filter(sampler.admits, points), 1)


class _Descent:
    """A compass search, with a step of its own for each direction."""

    def __init__(self, part: Term, sign: int, sampler: Sampler) -> None:
        self.part, self.sign, self.sampler = part, sign, sampler
        self.program = Program(part, *sampler.constraints)

    def height(self, place: _Place) -> float:
        try:
            with ctx.workprec(64):
                values = self.program.values({name: acb(z) for name, z in place.items()})
        except ScarabError:
            return inf
        value = values[self.part]
        if not (isinstance(value, acb) and value.is_finite()):
            return inf
        is_inside = all(values[claim] is True for claim in self.sampler.constraints)
        return self.sign * float(value.real) if is_inside else inf

    def lowest(self, starts: list[_Place]) -> _Place:
        place = min(starts, key=self.height)
        least, kinds = self.height(place), self.sampler.kinds
        steps = {
            (name, way): 1.0 if kind == WHOLE else (abs(place[name]) or 1) / 4
            for name, kind in kinds.items()
            for way in ((1, 1j) if kind == COMPLEX else (1,))
        }
        for _ in range(_SWEEPS):
            if clock.seconds_left() < 1:
                break
            for (name, way), step in steps.items():
                for move in (step, -step):
                    trial = {**place, name: place[name] + way * move}
                    if abs(trial[name]) < _FARTHEST and (height := self.height(trial)) < least:
                        place, least, steps[name, way] = trial, height, 2 * move
                        break
                else:
                    steps[name, way] = (step // 2 or 1) if kinds[name] == WHOLE else step / 3
        return place
