from functools import partial

import numpy as np
import pytest

from scarab.engine.checking.balls import ball_value
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.plotting import plane
from scarab.engine.plotting.arrays import real_values, values
from scarab.engine.plotting.curves import sample_curve
from scarab.engine.reading import read_term
from scarab.engine.terms import Name

Z = Name("z")
ON_AND_OFF_CUTS = ["2", "-2", "1/2", "-1/2", "2i", "-2i", "i/2", "-i/2", "1+2i", "-3-i"]
INVERSES = [
    f"a{name}{h}(z)" for name in ["sin", "cos", "tan", "cot", "sec", "csc"] for h in ("", "h")
]


def at(term, z):
    return values(term, {Z: z})


@pytest.mark.parametrize("text", [*INVERSES, "log(1/z)", "sqrt(-z)", "(-z)^(1/3)", "lambertw(z)"])
def test_values_on_cuts_are_the_kernels(text):
    term = read_term(text)
    for point in map(read_term, ON_AND_OFF_CUTS):
        z = complex(ball_value(point, {}, 64).mid())
        assert at(term, z) == pytest.approx(complex(ball_value(term, {Z: point}, 64).mid()))


@pytest.mark.parametrize(
    ("text", "breaks"),
    [
        ("tan(z)", [-np.pi / 2, np.pi / 2]),
        ("floor(z) + z", [-1, 0, 1]),
        ("1/(z - 1/3)^2", [1 / 3]),
        ("atan(1000z)", []),
        ("sign(z) abs(z)^(1/3)", []),
    ],
)
def test_a_curve_is_broken_at_poles_and_jumps_only(text, breaks):
    x, y = sample_curve(lambda x: real_values(at(read_term(text), x)), -1.9, 1.9, 500)
    assert sorted(set(np.round(x[np.isnan(y)], 3) + 0.0)) == pytest.approx(breaks, abs=1e-3)


def test_cuts_that_cancel_are_not_found():
    term, points = read_term("sqrt(z-1) sqrt(z+1)/(z - 2i)"), plane.grid(-3, 3, -3, 3, 120)
    function = partial(at, term)
    cuts = plane.cut_points(function, points, function(points))
    assert (cuts.real.min(), cuts.real.max()) == pytest.approx((-1, 1), abs=0.1)
    assert np.abs(cuts.imag).max() < 1e-4
    ends = plane.branch_points(term, at, points, cuts)
    assert sorted(ends.real) == pytest.approx([-1, 1], abs=1e-4)
    assert list(plane.poles(function, points, function(points))) == pytest.approx([2j], abs=1e-4)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("plot(u(x), x)", "no numerical value"),
        ("plot(x, x, 2, 1)", "left to right"),
        ("plot(x, x, 0, inf)", "finite"),
        ("plot(x, x, 0)", "both ends"),
        ("plot3d(x, x)", "two variables"),
        ("plot_failure(z, z)", "equation"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(ScarabError, match=words):
        Context().evaluate(read_term(text))


def test_the_corner_of_a_jump_is_no_pole():
    function, points = partial(at, read_term("frac(z)")), plane.grid(-3, 3, -3, 3, 170)
    assert plane.poles(function, points, function(points)).size == 0
